import { replaceEach } from '../ast/long-text.js';
import { fail } from '../errors.js';

export type TokenKind =
  /** A keyword or a bare name: only its place tells which. */
  | 'word'
  /** A name in backticks. */
  | 'quoted'
  | 'string'
  | 'number'
  | 'parameter'
  | 'symbol'
  /** The text of `s"…"` up to a `{`, or up to its closing quote. */
  | 'text'
  /** Text that is no token. Its `value` says why. */
  | 'invalid'
  /** A string, name or comment that runs to the end of the text. Its `value` says which. */
  | 'unclosed'
  | 'end';

export interface Token {
  readonly kind: TokenKind;
  /** What the grammar matches on: a word in upper case, or a symbol. Empty for other tokens. */
  readonly key: string;
  /** A name without its backticks or `$`, a string with its escapes read, a number as written. */
  readonly value: string;
  readonly start: number;
  readonly end: number;
  /** For an opening bracket, the index of the token that closes it; otherwise, and if none does, 0. */
  close: number;
}

export function isName(token: Token): boolean {
  return token.kind === 'word' || token.kind === 'quoted';
}

const OTHER = 0;
const SPACE = 1;
const LETTER = 2;
const DIGIT = 3;

const CLASSES = /* @__PURE__ */ Uint8Array.from({ length: 128 }, (_, code) => {
  const character = String.fromCharCode(code);
  if (/[A-Z_]/i.test(character)) return LETTER;
  if (/\d/.test(character)) return DIGIT;
  return /\s/.test(character) || (code >= 0x1c && code <= 0x1f) ? SPACE : OTHER;
});

const WIDE_SPACE = /[\s\u0085]/;
const NAME_START = /[\p{ID_Start}\p{Pc}]/uy;
const NAME_PART = /(?!\uFEFF)[\p{ID_Continue}\p{Sc}\p{Cf}]/uy;
/** Cypher 5 allows `$` inside a name and Cypher 25 does not, so after these words it starts a parameter. */
const BEFORE_PARAMETER = /^(?:AND|CONTAINS|ELSE|FROM|IN|LIMIT|NOT|OR|RETURN|SKIP|THEN|UNWIND|WHEN|WHERE|WITH)$/i;
const ESCAPES: Readonly<Record<string, string>> = { b: '\b', f: '\f', n: '\n', r: '\r', t: '\t' };
const BAD_UNICODE = 'A string holds \\u without four hexadecimal digits. Write \\\\u for a backslash and a u.';

/** The dashes and arrowheads that Neo4j also takes in a relationship, and only there. */
export const WIDE_DASH = '‐';
export const WIDE_LEFT = '⟨';
export const WIDE_RIGHT = '⟩';

function wideKey(character: string): string {
  if (/[\u00AD\u2010-\u2015\uFE58\uFE63\uFF0D]/.test(character)) return WIDE_DASH;
  if (/[\u27E8\u3008\uFE64\uFF1C]/.test(character)) return WIDE_LEFT;
  return /[\u27E9\u3009\uFE65\uFF1E]/.test(character) ? WIDE_RIGHT : '';
}

function symbolAt(code: number, next: number): string {
  // prettier-ignore
  switch (code) {
    case 33: return next === 61 ? '!=' : '!';
    case 36: return '$';
    case 37: return '%';
    case 38: return '&';
    case 40: return '(';
    case 41: return ')';
    case 42: return '*';
    case 43: return next === 61 ? '+=' : '+';
    case 44: return ',';
    case 45: return '-';
    case 46: return next === 46 ? '..' : '.';
    case 47: return '/';
    case 58: return next === 58 ? '::' : ':';
    case 59: return ';';
    case 60: return next === 61 ? '<=' : next === 62 ? '<>' : '<';
    case 61: return next === 126 ? '=~' : '=';
    case 62: return next === 61 ? '>=' : '>';
    case 91: return '[';
    case 93: return ']';
    case 94: return '^';
    case 123: return '{';
    case 124: return next === 124 ? '||' : '|';
    case 125: return '}';
    default: return '';
  }
}

function describeStray(character: string): string {
  const code = `U+${character.codePointAt(0)!.toString(16).toUpperCase().padStart(4, '0')}`;
  let problem = `Unexpected character ${/\p{C}/u.test(character) ? code : `${character} (${code})`}.`;
  if (/[\0\uFFFD]/.test(character)) problem += ' If the text comes from a file, save that file as UTF-8.';
  else if (/[‘’“”„]/.test(character)) problem += ` A string needs straight quotes, ' or ".`;
  else if (character === '#') problem += ' A comment starts with //.';
  return problem;
}

