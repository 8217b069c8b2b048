import { readFile } from 'node:fs/promises';
import { fail } from '../../errors.js';

const BYTE_ORDER_MARKS: readonly (readonly [encoding: string, mark: readonly number[]])[] = [
  ['utf-8', [0xef, 0xbb, 0xbf]],
  ['utf-32', [0xff, 0xfe, 0, 0]],
  ['utf-32', [0, 0, 0xfe, 0xff]],
  ['utf-16le', [0xff, 0xfe]],
  ['utf-16be', [0xfe, 0xff]],
];

/**
 * Any even number of bytes decodes as UTF-16, so UTF-8 that was added to such a file gives no error. Its line ends
 * often give it away: `;\n` and `\r\n` read as code points that Unicode has not assigned.
 */
const MISREAD_IN_UTF_16 = /[\0\u0A3B\u0A0D]/;

/** Cypher is mostly ASCII, which UTF-16 stores with a zero in every other byte. No other text holds zeros. */
function unmarkedUtf16(bytes: Uint8Array): string | undefined {
  let [even, odd] = [0, 0];
  for (let at = bytes.indexOf(0); at >= 0; at = bytes.indexOf(0, at + 1)) {
    if (at % 2) odd++;
    else even++;
  }
  if (Math.max(even, odd) < bytes.length / 16 || Math.min(even, odd) * 4 >= Math.max(even, odd)) return undefined;
  return odd > even ? 'utf-16le' : 'utf-16be';
}

export function decoderFor(encoding: string, fatal = true): InstanceType<typeof TextDecoder> {
  try {
    return new TextDecoder(encoding, { fatal });
  } catch {
    fail(
      'INVALID_CONFIGURATION',
      `The encoding "${encoding}" is unknown. Use a name such as windows-1252 or shift_jis.`,
    );
  }
}

function decode(bytes: Uint8Array, encoding: string, fatal = true): string | undefined {
  const decoder = decoderFor(encoding, fatal);
  try {
    // Without `stream`, some releases of Node read windows-1252 as Latin-1, and lose the euro sign and curly quotes.
    return decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch {
    return undefined;
  }
}

function lineOf(text: string, character: string, firstLine: number): number {
  return text.slice(0, text.indexOf(character)).split(/\r\n?|\n/).length + firstLine - 1;
}

/** The encoding that a file's start shows, if it shows one. */
export function encodingOf(bytes: Uint8Array, source: string): string | undefined {
  const marked = BYTE_ORDER_MARKS.find(([, mark]) => mark.every((byte, at) => bytes[at] === byte))?.[0];
  if (marked === 'utf-32') fail('INVALID_FILE', `${source} has the encoding UTF-32. Save it as UTF-8.`);
  return marked ?? unmarkedUtf16(bytes);
}

/** `bytes` start on the line `firstLine`. */
export function failDecoding(
  bytes: Uint8Array,
  source: string,
  known: string | undefined,
  codePage: string | undefined,
  firstLine = 1,
): never {
  const line = lineOf(decode(bytes, known ?? 'utf-8', false)!, '\uFFFD', firstLine);
  const problem = known
    ? `begins in the encoding ${known.toUpperCase()}, but line ${line} is damaged or in another encoding. Save it as UTF-8`
    : codePage
      ? `is in neither UTF-8 (see line ${line}) nor the encoding ${codePage}. Save it as UTF-8`
      : `is not UTF-8 or UTF-16 (see line ${line}), and its encoding cannot be told. Save it as UTF-8, or name the encoding, as in --encoding windows-1252`;
  fail('INVALID_FILE', `${source} ${problem}.`, { line });
}

export function refuseStray(text: string, source: string, known: string | undefined, firstLine = 1): void {
  const stray = known?.startsWith('utf-16') ? MISREAD_IN_UTF_16.exec(text)?.[0] : text.includes('\0') && '\0';
  if (!stray) return;
  const line = lineOf(text, stray, firstLine);
  const problem = `is not text, or its encoding is mixed and cannot be told (see line ${line})`;
  fail('INVALID_FILE', `${source} ${problem}. Save it as UTF-8.`, { line });
}

/** A second editor may add a second mark. */
export function withoutMark(text: string): string {
  return text.replace(/^\uFEFF+/, '');
}

/** DOS tools end a file with Ctrl-Z. */
export function withoutEndMark(text: string): string {
  return text.endsWith('\x1a') ? text.slice(0, -1) : text;
}

/** With `\n` for every line end. */
export function normalized(text: string): string {
  return text.includes('\r') ? text.replace(/\r{0,2}\n|\r/g, '\n') : text;
}

/**
 * The text of a file, with no byte-order mark. A code page cannot be told from its bytes, so `codePage` is used only for a
 * file that is neither UTF-8 nor UTF-16.
 */
export function decodeText(bytes: Uint8Array, source: string, codePage?: string): string {
  const known = encodingOf(bytes, source);
  const text =
    decode(bytes, known ?? 'utf-8') ??
    (!known && codePage ? decode(bytes, codePage) : undefined) ??
    failDecoding(bytes, source, known, codePage);
  refuseStray(text, source, known);
  return withoutEndMark(withoutMark(text));
}

const FILE_PROBLEMS: Readonly<Record<string, string>> = {
  ENOENT: 'it does not exist',
  EISDIR: 'it is a folder',
  ENOTDIR: 'a part of the path is a file, not a folder',
  EEXIST: 'a part of the path is a file, not a folder',
  EACCES: 'permission is denied',
};

export function failFile(action: 'read' | 'write', path: string, cause: unknown): never {
  const { code = '', message } = cause as NodeJS.ErrnoException;
  fail('INVALID_FILE', `Cannot ${action} ${path}: ${FILE_PROBLEMS[code] ?? message}.`, { cause });
}

export async function readTextFile(path: string, codePage?: string): Promise<string> {
  return decodeText(await readFile(path).catch((cause: unknown) => failFile('read', path, cause)), path, codePage);
}
