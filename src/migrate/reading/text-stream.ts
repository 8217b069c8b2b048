import { countLineBreaks } from '../../parse/source.js';
import { decoderFor, encodingOf, failDecoding, refuseStray, withoutEndMark, withoutMark } from './text-file.js';

/** Enough of a file's start to tell UTF-16 that has no mark. */
const HEAD = 4096;

/** What `decodeText` gives, in pieces as the bytes arrive. A code page takes over only while all before was ASCII. */
export async function* decodeStream(
  chunks: AsyncIterable<Uint8Array>,
  source: string,
  codePage?: string,
): AsyncGenerator<string> {
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  let known: string | undefined;
  let [line, isAscii, isStart] = [1, true, true];
  /** Bytes that may be half a character, and characters that may be half a line end. */
  let [bytesLeft, textLeft] = [Buffer.alloc(0) as Buffer, ''];

  const decode = (bytes: Uint8Array, isLast: boolean): string => {
    try {
      return decoder!.decode(bytes, { stream: true }) + (isLast ? decoder!.decode() : '');
    } catch {
      if (known || !codePage || !isAscii) failDecoding(bytes, source, known, codePage, line);
      [decoder, isAscii] = [decoderFor(codePage), false];
      return decode(bytes, isLast);
    }
  };
  const take = (bytes: Buffer, isLast: boolean): string => {
    let end = bytes.length;
    if (!isLast && !known && isAscii) while (bytes[end - 1]! > 127) end--;
    bytesLeft = bytes.subarray(end);
    const decoded = decode(bytes.subarray(0, end), isLast);
    isAscii &&= decoded.length === end;
    refuseStray(decoded, source, known, line);
    const whole = textLeft + (isStart ? withoutMark(decoded) : decoded);
    isStart &&= !whole;
    // eslint-disable-next-line no-control-regex -- DOS tools end a file with Ctrl-Z.
    textLeft = isLast ? '' : /(?:\r{1,2}|\x1a)?$/.exec(whole.slice(-2))![0];
    const text = isLast ? withoutEndMark(whole) : whole.slice(0, whole.length - textLeft.length);
    line += countLineBreaks(text, 0, text.length);
    return text;
  };
  const start = (bytes: Buffer): void => {
    known = encodingOf(bytes, source);
    decoder = decoderFor(known ?? 'utf-8');
  };

  for await (const chunk of chunks) {
    const bytes = bytesLeft.length
      ? Buffer.concat([bytesLeft, chunk])
      : Buffer.from(chunk.buffer, chunk.byteOffset, chunk.length);
    // Text with no zero in its first bytes is not UTF-16, so a slow pipe need not fill the head first.
    if (!decoder && bytes.length < HEAD && (bytes.length < 8 || bytes.includes(0))) bytesLeft = bytes;
    else {
      if (!decoder) start(bytes);
      yield take(bytes, false);
    }
  }
  if (!decoder) start(bytesLeft);
  yield take(bytesLeft, true);
}
