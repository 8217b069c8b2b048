import type { Page, Paging, Projection, ProjectionItem, Show, SortItem } from '../../ast/clauses.js';
import { kept } from '../../ast/constructors.js';
import type { Expression } from '../../ast/expressions.js';
import { fail } from '../../errors.js';
import { recordOf, shapeFor, toNode } from '../expressions/operand.js';
import { concat, isJoined, listIn, withList } from '../growing.js';
import { nodeOf, refuse, shapeOf } from '../node.js';
import { add, amend, columnsOf, type State } from '../query/state.js';
import { resolve, resolveAll, shapeIn, type Scope, type Shapes } from '../scope/scope.js';
import type { Shape } from '../scope/shape.js';
import { reusingItems } from './repeats.js';

/** Reads names and objects of expressions into `items`, and gives the shapes that they have. */
function readItems(
  values: readonly unknown[],
  from: Scope,
  items: ProjectionItem[],
  place: string,
): Shapes | undefined {
  let shapes: Map<string, Shape> | undefined;
  for (const value of values) {
    if (value === '*') continue;
    const node = nodeOf(value);
    if (typeof value === 'string' || node?.kind === 'Variable') {
      const name = node?.kind === 'Variable' ? node.name : (value as string);
      const shape = node ? shapeOf(value) : shapeIn(from, name);
      items.push(kept(name));
      if (shape) (shapes ??= new Map()).set(name, shape);
      continue;
    }
    if (node) refuse(value, place, 'a name for each expression, as in { total: count(n) }');
    const record = recordOf(value, place);
    for (const name of Object.keys(record)) {
      const item = record[name];
      if (item === undefined) refuse(item, `\`${name}\` in ${place}`, 'a value, or null');
      const expression = toNode(item, undefined, place);
      const shape = shapeFor(item, expression);
      items.push({ kind: 'ProjectionItem', expression, name });
      if (shape) (shapes ??= new Map()).set(name, shape);
    }
  }
  return shapes;
}

export function project(state: State, kind: 'With' | 'Return', distinct: boolean, args: readonly unknown[]): State {
  const place = kind === 'With' ? 'WITH' : 'RETURN';
  const values = resolveAll(args, state.scope);
  const star = values.includes('*');
  const items: ProjectionItem[] = [];
  const shapes = readItems(values, state.scope, items, place);
  if (!star && !items.length) refuse(values, place, "at least one item, or '*'");
  return add(
    state,
    { kind, distinct, star, items, orderBy: undefined, skip: undefined, limit: undefined, where: undefined },
    shapes,
  );
}

export function letItems(state: State, args: readonly unknown[]): State {
  const items: ProjectionItem[] = [];
  const shapes = readItems(resolveAll(args, state.scope), state.scope, items, 'LET');
  return items.length ? add(state, { kind: 'Let', items }, shapes) : state;
}

/** A string names a variable. */
export function toKey(value: unknown, place: string): Expression {
  if (typeof value === 'string') return { kind: 'Variable', name: value };
  return nodeOf(value) ? toNode(value, undefined, place) : refuse(value, place, "variables' names and expressions");
}

export function groupBy(state: State, args: readonly unknown[]): State {
  const { clause } = state;
  if (clause?.kind !== 'With' && clause?.kind !== 'Return')
    fail('CLAUSE_ORDER', 'GROUP BY must come right after WITH or RETURN.');
  const values = resolveAll(args, state.scope);
  const earlier = Array.isArray(clause.groupBy) ? clause.groupBy : [];
  return amend(state, {
    ...clause,
    groupBy:
      values[0] === '*'
        ? 'ALL'
        : [...earlier, ...values.map((value) => reusingItems(toKey(value, 'GROUP BY'), clause))],
  });
}

export function orderBy(state: State, args: readonly unknown[]): State {
  const keys: SortItem[] = [];
  for (const value of resolveAll(args, state.scope)) {
    const node = nodeOf(value);
    keys.push(
      node?.kind === 'SortItem'
        ? node
        : { kind: 'SortItem', expression: toKey(value, 'ORDER BY'), direction: undefined },
    );
  }
  return keys.length ? page(state, keys, undefined, undefined) : state;
}

export function toCount(state: State, given: unknown, place: string): Expression {
  const value = resolve(given, state.scope);
  if (value === undefined) refuse(value, place, 'a whole number from 0');
  if (typeof value !== 'object' && typeof value !== 'bigint' && !Number.isSafeInteger(value)) {
    // The check refuses it, with the clause's number.
    return { kind: 'Parameter', name: undefined, value };
  }
  // Adding 0 turns -0, which would be a FLOAT, into 0.
  return toNode(typeof value === 'number' ? value + 0 : value, undefined, place);
}

/** Gives the paging to the last clause if it takes any, or else starts a clause of its own. */
export function page(from: State, keys: Paging['orderBy'], skip: Paging['skip'], limit: Paging['limit']): State {
  const state = from.clause?.kind === 'Union' || from.clause?.kind === 'When' ? enclose(from) : from;
  const { clause } = state;
  const owned =
    clause?.kind === 'Return' ||
    clause?.kind === 'Page' ||
    ((clause?.kind === 'With' || clause?.kind === 'Show') && !clause.where);
  if (!owned) return add(state, { kind: 'Page', orderBy: keys, skip, limit });
  const paged = amend(state, withPaging(clause, keys, skip, limit));
  // A model's count of rows says nothing of a page.
  return state.rules && (skip ?? limit) ? { ...paged, rules: { ...state.rules, checkCount: undefined } } : paged;
}

type Writable<Node> = { -readonly [Key in keyof Node]: Node[Key] };

function withPaging(
  clause: Projection | Page | Show,
  keys: Paging['orderBy'],
  skip: Paging['skip'],
  limit: Paging['limit'],
): Projection | Page | Show {
  if (keys && 'items' in clause) keys = keys.map((key) => reusingItems(key, clause));
  const earlier = listIn<'orderBy', SortItem>(clause, 'orderBy');
  const orderBy = keys ? concat(earlier, keys) : earlier;
  // A spread would join a long list of keys.
  const isLong = isJoined(orderBy);
  const changed: Writable<typeof clause> = isLong
    ? withList(clause, 'orderBy', orderBy)
    : { ...clause, orderBy: keys ? orderBy : clause.orderBy };
  if (skip) changed.skip = skip;
  if (limit) changed.limit = limit;
  return changed;
}

/** Cypher would page only a union's last branch, so the whole goes into a subquery whose columns are returned again. */
function enclose(state: State): State {
  const body = { kind: 'Query', clauses: [state.clause!] } as const;
  const columns = columnsOf(state)!;
  const items = Array.from(columns.keys(), kept);
  const called = amend(state, { kind: 'Call', optional: false, imports: '*', body });
  return add(called, { kind: 'Return', distinct: false, star: !items.length, items }, columns);
}
