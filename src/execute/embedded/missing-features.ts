import type { Match } from '../../ast/clauses.js';
import type { Expression, Variable } from '../../ast/expressions.js';
import { walkTree } from '../../ast/walk.js';
import type { AstNode } from '../../ast/walk.js';

function filtersShortestPath({ patterns, where }: Match): boolean {
  const searched = patterns
    .filter(({ selector }) => selector)
    .flatMap(({ variable, elements }) => [
      variable,
      ...elements.map(
        (element) => element.kind === 'RelationshipPattern' && (element.variable as Variable | undefined)?.name,
      ),
    ]);
  let found = false;
  if (where) walkTree(where, (node) => void (found ||= node.kind === 'Variable' && searched.includes(node.name)));
  return found;
}

function isNegative(bound: Expression | undefined): boolean {
  if (bound?.kind === 'Unary') return bound.operator === '-';
  return (
    (bound?.kind === 'Parameter' || bound?.kind === 'Literal') && typeof bound.value === 'bigint' && bound.value < 0n
  );
}

/** What Grafeo 0.6 lacks. Its own error for most of these is a bare "Expected …". */
export function missingFeature(node: AstNode): string | false | undefined {
  switch (node.kind) {
    case 'Prefix':
      return node.plan;
    case 'Match':
      return filtersShortestPath(node) && 'a condition on a shortest path, which it would test after the search';
    case 'InTransactions':
      return 'CALL { … } IN TRANSACTIONS';
    case 'Subquery':
      return node.form === 'COLLECT' && 'COLLECT { … }';
    case 'Call':
    case 'CallProcedure':
      return node.optional && 'OPTIONAL CALL';
    case 'NodePattern':
      if (node.labels && /Or|Not|Any/.test(node.labels.kind)) return 'label expressions in a node pattern';
      return node.where && 'WHERE inside a pattern';
    case 'RelationshipPattern':
      return node.quantifier && 'quantified paths';
    case 'ParenthesizedPath':
      return 'quantified paths';
    case 'DynamicLabel':
      return 'dynamic labels and types';
    case 'Slice':
      return [node.from, node.to].some(isNegative) && 'a negative bound in a slice';
    case 'IsTyped':
      return 'type predicates';
    case 'Use':
    case 'Filter':
    case 'Let':
    case 'Next':
    case 'When':
    case 'Search':
      return node.kind.toUpperCase();
    default:
      return undefined;
  }
}
