import { plainValue } from '../execute/results/plain-values.js';
import { driverKind, isObject, tagOf } from '../values/driver-values.js';
import { FLOAT } from '../values/parameter.js';
import { toBigInt } from '../values/scalar-storage.js';

interface Asymmetric {
  asymmetricMatch(value: unknown): boolean;
  toAsymmetricMatcher?(): string;
}

/** `expect.any(Date)` and its kin, from vitest or jest. */
function isAsymmetric(value: unknown): value is Asymmetric {
  return isObject(value) && typeof value.asymmetricMatch === 'function';
}

const isBytes = (value: object): boolean => /^(?:Ui|I)nt8Array$/.test(tagOf(value));

/** The form in which a value is sent, one level deep, with numbers left as they were written. */
export function asSent(value: unknown): unknown {
  if (typeof value !== 'object' || !value || isBytes(value)) return value;
  if (driverKind(value) === 'Integer') return toBigInt(value);
  if (tagOf(value) === 'Map') return Object.fromEntries(value as Map<string, unknown>);
  return Symbol.iterator in value ? [...(value as Iterable<unknown>)] : value;
}

const definedKeys = (map: Record<string, unknown>): string[] =>
  Object.keys(map).filter((key) => map[key] !== undefined);

/** `10` stands for `10n`, and a temporal value or a point may be written as it comes back in a row. */
export function sameValue(expectedValue: unknown, receivedValue: unknown): boolean {
  const received = asSent(receivedValue);
  if (isAsymmetric(expectedValue)) {
    const readable =
      typeof received === 'object' && received && tagOf(received) === 'Date'
        ? received
        : plainValue(received, undefined);
    return expectedValue.asymmetricMatch(received) || expectedValue.asymmetricMatch(readable);
  }
  const expected = asSent(expectedValue);
  if (isObject(expected) && FLOAT in expected) return Object.is(expected[FLOAT], received);
  if (typeof received === 'bigint' && Number.isSafeInteger(expected)) return BigInt(expected as number) === received;
  if (typeof received !== 'object' || !received) return Object.is(expected, received);
  if (tagOf(received) === 'Date') return isObject(expected) && tagOf(expected) === 'Date' && +expected === +received;
  const kind = driverKind(received);
  if (kind) {
    const other = isObject(expected) ? driverKind(expected) : undefined;
    return (
      (other ?? kind) === kind && sameValue(other ? plainValue(expected, 'iso') : expected, plainValue(received, 'iso'))
    );
  }
  if (typeof expected !== 'object' || !expected) return false;
  if (isBytes(received)) return isBytes(expected) && showValue(expected) === showValue(received);
  if (Array.isArray(received)) {
    return (
      Array.isArray(expected) &&
      expected.length === received.length &&
      received.every((item, at) => sameValue(expected[at], item))
    );
  }
  if (!isObject(expected) || tagOf(expected) !== 'Object' || driverKind(expected)) return false;
  const map = received as Record<string, unknown>;
  const keys = definedKeys(expected);
  return (
    keys.length === definedKeys(map).length &&
    keys.every((key) => Object.hasOwn(map, key) && sameValue(expected[key], map[key]))
  );
}

/** One line that tells the types apart. With `sent`, a whole `number` is a FLOAT and is shown as one. */
export function showValue(given: unknown, sent = false): string {
  if (isAsymmetric(given)) return given.toAsymmetricMatcher?.() ?? String(given);
  const value = asSent(given);
  if (typeof value === 'string') return JSON.stringify(value);
  if (typeof value === 'bigint') return sent ? String(value) : `${value}n`;
  if (typeof value === 'number' && sent)
    return (Object.is(value, -0) ? '-0' : String(value)).replace(/^-?\d+$/, '$&.0');
  if (typeof value !== 'object' || !value) return String(value);
  if (FLOAT in value) return showValue(value[FLOAT], true);
  if (Array.isArray(value)) return `[${value.map((item) => showValue(item, sent)).join(', ')}]`;
  if (isBytes(value)) return `Bytes(${new Uint8Array(value as Uint8Array).join(', ')})`;
  if (tagOf(value) === 'Date') return `DateTime(${JSON.stringify(value)})`;
  const kind = driverKind(value);
  if (kind) return `${kind}(${kind === 'EncryptedValue' ? '…' : showValue(plainValue(value, 'iso'))})`;
  const map = value as Record<string, unknown>;
  const entries = definedKeys(map).map(
    (key) => `${/^[a-z_]\w*$/i.test(key) ? key : JSON.stringify(key)}: ${showValue(map[key], sent)}`,
  );
  return `{${entries.join(', ')}}`;
}
