import { replaceEach } from '../ast/long-text.js';
import { CypherloomError, fail, type ErrorCode } from '../errors.js';

const MAX_LENGTH = 16 * 1024 * 1024;
/** How much of a long line an error shows on each side of the caret. */
const EXCERPT = 80;

/** The text to read. Offsets count in `text`; positions and excerpts refer to what the user wrote. */
export class Source {
  readonly original: string;
  /** With each `\uXXXX` decoded, as the server does before lexing, in comments and names too. */
  readonly text: string;
  /** The offset in `text` of each decoded character. */
  private readonly escapes: number[] = [];

  constructor(original: string) {
    if (typeof original !== 'string') {
      fail('INVALID_ARGUMENT', `The Cypher to read must be a string. Read a file with readFileSync(path, 'utf8').`);
    }
    if (original.length > MAX_LENGTH) {
      fail('LIMIT_EXCEEDED', 'The text is longer than 16 MB. Split it, or pass its data as parameters.');
    }
    this.original = original;
    this.text = original.includes('\\u') ? this.decode() : original;
  }

  private decode(): string {
    return replaceEach(this.original, /\\(?:\\|u([0-9a-fA-F]{4}))/g, ({ 0: match, 1: hex, index: at }) => {
      if (hex === undefined) return match;
      this.escapes.push(at - 5 * this.escapes.length);
      return String.fromCharCode(parseInt(hex, 16));
    });
  }

  originalOffset(offset: number): number {
    let low = 0;
    for (let high = this.escapes.length; low < high;) {
      const middle = (low + high) >>> 1;
      if (this.escapes[middle]! < offset) low = middle + 1;
      else high = middle;
    }
    return offset + 5 * low;
  }

  /** A part of the text, as the user wrote it. */
  slice(start: number, end: number): string {
    return this.original.slice(this.originalOffset(start), this.originalOffset(end));
  }

  /** An error at an offset. `excerpt: false` leaves the line out, where it may hold a password. */
  error(code: ErrorCode, problem: string, offset: number, excerpt = true): CypherloomError {
    const { original } = this;
    const at = this.originalOffset(offset);
    const before = original.slice(0, at);
    const lineStart = Math.max(
      before.lastIndexOf('\n') + 1,
      before.lastIndexOf('\r') + 1,
      +before.startsWith('\uFEFF'),
    );
    const position = { line: 1 + countLineBreaks(original, 0, at), column: at - lineStart + 1 };
    const message = `Line ${position.line}, column ${position.column}: ${problem}`;
    if (!excerpt) return new CypherloomError(code, message, position);
    const left = at - lineStart > EXCERPT ? `…${before.slice(-EXCERPT)}` : before.slice(lineStart);
    const right = original.slice(at, at + EXCERPT).replace(/[\r\n][^]*/, '');
    const shown = (left + right).replace(/[^\P{Cc}\t]/gu, '\uFFFD');
    return new CypherloomError(code, `${message}\n  ${shown}\n  ${left.replace(/[^\t]/gu, ' ')}^`, position);
  }
}

/** LF, CRLF and a lone CR each end one line. */
export function countLineBreaks(text: string, start: number, end: number): number {
  let count = 0;
  for (let at = start; at < end; at++) {
    const code = text.charCodeAt(at);
    if (code === 10 || (code === 13 && text.charCodeAt(at + 1) !== 10)) count++;
  }
  return count;
}
