import { tokenize } from './lexer.js';
import type { Token } from './lexer.js';
import { Source, countLineBreaks } from './source.js';

export interface ScriptStatement {
  /** From its first token to its last, without the semicolon. */
  readonly text: string;
  /** The line of its first token, from 1. */
  readonly line: number;
}

/** A script means the same whichever line ends its editor saved, also inside a string that spans lines. */
export function scriptSource(text: string): Source {
  return new Source(typeof text === 'string' ? text.replace(/\r\n?/g, '\n') : text);
}

/** Decoding a file in the wrong encoding leaves U+FFFD, which in a string or a name would be stored in the graph. */
export function refuseMisdecoded(source: Source, tokens: readonly Token[]): void {
  if (!source.original.includes('\uFFFD')) return;
  const token = tokens.find(({ start, end }) => source.slice(start, end).includes('\uFFFD'));
  if (!token) return;
  const problem =
    'Part of this text was lost in decoding (U+FFFD): save that file as UTF-8. If it is meant, write \\uFFFD.';
  throw source.error('SYNTAX_ERROR', problem, token.start, false);
}

/**
 * Splits a script on its semicolons and drops empty statements. It reads no grammar, so any statement passes. It throws
 * only for a string, name or comment that never ends, as that would swallow the statements after it.
 */
export function splitScript(text: string): ScriptStatement[] {
  const source = scriptSource(text);
  const statements: ScriptStatement[] = [];
  let first: Token | undefined;
  let end = 0;
  let line = 1;
  let counted = 0;
  for (const token of tokenize(source.text)) {
    if (token.kind === 'unclosed') throw source.error('SYNTAX_ERROR', token.value, token.start, false);
    if (token.key !== ';' && token.kind !== 'end') {
      first ??= token;
      end = token.end;
    } else if (first) {
      const start = source.originalOffset(first.start);
      line += countLineBreaks(source.original, counted, start);
      counted = start;
      statements.push({ text: source.slice(first.start, end), line });
      first = undefined;
    }
  }
  return statements;
}
