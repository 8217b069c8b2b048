import type { Show } from '../../ast/clauses.js';
import { toNode } from '../expressions/operand.js';
import type { Empty, Operand } from '../expressions/types.js';
import { nameFor } from '../node.js';
import { wrap, type Query } from './query.js';
import { add, EMPTY } from './state.js';

type IndexKind = 'ALL' | 'FULLTEXT' | 'LOOKUP' | 'POINT' | 'RANGE' | 'TEXT' | 'VECTOR';
type ConstraintKind =
  'ALL' | `${'' | 'NODE ' | 'RELATIONSHIP '}${'UNIQUENESS' | 'EXISTENCE' | 'KEY' | 'PROPERTY TYPE'}`;

export type ShowSubject =
  | `${'' | `${IndexKind} `}INDEXES`
  | `${'' | `${ConstraintKind} `}CONSTRAINTS`
  | `${'' | 'ALL ' | 'BUILT IN ' | 'USER DEFINED '}FUNCTIONS${'' | ' EXECUTABLE'}`
  | `PROCEDURES${'' | ' EXECUTABLE'}`
  | `CURRENT GRAPH TYPE${'' | ' AS GRAPH'}`
  | 'SETTINGS'
  | 'TRANSACTIONS';

export interface ShowOptions {
  /** After `EXECUTABLE`: whose rights count, instead of the current user's. */
  readonly user?: string;
  /** Only these settings or transactions. */
  readonly args?: readonly Operand<string | string[]>[];
}

/**
 * `SHOW …`, as a query that can go on with `yield`, `where` and `return`.
 *
 * @example
 * ```ts
 * show('FUNCTIONS').yield('name').where(({ name }) => name.startsWith('to')).return('name');
 * ```
 */
export function show(subject: ShowSubject, { user, args }: ShowOptions = {}): Query<Empty, Record<string, unknown>> {
  const clause: Show = {
    kind: 'Show',
    subject: nameFor(subject, 'show()'),
    user,
    args: args?.map((value) => toNode(value, undefined, 'show()')),
  };
  return wrap(add(EMPTY, clause));
}

/**
 * `TERMINATE TRANSACTIONS ids`, as a query that can go on with `yield` and `return`.
 *
 * @example
 * ```ts
 * terminateTransactions('neo4j-transaction-7').yield('message').return('message');
 * ```
 */
export function terminateTransactions(
  ...ids: [Operand<string | string[]>, ...Operand<string>[]]
): Query<Empty, Record<string, unknown>> {
  const args = ids.map((id) => toNode(id, undefined, 'terminateTransactions()'));
  return wrap(add(EMPTY, { kind: 'Show', subject: 'TRANSACTIONS', terminate: true, args }));
}
