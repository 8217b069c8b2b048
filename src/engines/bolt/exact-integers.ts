import type { Result } from 'neo4j-driver';
import { withConnection, type Unpacker } from './connection.js';

interface Integer {
  inSafeRange?(): boolean;
  toBigInt(): bigint;
}

/** How many of our results are being read by each connection's unpacker. */
const readers = /* @__PURE__ */ new WeakMap<Unpacker, number>();

function widen(unpacker: Unpacker): () => void {
  const unpack = (Object.getPrototypeOf(unpacker) as Unpacker)._unpackNumberOrInteger;
  if (!unpack) return () => {};
  readers.set(unpacker, (readers.get(unpacker) ?? 0) + 1);
  unpacker._unpackNumberOrInteger = (...args) => {
    const value = unpack.apply(unpacker, args) as Integer | null;
    return value?.inSafeRange?.() === false ? value.toBigInt() : value;
  };
  return () => {
    const left = readers.get(unpacker)! - 1;
    readers.set(unpacker, left);
    if (left === 0) delete unpacker._unpackNumberOrInteger;
  };
}

/**
 * Under `disableLosslessIntegers` the driver turns an INTEGER past 2^53 into Infinity as it reads the wire, and no
 * session or query can opt out. So, while this one result is read, its connection gives such an integer as a bigint.
 * Returns what undoes it.
 */
export function keepIntegersExact(result: Result): () => void {
  let ended = false;
  let undo: (() => void) | undefined;
  withConnection(result, (connection) => {
    const unpacker = connection._protocol?._unpacker;
    if (!ended && unpacker?._disableLosslessIntegers && !unpacker._useBigInt) undo = widen(unpacker);
  });
  return () => {
    if (!ended) undo?.();
    ended = true;
  };
}
