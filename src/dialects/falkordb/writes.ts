import type { Clause, Delete, Merge } from '../../ast/clauses.js';
import { binary, caseOf, invoke, joined, literal, property } from '../../ast/constructors.js';
import type { Expression } from '../../ast/expressions.js';
import { constantOf } from '../lowering/expressions.js';
import type { Fresh } from './patterns.js';
import { unless } from './refusal.js';
import { backwards, filtered, keeping } from './rows.js';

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

/**
 * FalkorDB merges the rows from last to first, and hands them on in no order. It also trusts an index, which takes ' a' for
 * 'a'. `before` and `after` are the variables on each side, and `isSingle` says that at most one row comes.
 */
export function lowerMerge(
  clause: Merge,
  before: readonly string[],
  after: readonly string[],
  fresh: Fresh,
  isSingle: boolean,
): Clause[] {
  const assigned = new Set(
    clause.actions.flatMap(({ items }) =>
      items.map((item) => (item.target.kind === 'Property' ? item.target.key : item.kind)),
    ),
  );
  const differences = clause.pattern.elements.flatMap((element) => {
    if (element.kind === 'ParenthesizedPath' || !element.variable || element.properties?.kind !== 'Map') return [];
    return element.properties.entries
      .filter(({ key, value }) => !assigned.has(key) && !assigned.has('SetProperties') && isSteady(value))
      .map(({ key, value }) => binary(property(element.variable!, key), '<>', value));
  });
  const number = fresh('number');
  const carried = isSingle ? after : [...after, number.name];
  const gate = differences.length
    ? [filtered(carried, unless(joined('OR', differences)!, 'inexact match'), fresh)]
    : [];
  if (isSingle) return [clause, ...gate];
  const sorted = { ...keeping(carried, fresh), orderBy: [{ kind: 'SortItem', expression: number }] } as const;
  return [...backwards(before, number, fresh), clause, ...gate, sorted];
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
