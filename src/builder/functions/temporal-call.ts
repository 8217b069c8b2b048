import type { Storage } from '../../values/storage.js';
import type { Expr } from '../expressions/expression.js';
import { toArguments, toCall } from './call.js';

/**
 * A call whose result is a temporal value that rows show as text. Text that it is compared with is sent as the same
 * temporal type, since the server gives null for a DATE against a STRING.
 */
export function temporal(name: string, type: Storage, ...args: unknown[]): Expr<never> {
  const encode = (value: unknown): unknown => (typeof value === 'string' ? type.write(value) : value);
  return toCall(name, toArguments(name, args), { encoder: { encode }, origin: `Text beside ${name}()` });
}
