import { runsOf } from '../../ast/chain.js';
import type { Clause, Merge, Query, Remove, SetClause, SetItem } from '../../ast/clauses.js';
import { binary, invoke, literal, map, variable } from '../../ast/constructors.js';
import type { Expression, MapEntry } from '../../ast/expressions.js';
import { sameTree } from '../../ast/walk.js';
import { constantOf } from '../lowering/expressions.js';
import { isMap } from './values.js';

// FalkorDB runs neighbouring SET and REMOVE clauses as one update, whose values are all worked out before it writes.

type Update = SetClause | Remove;
type Item = Update['items'][number];

const isUpdate = (clause: Clause): clause is Update => clause.kind === 'Set' || clause.kind === 'Remove';

/** The updates with which the clauses end. */
export function lastUpdates(clauses: readonly Clause[]): Update[] {
  return clauses.slice(clauses.findLastIndex((clause) => !isUpdate(clause)) + 1) as Update[];
}

/** A SET in the steps that Neo4j takes, each of which sees the one before. Neighbouring properties of one target are one step. */
export function stepsOf({ items }: SetClause): SetClause[] {
  const steps = runsOf(
    items,
    (a, b) => a.kind === 'SetProperty' && b.kind === 'SetProperty' && sameTree(a.target.subject, b.target.subject),
  );
  return steps.map((step) => ({ kind: 'Set', items: step }));
}

/** What an item writes to the properties of a variable. */
interface Change {
  readonly item: Item;
  readonly owner: string;
  /** A map, a node or a relationship. */
  readonly value: Expression;
  readonly replaces: boolean;
}

function changeOf(item: Item): Change[] {
  if (item.kind === 'SetProperties')
    return item.target.kind === 'Variable'
      ? [{ item, owner: item.target.name, value: item.value, replaces: item.operator === '=' }]
      : [];
  const [target, value] = item.kind === 'SetProperty' ? [item.target, item.value] : [item, literal(null)];
  if (target.kind !== 'Property' || target.subject.kind !== 'Variable') return [];
  return [{ item, owner: target.subject.name, value: map([[target.key, value]]), replaces: false }];
}

const mayBeNull = (value: Expression): boolean => value.kind !== 'List' && (constantOf(value) ?? null) === null;

/** Each key with whether its value may be null, if the keys are known. */
function nullsIn(given: Expression): (readonly [string, boolean])[] | undefined {
  if (given.kind === 'Map') return given.entries.map(({ key, value }) => [key, mayBeNull(value)]);
  const constant = constantOf(given);
  return isMap(constant) ? Object.entries(constant).map(([key, value]) => [key, value === null]) : undefined;
}

function isSafe(changes: readonly Change[]): boolean {
  if (changes.some(({ replaces }) => replaces)) return changes.length === 1;
  const known = changes.map(({ value }) => nullsIn(value));
  const entries = known.flatMap((each) => each ?? []);
  return (
    known.every(Boolean) &&
    entries.filter(([, isNull]) => isNull).length < 2 &&
    new Map(entries).size === entries.length
  );
}

/** One item that gives the owner all its properties anew. FalkorDB's `+` joins two maps. */
function replacement(owner: string, changes: readonly Change[]): SetItem {
  const start = changes.findLastIndex(({ replaces }) => replaces);
  const maps: Expression[] = start < 0 ? [invoke('properties', variable(owner))] : [];
  let entries: MapEntry[] | undefined;
  for (const { value } of changes.slice(Math.max(start, 0))) {
    if (value.kind !== 'Map') {
      maps.push(isMap(constantOf(value)) ? value : invoke('properties', value));
      entries = undefined;
    } else if (entries) entries.push(...value.entries);
    else maps.push({ kind: 'Map', entries: (entries = [...value.entries]) });
  }
  const value = maps.reduce((left, right) => binary(left, '+', right));
  return { kind: 'SetProperties', target: variable(owner), operator: '=', value };
}

function mended<T extends { readonly items: readonly Item[] }>(run: readonly T[], head: (items: SetItem[]) => T): T[] {
  const owners = new Map<string, Change[]>();
  for (const change of run.flatMap(({ items }) => items.flatMap(changeOf)))
    owners.set(change.owner, [...(owners.get(change.owner) ?? []), change]);
  const unsafe = [...owners].filter(([, changes]) => !isSafe(changes));
  if (!unsafe.length) return [...run];
  const replaced = new Set(unsafe.flatMap(([, changes]) => changes.map(({ item }) => item)));
  return [
    head(unsafe.map(([owner, changes]) => replacement(owner, changes))),
    ...run
      .map((each) => ({ ...each, items: each.items.filter((item) => !replaced.has(item)) }))
      .filter(({ items }) => items.length),
  ];
}

function mendActions(merge: Merge): Merge {
  const actions = [...new Set(merge.actions.map(({ on }) => on))].flatMap((on) =>
    mended(
      merge.actions.filter((action) => action.on === on),
      (items) => ({ kind: 'MergeAction', on, items }) as const,
    ),
  );
  return { ...merge, actions };
}

/**
 * An update that removes two properties of one entity, or one twice, makes FalkorDB 4.16 remove others, or corrupt its memory.
 * So wherever that may happen, the entity's properties are replaced as a whole, which it does rightly.
 */
export function mendUpdates(query: Query): Query {
  const clauses = runsOf(query.clauses, (a, b) => isUpdate(a) && isUpdate(b)).flatMap((run): Clause[] =>
    run.every(isUpdate)
      ? mended(run, (items) => ({ kind: 'Set', items }) as const)
      : run.map((clause) => (clause.kind === 'Merge' ? mendActions(clause) : clause)),
  );
  return { ...query, clauses };
}