/** Parsing and printing this many take about 1 GB of memory, however short they are. */
const MAX_TOKENS = 4_000_000;

class Lexer {
  readonly tokens: Token[] = [];
  private readonly text: string;
  /** The indexes of the brackets that are still open. */
  private readonly open: number[] = [];
  private problems: Map<string, string> | undefined;

  constructor(text: string) {
    this.text = text;
  }

  run(): void {
    const { text } = this;
    for (let at = 0; at < text.length;) {
      const code = text.charCodeAt(at);
      if (code > 127) at = this.wide(at);
      else if (CLASSES[code] === SPACE) at++;
      else if (CLASSES[code] === LETTER) at = this.word(at);
      else if (CLASSES[code] === DIGIT) at = this.number(at);
      else at = this.punctuation(at, code);
    }
    const end = this.tokens.at(-1)?.end ?? 0;
    this.push('end', '', '', end, end);
  }

  private push(kind: TokenKind, key: string, value: string, start: number, end: number): number {
    if (this.tokens.length > MAX_TOKENS) {
      fail(
        'LIMIT_EXCEEDED',
        'The text has more than 4 million words, values and signs. Split it, or pass its data as parameters.',
      );
    }
    this.tokens.push({ kind, key, value, start, end, close: 0 });
    return end;
  }

  private codeAt(at: number): number {
    return at < this.text.length ? this.text.charCodeAt(at) : 0;
  }

  private isDigit(at: number): boolean {
    const code = this.codeAt(at);
    return code >= 48 && code <= 57;
  }

  private nameEnd(start: number): number {
    for (let at = start; ;) {
      const code = this.codeAt(at);
      if (code > 127) {
        NAME_PART.lastIndex = at;
        if (!NAME_PART.test(this.text)) return at;
        at = NAME_PART.lastIndex;
      } else if (CLASSES[code]! >= LETTER) at++;
      else if (code === 36 && at > start && !(at - start < 9 && BEFORE_PARAMETER.test(this.text.slice(start, at))))
        at++;
      else return at;
    }
  }

  private word(start: number): number {
    let at = start;
    let code: number;
    let lower = false;
    for (; (code = this.codeAt(at)) < 128 && CLASSES[code]! >= LETTER; at++) if (code > 96) lower = true;
    const end = code > 127 || code === 36 ? this.nameEnd(start) : at;
    const value = this.text.slice(start, end);
    if ((code === 34 || code === 39) && (value === 's' || value === 'S')) {
      this.push('symbol', 's"', code === 34 ? '"' : "'", start, end + 1);
      return this.interpolatedText(end + 1, code);
    }
    // Only ASCII spells a keyword: the upper case of `ſet` is SET.
    return this.push('word', end > at ? '' : lower ? value.toUpperCase() : value, value, start, end);
  }

  private wide(at: number): number {
    const character = String.fromCodePoint(this.text.codePointAt(at)!);
    if (WIDE_SPACE.test(character)) return at + 1;
    NAME_START.lastIndex = at;
    if (NAME_START.test(this.text)) return this.word(at);
    const key = wideKey(character);
    return key ? this.push('symbol', key, character, at, at + 1) : this.stray(at, character);
  }

  private stray(at: number, character: string): number {
    // A binary file is millions of these.
    const problems = (this.problems ??= new Map<string, string>());
    if (!problems.has(character)) problems.set(character, describeStray(character));
    return this.push('invalid', '', problems.get(character)!, at, at + character.length);
  }

  /** Takes any letters that follow too, so that `12ab` is one faulty number. */
  private number(start: number): number {
    let end = this.codeAt(start) === 46 ? start : this.nameEnd(start);
    if (this.codeAt(end) === 46 && this.isDigit(end + 1)) end = this.nameEnd(end + 1);
    const sign = this.codeAt(end);
    if ((sign === 43 || sign === 45) && (this.codeAt(end - 1) | 32) === 101 && this.isDigit(end + 1)) {
      if ((this.codeAt(start + 1) | 32) !== 120) end = this.nameEnd(end + 1);
    }
    return this.push('number', '', this.text.slice(start, end), start, end);
  }

