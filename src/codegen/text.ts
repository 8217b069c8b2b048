// The only places where a user's name or string becomes source text.
import { object, sequence, type Code } from './code.js';

const ESCAPES: Readonly<Record<string, string>> = { '\n': '\\n', '\r': '\\r', '\t': '\\t', '\\': '\\\\' };
/** Besides the backslash: whatever would end a line, or hide in one. */
const UNSAFE = /[\\\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}]/gu;

const RESERVED =
  'Date Infinity Int8Array NaN arguments await break case catch class const continue debugger default delete do else ' +
  'enum eval export extends false finally for function if implements import in instanceof interface let new null ' +
  'package private protected public return static super switch this throw true try typeof undefined var void while ' +
  'with yield';

export const RESERVED_WORDS: ReadonlySet<string> = /* @__PURE__ */ new Set(/* @__PURE__ */ RESERVED.split(' '));

function escape(text: string): string {
  return text.replace(UNSAFE, (found) => ESCAPES[found] ?? `\\u{${found.codePointAt(0)!.toString(16)}}`);
}

export function quote(text: string): string {
  return text.includes("'") && !text.includes('"') ? `"${escape(text)}"` : `'${escape(text).replaceAll("'", "\\'")}'`;
}

/** Text for the inside of a template literal. */
export function templateText(text: string): string {
  return escape(text).replace(/`|\$(?=\{)/g, '\\$&');
}

/** Only ASCII: TypeScript and Node disagree on the newer letters of Unicode. */
function isIdentifier(name: string): boolean {
  return /^[A-Za-z_$][\w$]*$/.test(name);
}

/** A bare `__proto__:` would set the object's prototype. */
export function propertyKey(name: string): string {
  if (name === '__proto__') return `[${quote(name)}]`;
  return isIdentifier(name) ? name : quote(name);
}

export function member(subject: string, name: string): string {
  return isIdentifier(name) ? `${subject}.${name}` : `${subject}[${quote(name)}]`;
}

export function entry(name: string, value: Code): Code {
  const key = propertyKey(name);
  return key === value && isIdentifier(key) && !/^(?:true|false|null)$/.test(key) ? key : sequence(`${key}: `, value);
}

/** An object of the options that have a value, or nothing if none has: spread it into a list of arguments. */
export function options(values: Readonly<Record<string, Code | false | undefined>>): Code[] {
  const entries = Object.entries(values).flatMap(([name, value]) => (value ? entry(name, value) : []));
  return entries.length > 0 ? [object(entries)] : [];
}

/** An identifier that resembles the name. It may be reserved or taken. */
export function identifierFor(name: string): string {
  const words = name.slice(0, 100).match(/\w+/g) ?? [];
  const joined = words.map((word, at) => (at === 0 ? word : word[0]!.toUpperCase() + word.slice(1))).join('');
  return /^[A-Za-z_]/.test(joined) ? joined : `value${joined}`;
}
