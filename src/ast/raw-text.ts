// What can be told of Cypher text that a user wrote, without parsing it.

import { MAX_NESTING } from './nesting.js';

/** Matches a string, a quoted name or a comment: the stretches of a query in which a keyword is only text. */
export const OPAQUE = /'[^'\\]*(?:\\[^][^'\\]*)*'|"[^"\\]*(?:\\[^][^"\\]*)*"|(?:`[^`]*`)+|\/\/[^\n\r]*|\/\*[^]*?\*\//g;

const PARAMETER_OR_OPAQUE = /* @__PURE__ */ (() =>
  new RegExp(`\\$(?:((?:\`[^\`]*\`)+)|(?!(?:any|all)\\s*\\()(\\p{ID_Continue}+))|${OPAQUE.source}`, 'giu'))();

/** Cypher 5 allows `$` inside a name, so after a letter it starts a parameter only if that ends a keyword. */
const INSIDE_NAME =
  /(?<!\b(?:AND|CONTAINS|ELSE|FROM|IN|LIMIT|NOT|OR|RETURN|SKIP|THEN|UNWIND|WHEN|WHERE|WITH))(?<=[\p{ID_Continue}$])$/iu;

const INTERPOLATION_START = /(?<![\p{ID_Continue}$])s$/iu;

/** Adds the parameters from `start` on. Inside an interpolation's braces, it stops after the closing one, and gives that place. */
function scanCode(text: string, start: number, names: Set<string>, depth: number): number {
  const pattern = new RegExp(depth ? `${PARAMETER_OR_OPAQUE.source}|[{}]` : PARAMETER_OR_OPAQUE, 'giu');
  pattern.lastIndex = start;
  let braces = 0;
  for (let match = pattern.exec(text); match; match = pattern.exec(text)) {
    const { 0: found, 1: ticked, 2: plain, index } = match;
    const name = ticked?.slice(1, -1).replaceAll('``', '`') ?? plain;
    const before = text.slice(Math.max(index - 10, 0), index);
    if (name !== undefined && !INSIDE_NAME.test(before)) names.add(name);
    if (found === '{') braces++;
    if (found === '}' && --braces < 0) return pattern.lastIndex;
    const interpolates = /^['"]/.test(found) && depth < MAX_NESTING && INTERPOLATION_START.test(before);
    if (interpolates) pattern.lastIndex = scanInterpolation(text, index, names, depth + 1);
  }
  return text.length;
}

/** Adds the parameters in `s"…{$a}…"`, whose quote is at `start`, and gives its end. */
function scanInterpolation(text: string, start: number, names: Set<string>, depth: number): number {
  let at = start + 1;
  while (at < text.length && text[at] !== text[start]) {
    if (text[at] === '{') at = scanCode(text, at + 1, names, depth);
    else at += text[at] === '\\' ? 2 : 1;
  }
  return at + 1;
}

/** The parameters that a statement names. It needs no tokens, since a dump's statement can have millions. */
export function parameterNames(text: string): Set<string> {
  const names = new Set<string>();
  if (text.includes('$')) scanCode(text, 0, names, 0);
  return names;
}
