import { NODE } from '../../builder/node.js';
import { fail } from '../../errors.js';
import type { CypherText } from '../../print/index.js';
import { driverKind, isObject, tagOf } from '../../values/driver-values.js';
import { FLOAT, floatValue, setKey, toParameter } from '../../values/parameter.js';

/** Marks each number as a FLOAT, which is what it is in the output of `toCypher()` and to a bare driver. */
function markFloats(value: unknown, parents: Set<unknown>): unknown {
  if (typeof value === 'number') return floatValue(value);
  // `toParameter` names the place of a cycle or of nesting that is too deep.
  if (typeof value !== 'object' || !value || parents.has(value) || parents.size > 100) return value;
  const tag = tagOf(value);
  const mark = (item: unknown): unknown => markFloats(item, parents);
  const markEntry = ([key, item]: [string, unknown]): [string, unknown] => [key, mark(item)];
  let copy: unknown = value;
  parents.add(value);
  if (tag === 'Array' || tag === 'Set') copy = Array.from(value as unknown[], mark);
  else if (tag === 'Map') copy = new Map(Array.from(value as Map<string, unknown>, markEntry));
  else if (tag === 'Object' && isData(value)) copy = Object.fromEntries(Object.entries(value).map(markEntry));
  parents.delete(value);
  return copy;
}

/** The others are for `toParameter` to pass on or to refuse. */
function isData(value: object): boolean {
  return !(FLOAT in value || NODE in value || driverKind(value) || typeof (value as Promise<void>).then === 'function');
}

/** `{ text, parameters }`, checked and copied. */
export function plainText({ text, parameters }: Record<string, unknown>): CypherText {
  const given = parameters ?? {};
  if (!isObject(given) || Symbol.iterator in given) {
    fail('INVALID_ARGUMENT', 'The `parameters` of a query must be an object, with a key for each parameter.');
  }
  if (!(text as string).trim()) fail('INVALID_ARGUMENT', 'The `text` of the query is empty.');
  const sent = {};
  for (const [name, value] of Object.entries(given)) {
    setKey(sent, name, toParameter(markFloats(value, new Set()), `Parameter \`${name}\``));
  }
  return { text: text as string, parameters: sent };
}
