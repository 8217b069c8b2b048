import type { Reader } from './reader.js';

const INTEGER = /^(?:0|[1-9](?:_?\d)*|0x(?:_?[\da-fA-F])+|0o(?:_?[0-7])+)$/;
const FLOAT = /^(?=.*[.eE])(?:\d(?:_?\d)*)?(?:\.\d(?:_?\d)*)?(?:[eE][+-]?(?:_?\d)+)?$/;
/** Far more digits than a number can use. It keeps the conversion below, which is not linear, away from long text. */
const MAX_DIGITS = 2000;

/** An INTEGER as a `bigint`, or a FLOAT as a `number`. The sign comes first since only -2^63 fits, and not 2^63. */
export function readNumber(r: Reader, negative: boolean): bigint | number {
  let text = r.token.value;
  if (text.length > MAX_DIGITS) r.fail('This number has too many digits.');
  if (!INTEGER.test(text)) {
    if (FLOAT.test(text)) {
      const float = Number(text.replaceAll('_', ''));
      if (!Number.isFinite(float)) r.fail('This number is too large for a FLOAT.');
      r.next();
      return negative ? -float : float;
    }
    const modern = text.replace(/^0(?=[0-7]+$)/, '0o').replace(/^0X/, '0x');
    if (!INTEGER.test(modern)) r.fail('Expected a number such as 12, 1_000, 1.5e3, 0x1F or 0o17.');
    r.legacy(`numbers such as ${text}`, modern);
    text = modern;
  }
  const magnitude = BigInt(text.includes('_') ? text.replaceAll('_', '') : text);
  const integer = negative ? -magnitude : magnitude;
  if (text.length > 15 && BigInt.asIntN(64, integer) !== integer) r.fail('This integer does not fit in 64 bits.');
  r.next();
  return integer;
}

/** A bound or a size, if a number follows. */
export function acceptCount(r: Reader): number | undefined {
  const { token } = r;
  if (token.kind !== 'number') return undefined;
  const count = readNumber(r, false);
  if (typeof count !== 'bigint' || count > Number.MAX_SAFE_INTEGER)
    r.fail('Expected a whole number below 2^53.', token);
  return Number(count);
}