  private punctuation(at: number, code: number): number {
    const next = this.codeAt(at + 1);
    if (code === 39 || code === 34) return this.string(at, code);
    if (code === 96) return this.quoted('quoted', at, at);
    if (code === 46 && this.isDigit(at + 1)) return this.number(at);
    if (code === 47 && (next === 47 || next === 42)) return this.comment(at, next);
    if (code === 36) {
      if (next === 96) return this.quoted('parameter', at, at + 1);
      const end = this.nameEnd(at + 1);
      if (end > at + 1) return this.push('parameter', '', this.text.slice(at + 1, end), at, end);
    }
    const key = symbolAt(code, next);
    if (!key) return this.stray(at, this.text[at]!);
    const index = this.tokens.length;
    this.push('symbol', key, key, at, at + key.length);
    if (code === 40 || code === 91 || code === 123) this.open.push(index);
    else if (code === 59) this.open.length = 0;
    else if ((code === 41 || code === 93 || code === 125) && this.open.length > 0) {
      const opener = this.tokens[this.open.pop()!]!;
      opener.close = index;
      // The brace of an interpolation holds its string's quote as its value.
      if (opener.value !== opener.key) return this.interpolatedText(at + 1, opener.value.charCodeAt(0));
    }
    return at + key.length;
  }

  private comment(start: number, second: number): number {
    const { text } = this;
    if (second === 42) {
      const end = text.indexOf('*/', start + 2);
      return end < 0 ? this.unclosed(start, 'comment', '*/') : end + 2;
    }
    let at = start + 2;
    while (at < text.length && text.charCodeAt(at) !== 10 && text.charCodeAt(at) !== 13) at++;
    return at;
  }

  private unclosed(start: number, what: string, closer: string): number {
    return this.push('unclosed', '', `This ${what} never ends. Expected a closing ${closer}`, start, this.text.length);
  }

  private quoted(kind: TokenKind, start: number, tick: number): number {
    let end = this.text.indexOf('`', tick + 1);
    while (end >= 0 && this.codeAt(end + 1) === 96) end = this.text.indexOf('`', end + 2);
    if (end < 0) return this.unclosed(start, 'name', '`');
    return this.push(kind, '', this.text.slice(tick + 1, end).replaceAll('``', '`'), start, end + 1);
  }

  private string(start: number, quote: number): number {
    const { text } = this;
    let at = start + 1;
    for (let code; at < text.length && (code = text.charCodeAt(at)) !== quote;) at += code === 92 ? 2 : 1;
    if (at >= text.length) return this.unclosed(start, 'string', text[start]!);
    return this.pushText('string', text.slice(start + 1, at), start, at + 1);
  }

  private interpolatedText(start: number, quote: number): number {
    const { text } = this;
    let at = start;
    for (let code; at < text.length && (code = text.charCodeAt(at)) !== quote && code !== 123;) {
      if (code === 125) this.push('invalid', '', 'Write \\} for a brace in an interpolated string.', at, at + 1);
      at += code === 92 ? 2 : 1;
    }
    if (at >= text.length) return this.unclosed(start - 1, 'string', String.fromCharCode(quote));
    if (text.charCodeAt(at) === quote) return this.pushText('text', text.slice(start, at), start, at + 1);
    this.pushText('text', text.slice(start, at), start, at);
    this.open.push(this.tokens.length);
    return this.push('symbol', '{', String.fromCharCode(quote), at, at + 1);
  }

  /** The server keeps the backslash of an escape that it does not know, such as `\d`. */
  private pushText(kind: 'string' | 'text', raw: string, start: number, end: number): number {
    if (!raw.includes('\\')) return this.push(kind, '', raw, start, end);
    let valid = true;
    const value = replaceEach(raw, /\\([^])/g, ([escape, character = '']) => {
      if (character === 'u') valid = false;
      return ESCAPES[character] ?? ((kind === 'text' ? `\\'"{}` : `\\'"`).includes(character) ? character : escape);
    });
    return valid ? this.push(kind, '', value, start, end) : this.push('invalid', '', BAD_UNICODE, start, end);
  }
}

/**
 * Cuts text into tokens, without its spaces and comments, and ends the list with an `end` token. It throws only
 * when there are too many. Give it a `Source`'s `text`, so that `\uXXXX` is decoded.
 */
export function tokenize(text: string): Token[] {
  const lexer = new Lexer(text);
  lexer.run();
  return lexer.tokens;
}
