import type { Clause, Delete, SetItem } from '../../ast/clauses.js';
import { caseOf, invoke, literal, map, not, onlyIf, path } from '../../ast/constructors.js';
import type { Expression, Variable } from '../../ast/expressions.js';
import type { DynamicLabel, Pattern } from '../../ast/patterns.js';
import { knownOf } from './known.js';
import { forEach, listWith, those } from './parts.js';
import type { Place } from './view.js';

/** The same value, of a type that the server does not know when it plans. It refuses `nodes(x)` for a known node. */
export function untyped(value: Expression): Expression {
  return invoke('head', listWith(value, literal(0n)));
}

export function isTyped(operand: Expression, type: string): Expression {
  return { kind: 'IsTyped', operand, negated: false, type };
}

/** The nodes and the relationships that DELETE takes a value for, as lists. One that has to be empty is absent. */
export function partsOf(target: Expression, { scope }: Place): { nodes?: Expression; relationships?: Expression } {
  const { is } = knownOf(target, scope);
  if (is === 'node') return { nodes: listWith(target) };
  if (is === 'relationship') return { relationships: listWith(target) };
  if (is === 'path') return { nodes: invoke('nodes', target), relationships: invoke('relationships', target) };
  const value = untyped(target);
  const [isPath, isLink] = [isTyped(value, 'PATH'), isTyped(value, 'RELATIONSHIP')];
  return {
    nodes: caseOf(
      [
        [isLink, listWith()],
        [isPath, invoke('nodes', value)],
      ],
      listWith(value),
    ),
    relationships: caseOf(
      [
        [isLink, listWith(value)],
        [isPath, invoke('relationships', value)],
      ],
      listWith(),
    ),
  };
}

/** A later view leaves these alone: they show nothing, and have to find what it hides too. */
export const UNLINKINGS = /* @__PURE__ */ new WeakSet<Clause>();

/** A relationship to a node out of view does not exist for the query, so it must not keep a node from being deleted. */
export function unlinking(node: Variable, { rewriting }: Place): Clause {
  const [link, other, each] = [rewriting.newVariable(), rewriting.newVariable(), rewriting.newVariable()];
  const around = (start: Variable, by?: Variable, end?: Variable): Pattern =>
    path(
      { kind: 'NodePattern', variable: start },
      { kind: 'RelationshipPattern', variable: by, direction: 'both' },
      { kind: 'NodePattern', variable: end },
    );
  // The query may have deleted the other end already. That end was in view, so its relationship has to stay and fail the
  // commit. Reading it can fail, and it looks like an empty node, except that the server finds no relationship from it.
  const isThere: Expression = { kind: 'PatternExpression', pattern: around(other) };
  const where = caseOf([[isThere, not(invoke('coalesce', rewriting.view.sees(other)!, literal(false)))]]);
  const clause = forEach(
    each,
    { kind: 'PatternComprehension', pattern: around(node, link, other), where, map: link },
    { kind: 'Delete', targets: [each] },
  );
  UNLINKINGS.add(clause);
  return clause;
}

export function deletingNode(node: Variable, mode: Delete['mode'], place: Place): Clause[] {
  return [...(mode === 'DETACH' ? [] : [unlinking(node, place)]), { kind: 'Delete', mode, targets: [node] }];
}

/** An item of ON CREATE or ON MATCH, where no FOREACH can stand, that writes only if `test` passes its target. */
export function conditional(item: SetItem, test: (target: Expression) => Expression): SetItem {
  if (item.kind === 'SetProperty')
    return { ...item, target: { ...item.target, subject: invoke('head', those(listWith(item.target.subject), test)) } };
  const when = (value: Expression, otherwise: Expression): Expression =>
    caseOf([[test(item.target), value]], otherwise);
  if (item.kind === 'SetProperties')
    return { ...item, value: when(item.value, item.operator === '=' ? item.target : map([])) };
  const labels = item.labels.map((each): DynamicLabel => ({
    kind: 'DynamicLabel',
    any: false,
    expression: when(each.kind === 'Label' ? literal([each.name]) : each.expression, literal([])),
  }));
  return { ...item, labels };
}

/** Writes each item of a list that passes a test. The list is computed once, since it could differ the second time. */
export function forThose(
  list: Expression,
  test: (item: Expression) => Expression,
  { rewriting }: Place,
  write: (item: Variable) => Clause[],
): Clause {
  const item = rewriting.newVariable();
  return forEach(item, list, onlyIf(test(item), rewriting.newVariable(), write(item)));
}
