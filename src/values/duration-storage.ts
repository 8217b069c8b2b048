import { toBigInt } from './scalar-storage.js';
import { hasMarker, refuse, type Storage } from './storage.js';
import { formatFraction } from './temporal-text.js';

const SECOND = 1_000_000_000n;
const AMOUNT = '([+-]?\\d{1,19}(?:[.,]\\d{1,9})?)';
const FORM = /* @__PURE__ */ (() => {
  const units = (letters: string): string => [...letters].map((letter) => `(?:${AMOUNT}${letter})?`).join('');
  return new RegExp(`^P(?!$)${units('YMWD')}(?:T(?!$)${units('HMS')})?$`);
})();

/** Cypher keeps months, days and seconds apart, since their lengths vary. */
function format(months: bigint, days: bigint, nanoseconds: bigint): string {
  const part = (amount: bigint, unit: string): string => (amount ? `${amount}${unit}` : '');
  const date = part(months / 12n, 'Y') + part(months % 12n, 'M') + part(days, 'D');
  const minutes = nanoseconds / (60n * SECOND);
  const rest = nanoseconds % (60n * SECOND);
  const size = rest < 0n ? -rest : rest;
  const seconds = rest ? `${rest < 0n ? '-' : ''}${size / SECOND}${formatFraction(Number(size % SECOND))}S` : '';
  const time = part(minutes / 60n, 'H') + part(minutes % 60n, 'M') + seconds;
  return date || time ? `P${date}${time && 'T'}${time}` : 'PT0S';
}

/** What the drivers pack as a DURATION. */
class Duration {
  readonly seconds: bigint;
  readonly nanoseconds: bigint;

  constructor(
    readonly months: bigint,
    readonly days: bigint,
    time: bigint,
  ) {
    this.nanoseconds = ((time % SECOND) + SECOND) % SECOND;
    this.seconds = (time - this.nanoseconds) / SECOND;
    Object.freeze(this);
  }

  get __isDuration__(): true {
    return true;
  }

  toString(): string {
    return format(this.months, this.days, this.seconds * SECOND + this.nanoseconds);
  }
}

function copy(value: Duration): Duration {
  const time = toBigInt(value.seconds) * SECOND + toBigInt(value.nanoseconds);
  return new Duration(toBigInt(value.months), toBigInt(value.days), time);
}

/** An amount times 10^9, which keeps its fraction exact. */
function scaled(amount = '0'): bigint {
  const [whole, fraction = ''] = amount.split(/[.,]/);
  return BigInt(whole + fraction.padEnd(9, '0'));
}

function parse(text: unknown): Duration {
  const parts = typeof text === 'string' ? FORM.exec(text) : null;
  if (!parts) refuse("must be an ISO 8601 duration, in the form 'P1Y2M3DT4H5M6.5S'");
  const amount = (place: number): bigint => scaled(parts[place]);
  const months = amount(1) * 12n + amount(2);
  if (months % SECOND) refuse('must come to whole months, since a month has no fixed length: give the rest in days');
  const days = amount(3) * 7n + amount(4);
  const time = (days % SECOND) * 86_400n + amount(5) * 3600n + amount(6) * 60n + amount(7);
  const duration = new Duration(months / SECOND, days / SECOND, time);
  // The server refuses a duration whose length in seconds, at its average month, overflows.
  const sizes = [duration.months * 2_629_746n, duration.days * 86_400n, duration.seconds];
  sizes.push(sizes[0]! + sizes[1]!, sizes[0]! + sizes[1]! + sizes[2]!);
  return sizes.every((size) => BigInt.asIntN(64, size) === size)
    ? duration
    : refuse('must be shorter than 2^63 seconds');
}

export const DURATION: Storage = {
  cypherType: 'DURATION',
  write: (value) => (hasMarker<Duration>(value, 'Duration') ? copy(value) : parse(value)),
  read: (stored) => (hasMarker<Duration>(stored, 'Duration') ? String(copy(stored)) : refuse('must be a DURATION')),
};
