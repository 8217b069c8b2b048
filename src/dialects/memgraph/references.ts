import type { Clause, Match, Projection } from '../../ast/clauses.js';
import { binary, invoke, joined, literal, variable } from '../../ast/constructors.js';
import type { Expression } from '../../ast/expressions.js';
import type { LabelExpression } from '../../ast/patterns.js';
import { nameOf } from '../../ast/declarations.js';
import { lookUp, type Scope, type Tracking } from '../../ast/scope.js';
import { aggregates, holds, transformTree } from '../../ast/walk.js';
import type { Printer } from '../../print/dialect.js';
import { byColumns } from '../lowering/projections.js';

// Uses of a variable that Neo4j takes and Memgraph refuses.

/** Whether a variable is one relationship. */
export const RELATIONSHIPS: Tracking<boolean> = {
  valueOf: (by, before) =>
    by.kind === 'ProjectionItem'
      ? by.expression.kind === 'Variable' && !!lookUp(before, by.expression.name)?.value
      : by.kind === 'RelationshipPattern' && !by.hops && !by.quantifier && !by.search,
  merge: (values) => values.every(Boolean),
};

function isOfType(link: Expression, labels: LabelExpression): Expression | undefined {
  if (labels.kind === 'Label') return binary(invoke('type', link), '=', literal(labels.name));
  const test = (part: LabelExpression): Expression =>
    isOfType(link, part) ?? { kind: 'HasLabels', operand: link, labels: part };
  if (labels.kind === 'LabelNot') return { kind: 'Unary', operator: 'NOT', operand: test(labels.operand) };
  return 'operands' in labels ? joined(labels.kind === 'LabelOr' ? 'OR' : 'AND', labels.operands.map(test)) : undefined;
}

/** `r:A` as `type(r) = 'A'`. */
export function withTypeTests<T extends Clause>(clause: T, before: Scope<boolean>, after: Scope<boolean>): T {
  if ('body' in clause || 'branches' in clause || !holds(clause, ({ kind }) => kind === 'HasLabels')) return clause;
  return transformTree(clause, (node) => {
    if (node.kind !== 'HasLabels' || node.operand.kind !== 'Variable') return undefined;
    const { name } = node.operand;
    return (lookUp(before, name) ?? lookUp(after, name))?.value ? isOfType(node.operand, node.labels) : undefined;
  }) as T;
}

/** A relationship that is bound already cannot stand in a pattern, so another one does, and must be the same. */
export function withoutBoundLinks(clause: Match, scope: Scope<boolean>): Match {
  const tests: Expression[] = [];
  const patterns = clause.patterns.map((pattern) => ({
    ...pattern,
    elements: pattern.elements.map((element) => {
      const name = element.kind === 'RelationshipPattern' && !element.hops ? nameOf(element.variable) : undefined;
      if (name === undefined || !lookUp(scope, name)) return element;
      const again = { kind: 'Local' } as const;
      tests.push(binary(again, '=', variable(name)));
      return { ...element, variable: again };
    }),
  }));
  return tests.length ? { ...clause, patterns, where: joined('AND', [...tests, clause.where]) } : clause;
}

/** After an aggregate, a sort key sees only the columns. */
export function sortedByColumns(clause: Projection, out: Printer): Projection {
  const { items, orderBy, star } = clause;
  if (!orderBy || !items.some(aggregates)) return clause;
  const isForeign = (node: Expression): boolean =>
    aggregates(node) ||
    (!star && holds(node, (part) => part.kind === 'Variable' && !items.some(({ name }) => name === part.name)));
  const keys = orderBy.map((key) => {
    if (!isForeign(key.expression)) return key;
    const expression = byColumns(key.expression, clause);
    if (aggregates(expression)) out.unsupported('ORDER BY an aggregate that is not a column', 'Return it too.');
    return { ...key, expression };
  });
  return { ...clause, orderBy: keys };
}
