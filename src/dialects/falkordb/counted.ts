import type { Projection, Query } from '../../ast/clauses.js';
import { binary, invoke, joined, literal, namerBeside, project, variable } from '../../ast/constructors.js';
import type { Expression } from '../../ast/expressions.js';
import { scopeAtEnd, variablesIn } from '../../ast/scope.js';
import { unless } from './refusal.js';
import { filtered, regrouped } from './rows.js';
import { isKind } from '../../ast/guards.js';

/** The query, which now fails, and so writes nothing, unless it has so many rows: before its RETURN, or else after it. */
export function counted(
  query: Query,
  { least, most, before }: { least: number; most: number; before: boolean },
): Query {
  const ending = query.clauses.at(-1) as Projection;
  const fresh = namerBeside(query);
  const returns = ending.kind === 'Return';
  if (isKind(ending, 'Union', 'When', 'RawClause', 'CallProcedure', 'Show')) return query;
  const counts =
    returns && !before
      ? [...query.clauses.slice(0, -1), { ...ending, kind: 'With' } as const]
      : query.clauses.filter((each) => each !== ending || !isKind(each, 'Return', 'Finish'));
  const scope = scopeAtEnd(counts);
  if (scope.open) return query;
  const names = [...variablesIn(scope).keys()];
  const gate = regrouped(names, fresh, (rows) => {
    const size: Expression = returns ? invoke('size', rows) : literal(0n);
    const limits = [
      unless(binary(size, '<', { kind: 'Parameter', value: BigInt(least) }), 'too few rows'),
      most < Infinity
        ? unless(binary(size, '>', { kind: 'Parameter', value: BigInt(most) }), 'too many rows')
        : undefined,
    ];
    return [[filtered([rows.name], joined('AND', limits)!, fresh)], rows];
  });
  const last = !returns
    ? ({ kind: 'Finish' } as const)
    : before
      ? ending
      : project('Return', (ending.star ? names.sort() : names).map(variable));
  return { ...query, clauses: [...counts, ...gate, last] };
}
