import type { Expr } from '../expressions/expression.js';
import type { NullOf, Subject } from '../expressions/types.js';
import { call } from './call.js';
import type { NumberArgument, StringArgument } from './types.js';

/**
 * A UUID: a random one, one from its text, or one from its two 64-bit halves.
 *
 * @since Cypher 25, Neo4j 2026.08
 * @example
 * ```ts
 * query().return({ result: uuid('550e8400-e29b-41d4-a716-446655440000') });
 * ```
 */
export function uuid<
  A extends [] | [text: StringArgument] | [mostSignificant: NumberArgument, leastSignificant: NumberArgument],
>(...args: A): Expr<string | NullOf<A[number]>> {
  return call('uuid', ...args);
}

/**
 * The lower 64 bits of a UUID.
 *
 * @since Cypher 25, Neo4j 2026.08
 * @example
 * ```ts
 * query().return({ result: uuidLeastSignificantBits(uuid(1, 2)) }); // 2
 * ```
 */
export function uuidLeastSignificantBits<A extends Subject<string>>(uuid: A): Expr<number | bigint | NullOf<A>> {
  return call('uuid.leastSignificantBits', uuid);
}

/**
 * The upper 64 bits of a UUID.
 *
 * @since Cypher 25, Neo4j 2026.08
 * @example
 * ```ts
 * query().return({ result: uuidMostSignificantBits(uuid(1, 2)) }); // 1
 * ```
 */
export function uuidMostSignificantBits<A extends Subject<string>>(uuid: A): Expr<number | bigint | NullOf<A>> {
  return call('uuid.mostSignificantBits', uuid);
}
