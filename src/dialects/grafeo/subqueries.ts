import type { Match } from '../../ast/clauses.js';
import { binary, invoke, joined, match, not, path } from '../../ast/constructors.js';
import type { Expression, SubqueryExpression } from '../../ast/expressions.js';
import { sameTree } from '../../ast/walk.js';
import { local } from '../lowering/templates.js';

function asking(form: SubqueryExpression['form'], found: Match): Expression {
  return { kind: 'Subquery', form, body: { kind: 'Query', clauses: [found] } };
}

/** `COUNT { MATCH (a)-->(b) RETURN DISTINCT b }`, with no RETURN, which Grafeo does not take there. */
export function countingDistinct({ form, body }: SubqueryExpression): Expression | undefined {
  const [found, ending, further] = body.clauses;
  if (form !== 'COUNT' || found?.kind !== 'Match' || ending?.kind !== 'Return' || further) return undefined;
  const [pattern, another] = found.patterns;
  const [start, link, end, beyond] = pattern?.elements ?? [];
  if (found.optional || another || beyond || start?.kind !== 'NodePattern' || link?.kind !== 'RelationshipPattern')
    return undefined;
  const [item, second] = ending.items;
  const isPlain = ending.distinct && !ending.star && !ending.skip && !ending.limit && !second;
  if (!isPlain || end?.kind !== 'NodePattern' || !end.variable || !item || !sameTree(item.expression, end.variable))
    return undefined;

  const bare = { kind: 'NodePattern', variable: end.variable } as const;
  const isOneStep =
    !link.hops && !link.variable && !link.properties && start.variable && !start.labels && !start.properties;
  if (!isOneStep)
    return asking('COUNT', match(path(end), [asking('EXISTS', { ...found, patterns: [path(start, link, bare)] })]));
  // Of parallel relationships, only the one with the lowest id counts.
  const [own, other] = [local(), local()];
  const earlier = match(path(start, { ...link, variable: other }, bare), [
    binary(invoke('id', other), '<', invoke('id', own)),
  ]);
  const where = joined('AND', [found.where, not(asking('EXISTS', earlier))]);
  return asking('COUNT', { ...found, patterns: [path(start, { ...link, variable: own }, end)], where });
}
