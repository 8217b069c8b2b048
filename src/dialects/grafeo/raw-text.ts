import type { Expression, Raw } from '../../ast/expressions.js';
import { OPAQUE } from '../../ast/raw-text.js';
import { checkKey, checkName, failFloat } from './missing-features.js';

const TOKEN = /* @__PURE__ */ (() =>
  new RegExp(`\\$(?:(?:\`[^\`]*\`)+|[\\p{ID_Continue}]+)|${OPAQUE.source}|(?<![\\p{ID_Continue}])_\\w+`, 'gu'))();
const BEFORE_COUNT = /(?:\b(?:SKIP|LIMIT)\s+|\brange\s*\([^()]*)$/i;

function unquote(token: string): string {
  if (token[0] !== '`') return token;
  return checkName(
    token.slice(1, -1).replace(/\\u([\da-f]{4})/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16))),
  );
}

/** A comment, a string or a name as Grafeo reads it. */
function respell(token: string, isKey: boolean): string {
  if (token[0] === '/') return ' ';
  if (token[0] === "'" || token[0] === '"')
    return token.replace(/\\[^]/g, (escape) => (escape === '\\b' ? '\\u0008' : escape === '\\f' ? '\\u000C' : escape));
  const name = unquote(token);
  if (isKey) checkKey(name);
  return token[0] === '`' ? `\`${name}\`` : token;
}

/** A user's own text, with each `$name` in it as a node. */
export function rewriteRaw(raw: Raw, byName: (name: string) => Expression, isFloat: (part: unknown) => boolean): Raw {
  const [texts, values] = [[''], [] as Raw['values'][number][]];
  /** The text so far, without its strings and names. */
  let code = '';
  const addText = (text: string, seen = text): void => {
    texts[texts.length - 1] += text;
    code = (code + seen).slice(-200);
  };
  const addValue = (value: Raw['values'][number]): void => {
    if (isFloat(value) && BEFORE_COUNT.test(code)) failFloat();
    values.push(value);
    texts.push('');
    code += '$';
  };
  raw.texts.forEach((text, at) => {
    let done = 0;
    for (const { 0: token, index } of text.matchAll(TOKEN)) {
      addText(text.slice(done, index));
      done = index + token.length;
      if (token[0] === '$') addValue(byName(unquote(token.slice(1))));
      else addText(respell(token, text[index - 1] === '.' || /^:\s/.test(text.slice(done, done + 2))), ' ');
    }
    addText(text.slice(done));
    if (raw.values[at]) addValue(raw.values[at]);
  });
  return { kind: 'Raw', texts, values };
}
