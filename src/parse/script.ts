import type { Token } from './lexer.js';
import { Source } from './source.js';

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
