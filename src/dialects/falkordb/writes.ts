import type { Clause, Delete, Merge } from '../../ast/clauses.js';
import { binary, caseOf, invoke, joined, literal, property, variable } from '../../ast/constructors.js';
import type { Expression } from '../../ast/expressions.js';
import type { RelationshipPattern } from '../../ast/patterns.js';
import { constantOf } from '../lowering/expressions.js';
import type { Fresh } from './patterns.js';
import { unless } from './refusal.js';
import { filtered, itemOf, keeping, numbered, placesIn } from './rows.js';
import { mendUpdates } from './updates.js';

const ofType = (value: Expression, test: '=' | '<>'): Expression =>
  caseOf([[binary(invoke('typeOf', value), test, literal('Node')), value]]);

/** FalkorDB's DELETE always detaches. So all else goes first, and a node that still has a relationship fails the statement. */
export function lowerDelete(
  clause: Delete,
  names: readonly string[],
  fresh: Fresh,
  isLink: (target: Expression) => boolean,
): Clause[] {
  const others = clause.targets.filter((target) => !isLink(target));
  if (clause.mode === 'DETACH' || !others.length)
    return [{ ...clause, mode: clause.mode === 'DETACH' ? clause.mode : undefined }];
  const [nodes, rest] = [others.map(() => fresh('node')), others.map(() => fresh('other'))];
  const degrees = nodes.map((node) =>
    binary(binary(invoke('indegree', node), '+', invoke('outdegree', node)), '>', literal(0n)),
  );
  const split = others.flatMap(
    (target, at) =>
      [
        [nodes[at]!.name, ofType(target, '=')],
        [rest[at]!.name, ofType(target, '<>')],
      ] as const,
  );
  const all = [...names, ...nodes.map(({ name }) => name)];
  return [
    keeping(names, fresh, ...split),
    { kind: 'Delete', targets: [...clause.targets.filter(isLink), ...rest] },
    filtered(all, unless(joined('OR', degrees)!, 'connected node'), fresh),
    { kind: 'Delete', targets: nodes },
  ];
}

/** FalkorDB trusts an index, which takes ' a' for 'a'. */
function inexactMatch({ pattern, actions }: Merge): Expression | undefined {
  const assigned = new Set(
    actions.flatMap(({ items }) =>
      items.map((item) => (item.target.kind === 'Property' ? item.target.key : item.kind)),
    ),
  );
  const differences = pattern.elements.flatMap((element) => {
    if (element.kind === 'ParenthesizedPath' || !element.variable || element.properties?.kind !== 'Map') return [];
    return element.properties.entries
      .filter(({ key, value }) => !assigned.has(key) && !assigned.has('SetProperties') && isSteady(value))
      .map(({ key, value }) => binary(property(element.variable!, key), '<>', value));
  });
  return joined('OR', differences);
}

/** What two rows have in common if they merge the same thing. */
function keysOf({ pattern: { elements } }: Merge, before: readonly string[]): Expression[] {
  const parts = elements.filter((element) => element.kind !== 'ParenthesizedPath');
  const ends = parts.flatMap(({ variable }) =>
    variable?.kind === 'Variable' && before.includes(variable.name) ? invoke('id', variable) : [],
  );
  const values = parts.flatMap(({ properties }) =>
    properties?.kind === 'Map' ? properties.entries.map(({ value }) => value) : [],
  );
  const isUndirected =
    parts.length === 3 && ends.length === 2 && (parts[1] as RelationshipPattern).direction === 'both';
  return [...(isUndirected ? [invoke('list.sort', { kind: 'List', items: ends })] : ends), ...values];
}

/**
 * Where several rows merge one new thing, FalkorDB takes the last for its creator, loses rows, or crashes. So only the first
 * of them goes through the MERGE, and then all go on in their order. `before` and `after` are the variables on each side, and
 * `isSingle` says that at most one row comes.
 */
export function lowerMerge(
  clause: Merge,
  before: readonly string[],
  after: readonly string[],
  fresh: Fresh,
  isSingle: boolean,
): Clause[] {
  const wrong = inexactMatch(clause);
  const gate = (names: readonly string[]): Clause[] =>
    wrong ? [filtered(names, unless(wrong, 'inexact match'), fresh)] : [];
  if (isSingle) return [clause, ...gate(after)];
  const [number, group, at] = [fresh('number'), fresh('group'), fresh('at')];
  const all = [...before, number.name];
  const made = after.filter((name) => !before.includes(name));
  const taken = (row: Expression): (readonly [string, Expression])[] =>
    all.map((name, place) => [name, itemOf(row, place)]);
  const keys = keysOf(clause, before).map((key) => [fresh('key').name, key] as const);
  const later = clause.actions.flatMap(({ on, items }): Clause[] => (on === 'MATCH' ? [{ kind: 'Set', items }] : []));
  // FOREACH would take the rows from last to first.
  const seen = [...after, at.name];
  const onMatch = [keeping(seen, fresh), filtered(seen, binary(at, '>', literal(0n)), fresh), ...later];
  return [
    ...numbered(before, number, fresh),
    keeping(
      [],
      fresh,
      ...keys,
      [fresh('key').name, literal(1n)],
      [group.name, invoke('collect', { kind: 'List', items: all.map(variable) })],
    ),
    keeping([group.name], fresh, ...taken(itemOf(group, 0))),
    clause,
    gate([...after, group.name])[0] ?? keeping([...after, group.name], fresh),
    { kind: 'Unwind', list: placesIn(group), variable: at.name },
    {
      ...keeping([...made, at.name], fresh, ...taken({ kind: 'Index', subject: group, index: at })),
      orderBy: [{ kind: 'SortItem', expression: invoke('abs', number) }],
    },
    ...(later.length
      ? [{ kind: 'Call', optional: false, body: mendUpdates({ kind: 'Query', clauses: onMatch }) } as const]
      : []),
  ];
}

/** Whether it gives the same value when it is worked out again. */
function isSteady(value: Expression): boolean {
  return (
    constantOf(value) !== undefined ||
    value.kind === 'Parameter' ||
    value.kind === 'Variable' ||
    (value.kind === 'Property' && isSteady(value.subject))
  );
}
