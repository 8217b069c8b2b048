import { readFile } from 'node:fs/promises';
import { fail } from '../errors.js';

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

function decode(bytes: Uint8Array, encoding: string, fatal = true): string | undefined {
  let decoder;
  try {
    decoder = new TextDecoder(encoding, { fatal });
  } catch {
    fail(
      'INVALID_CONFIGURATION',
      `The encoding "${encoding}" is unknown. Use a name such as windows-1252 or shift_jis.`,
    );
  }
  try {
    // Without `stream`, some releases of Node read windows-1252 as Latin-1, and lose the euro sign and curly quotes.
    return decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch {
    return undefined;
  }
}

function lineOf(text: string, character: string): number {
  return text.slice(0, text.indexOf(character)).split(/\r\n?|\n/).length;
}

/**
 * The text of a file, with no byte-order mark and with `\n` for every line end. A code page cannot be told from its
 * bytes, so `codePage` is used only for a file that is neither UTF-8 nor UTF-16.
 */
export function decodeText(bytes: Uint8Array, source: string, codePage?: string): string {
  const marked = BYTE_ORDER_MARKS.find(([, mark]) => mark.every((byte, at) => bytes[at] === byte))?.[0];
  if (marked === 'utf-32') fail('INVALID_FILE', `${source} has the encoding UTF-32. Save it as UTF-8.`);
  const known = marked ?? unmarkedUtf16(bytes);
  const encoding = known ?? 'utf-8';
  const text = decode(bytes, encoding) ?? (!known && codePage ? decode(bytes, codePage) : undefined);
  if (text === undefined) {
    const line = lineOf(decode(bytes, encoding, false)!, '\uFFFD');
    const problem = known
      ? `begins in the encoding ${known.toUpperCase()}, but line ${line} is damaged or in another encoding. Save it as UTF-8`
      : codePage
        ? `is in neither UTF-8 (see line ${line}) nor the encoding ${codePage}. Save it as UTF-8`
        : `is not UTF-8 or UTF-16 (see line ${line}), and its encoding cannot be told. Save it as UTF-8, or name the encoding, as in --encoding windows-1252`;
    fail('INVALID_FILE', `${source} ${problem}.`, { line });
  }
  const stray = (encoding === 'utf-8' ? /\0/ : MISREAD_IN_UTF_16).exec(text)?.[0];
  if (stray) {
    const line = lineOf(text, stray);
    const problem = `is not text, or its encoding is mixed and cannot be told (see line ${line})`;
    fail('INVALID_FILE', `${source} ${problem}. Save it as UTF-8.`, { line });
  }
  // DOS tools end a file with Ctrl-Z, and a second editor may add a second mark.
  const end = text.endsWith('\x1a') ? -1 : undefined;
  return text
    .slice(0, end)
    .replace(/^\uFEFF+/, '')
    .replace(/\r{0,2}\n|\r/g, '\n');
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
