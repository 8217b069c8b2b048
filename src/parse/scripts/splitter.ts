import { OPAQUE } from '../../ast/raw-text.js';
import { CypherloomError } from '../../errors.js';

/** A stretch of a script. The text of `code` runs from its first token to its last, without the semicolon. */
export interface Piece {
  readonly kind: 'code' | 'command' | 'comment';
  readonly text: string;
  /** Both from 1. */
  readonly line: number;
  readonly column: number;
  /** For a comment: it stands between two statements, or else inside one. */
  readonly between?: boolean;
  /** For a comment: nothing comes before it on its line. */
  readonly leading?: boolean;
}

/** Thrown where the text so far ends inside a piece. */
const MORE = /* @__PURE__ */ Symbol();

// eslint-disable-next-line no-control-regex -- Neo4j takes the four separators for spaces.
const SPACES = /[\s\u0085\x1c-\x1f]*/y;
const IN_STATEMENT = /['"`;/]/g;
const IN_COMMAND = /['"`;/()[\]{}\n]/g;
const IN_BRACES = /['"`/{}]/g;
const IN_STRING: Readonly<Record<string, RegExp>> = { "'": /['\\{]/g, '"': /["\\{]/g };
const LINE_END = /[\n\r]/g;

/** These end with their word, so that a statement may follow on the same line. */
const SHORT_COMMAND = /:[ \t]*(?:begin|commit|rollback|auto)(?![\w-])/iy;
/** The shell of Neo4j 3 had these with no colon, and APOC still exports for it. */
const BARE_COMMAND = /(?:begin|commit|rollback|schema await)(?=[ \t]*(?:[;\n]|\/\/|$))/iy;
const UNFINISHED = /(?:[-+*/%^=<>,:|.]|\b(?:AND|OR|XOR|NOT|IN))$/i;
const CONTINUATION = /[-+*/%^=<>|.]|(?:AND|OR|XOR|IN|IS)\b/iy;

const MEANINGFUL_ESCAPE = /\\\\|\\u00(22|27|60|5c|3b|0a|0d)/gi;

/** The server decodes `\uXXXX` before it looks for quotes. This does so for those that matter here, and moves nothing. */
function withEscapesRead(text: string): string {
  if (!text.includes('\\u00')) return text;
  return text.replace(MEANINGFUL_ESCAPE, (escape, hex: string | undefined) => {
    const character = hex && String.fromCharCode(parseInt(hex, 16));
    if (!character) return escape;
    return /[\n\r]/.test(character) ? '\r'.padEnd(6) : character.padStart(6, character === ';' ? ' ' : 'x');
  });
}

/** Each line end as `\n`, after spaces that keep every offset. */
function withLineFeeds(text: string): string {
  return text.includes('\r') ? text.replace(/\r{1,2}\n|\r/g, (end) => '\n'.padStart(end.length)) : text;
}

const LINE_END_OR_OPAQUE = /* @__PURE__ */ (() => new RegExp(`\\r{1,2}\\n|\\r|${OPAQUE.source}`, 'g'))();

/** With `\n` for each line end that is not in a string or a quoted name. */
function withPlainLineEnds(piece: string): string {
  if (!piece.includes('\r')) return piece;
  const isQuoted = (found: string): boolean => /^['"`]/.test(found);
  return piece.replace(LINE_END_OR_OPAQUE, (found) => (isQuoted(found) ? found : found.replace(/\r{1,2}\n|\r/g, '\n')));
}

function matchAt(pattern: RegExp, text: string, at: number): string | undefined {
  pattern.lastIndex = at;
  return pattern.exec(text)?.[0];
}

/**
 * Cuts a script into pieces as its text arrives, and holds only the piece that it is in. It reads no grammar, so any
 * statement passes. A chunk must not end inside a line end.
 */
export class Splitter {
  #text = '';
  /** The text with one kind of line end, and that with its escapes read. Both have the text's offsets. */
  #lines = '';
  #view = '';
  #isLast = false;
  /** The length at which an unfinished piece is read again. It doubles, so that a long one takes linear time. */
  #retryAt = 0;
  /** The position of `#text[#counted]`, and the next line end from there. */
  #place = { counted: 0, line: 1, column: 1, lineEnd: -1 };
  #comments: [start: number, end: number][] = [];

  /** The pieces that `chunk` completes. */
  *push(chunk: string, isLast: boolean): Generator<Piece> {
    this.#text += chunk;
    if (!isLast && this.#text.length < this.#retryAt) return;
    this.#isLast = isLast;
    this.#lines = withLineFeeds(this.#text);
    this.#view = withEscapesRead(this.#lines);
    this.#place.lineEnd = -1;
    let done = 0;
    try {
      while (done < this.#text.length) done = yield* this.#piece(done);
    } catch (error) {
      if (error !== MORE) throw error;
    }
    this.#positionOf(done);
    this.#place.counted = 0;
    this.#text = this.#text.slice(done);
    this.#retryAt = this.#text.length > 1 << 16 ? this.#text.length * 2 : 0;
  }

  /** Offsets must not go back. */
  #positionOf(offset: number): { line: number; column: number } {
    const place = this.#place;
    for (; ; place.line++, place.column = 1, place.counted = place.lineEnd + 1) {
      if (place.lineEnd < place.counted) place.lineEnd = this.#lines.indexOf('\n', place.counted) >>> 0;
      if (place.lineEnd >= offset) break;
    }
    place.column += offset - place.counted;
    place.counted = offset;
    return { line: place.line, column: place.column };
  }

  #atEnd(): number {
    if (!this.#isLast) throw MORE;
    return this.#view.length;
  }

  #find(pattern: RegExp, from: number): number {
    pattern.lastIndex = from;
    return pattern.test(this.#view) ? pattern.lastIndex - 1 : this.#atEnd();
  }

  #unclosed(start: number, what: string, closer: string): never {
    this.#atEnd();
    const position = this.#positionOf(start);
    const problem = `This ${what} never ends. Expected a closing ${closer}`;
    throw new CypherloomError('SYNTAX_ERROR', `Line ${position.line}, column ${position.column}: ${problem}`, position);
  }

  /** The end of the comment at `at`, or `at` if none starts there. */
  #afterComment(at: number): number {
    const view = this.#view;
    if (view[at] !== '/') return at;
    if (at + 1 === view.length) this.#atEnd();
    if (view[at + 1] === '/') return this.#find(LINE_END, at);
    if (view[at + 1] !== '*') return at;
    const end = view.indexOf('*/', at + 2);
    return end < 0 ? this.#unclosed(at, 'comment', '*/') : end + 2;
  }

  /** The end of the string or the quoted name at `start`. */
  #afterQuoted(start: number, depth = 0): number {
    const view = this.#view;
    const quote = view[start]!;
    if (quote === '`') return view.indexOf('`', start + 1) + 1 || this.#unclosed(start, 'name', '`');
    const interpolates =
      (view.charCodeAt(start - 1) | 32) === 115 && !/[\w$]/.test(view[start - 2] ?? '') && depth < 500;
    for (let at = start + 1; ;) {
      at = this.#find(IN_STRING[quote]!, at);
      if (at === view.length) this.#unclosed(start, 'string', quote);
      if (view[at] === quote) return at + 1;
      at = view[at] === '\\' ? at + 2 : interpolates ? this.#afterBraces(at, depth + 1) : at + 1;
    }
  }

  #afterBraces(start: number, depth: number): number {
    const view = this.#view;
    for (let [at, open] = [start + 1, 1]; ;) {
      at = this.#find(IN_BRACES, at);
      if (at === view.length) return at;
      if (view[at] === '/') at = Math.max(this.#afterComment(at), at + 1);
      else if (view[at] !== '{' && view[at] !== '}') at = this.#afterQuoted(at, depth);
      else if ((open += view[at++] === '{' ? 1 : -1) === 0) return at;
    }
  }

  #afterSpaces(at: number): number {
    return at + matchAt(SPACES, this.#view, at)!.length;
  }

  /** Whether a `:param` that is complete in its brackets at the line end `at` goes on all the same. */
  #goesOn(command: string, at: number): boolean {
    if (!/^:\s*params?\b/i.test(command)) return false;
    const view = this.#view;
    const isBare = /^:\s*\w+$/.test(command);
    const outside = command.length < 10_000 ? command.replace(/(['"`])(?:\\[^]|(?!\1)[^])*\1/g, "''") : '';
    const words = (word: string): number =>
      outside.match(new RegExp(`(?<![.$])\\b${word}\\b(?!\\s*(?::|=>))`, 'gi'))?.length ?? 0;
    if (UNFINISHED.test(command.slice(-5)) || words('CASE') > words('END')) return true;
    let next = at;
    for (let before = -1; next > before; next = this.#afterComment(next)) before = next = this.#afterSpaces(next);
    if (next + 6 > view.length) this.#atEnd();
    return isBare ? view[next] === '{' : matchAt(CONTINUATION, view, next) !== undefined;
  }

  /** Gives where the last token of a statement or a command ends, and where the next piece may start. */
  #endOf(start: number, isCommand: boolean): [end: number, next: number] {
    const view = this.#view;
    let [end, unseen, depth] = [start, start, 0];
    const advance = (to: number): void => {
      if (this.#afterSpaces(unseen) < to) for (end = to; this.#afterSpaces(end - 1) >= end;) end--;
      unseen = to;
    };
    for (let at = start; ;) {
      at = this.#find(isCommand ? IN_COMMAND : IN_STATEMENT, at);
      const sign = view[at];
      if (sign === undefined || sign === ';' || (sign === '\n' && depth <= 0)) {
        advance(at);
        if (sign !== '\n' || !this.#goesOn(view.slice(start, end), at)) return [end, Math.min(at + 1, view.length)];
      }
      const commentEnd = this.#afterComment(at);
      if (commentEnd > at) {
        advance(at);
        this.#comments.push([at, (at = unseen = commentEnd)]);
      } else if (sign === "'" || sign === '"' || sign === '`') at = this.#afterQuoted(at);
      else {
        depth += Number('([{'.includes(sign!)) - Number(')]}'.includes(sign!));
        at++;
      }
    }
  }

  #comment(start: number, end: number, between: boolean): Piece {
    const position = this.#positionOf(start);
    const before = position.column > 200 ? '…' : this.#text.slice(Math.max(start - position.column + 1, 0), start);
    const leading = before.trim() === '' && before.length === position.column - 1;
    const text = withPlainLineEnds(this.#text.slice(start, end)).replace(/\n$/, '');
    return { kind: 'comment', text, ...position, between, leading };
  }

  /** Reads from `from` to the end of the next piece, and gives that end. */
  *#piece(from: number): Generator<Piece, number> {
    const view = this.#view;
    const start = this.#afterSpaces(from);
    if (start === view.length) return this.#atEnd();
    if (view[start] === ';') return start + 1;
    const commentEnd = this.#afterComment(start);
    if (commentEnd > start) {
      yield this.#comment(start, commentEnd, true);
      return commentEnd;
    }
    const word = matchAt(SHORT_COMMAND, view, start) ?? matchAt(BARE_COMMAND, view, start);
    const isCommand = word !== undefined || view[start] === ':';
    this.#comments = [];
    const [end, next] = word ? [start + word.length, start + word.length] : this.#endOf(start, isCommand);
    if (word && this.#afterSpaces(end) === view.length && !view.includes('\n', end)) this.#atEnd();
    const code: Piece = {
      kind: isCommand ? 'command' : 'code',
      text: withPlainLineEnds(this.#text.slice(start, end)),
      ...this.#positionOf(start),
    };
    // A comment inside a statement comes before it, since what it marks is still to come.
    for (const [at, to] of this.#comments) if (at < end) yield this.#comment(at, to, false);
    yield code;
    for (const [at, to] of this.#comments) if (at >= end) yield this.#comment(at, to, true);
    return next;
  }
}
