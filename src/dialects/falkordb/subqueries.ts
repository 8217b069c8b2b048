// Inside an expression, FalkorDB lacks or garbles what reads the graph. So each such part becomes a CALL of its own.
import type { Clause } from '../../ast/clauses.js';
import { binary, invoke, literal, match, project, variable } from '../../ast/constructors.js';
import type { Expression, Variable } from '../../ast/expressions.js';
import { isElement, isKind } from '../../ast/guards.js';
import { lookUp, type Scope } from '../../ast/scope.js';
import { holds, type AstNode, type NodeOf } from '../../ast/walk.js';
import type { Fresh } from './patterns.js';
import { unsupported } from './refusal.js';

export type GraphRead = NodeOf<'Subquery' | 'PatternComprehension' | 'PatternExpression'>;

export function readsGraph(node: AstNode): node is GraphRead {
  return node.kind === 'PatternExpression' ? !node.pattern.selector : isKind(node, 'Subquery', 'PatternComprehension');
}

function isPlainPart(node: AstNode): boolean {
  if (isKind(node, 'LabelOr', 'LabelNot', 'AnyLabel', 'Map')) return false;
  // A fixed length would lose its labels, and use a relationship twice.
  if (node.kind === 'Range') return node.min === undefined || node.min !== node.max;
  if (node.kind === 'RelationshipPattern' && node.quantifier) return false;
  return node.kind !== 'ParenthesizedPath' && !(isElement(node) && node.where);
}

/** A condition that FalkorDB takes in a WHERE as it is: a plain pattern, or its absence. */
export function isPredicate(term: Expression): boolean {
  const test = term.kind === 'Unary' ? term.operand : term;
  if (test.kind !== 'PatternExpression' || test.pattern.elements.length !== 3) return false;
  return !holds(test.pattern, (node) => !isPlainPart(node));
}

function formOf(node: GraphRead): 'COUNT' | 'EXISTS' | 'COLLECT' {
  if (node.kind === 'Subquery') return node.form;
  return node.kind === 'PatternExpression' ? 'EXISTS' : 'COLLECT';
}

function clausesOf(node: GraphRead): readonly Clause[] {
  if (node.kind === 'Subquery') return node.body.clauses;
  return [match(node.pattern, node.kind === 'PatternComprehension' && node.where ? [node.where] : [])];
}

/** A body's own ending goes on to the aggregate. */
function asRows(clause: Clause): Clause[] {
  if (clause.kind === 'Finish') return [];
  return [clause.kind === 'Return' ? { ...clause, kind: 'With' } : clause];
}

interface Lifted {
  readonly clauses: Clause[];
  /** The one column of those clauses. */
  readonly result: Variable;
  /** What stands in the expression's place. */
  readonly value: Expression;
}

export function asSubquery(node: GraphRead, scope: Scope, fresh: Fresh): Lifted {
  const result = fresh('value');
  const item = fresh('item');
  const form = formOf(node);
  const clauses = clausesOf(node);
  const last = clauses.at(-1);
  const ending = last?.kind === 'Return' ? last : undefined;
  const returnsOuter = ending && (ending.star || ending.items.some(({ name }) => lookUp(scope, name)));
  if (last?.kind === 'Union' || (returnsOuter && form === 'COLLECT'))
    unsupported(`${form} { } of a union or of every variable`);

  const rows = clauses.flatMap(asRows);
  if (form !== 'COLLECT') {
    rows.push(project('Return', [[result.name, { kind: 'CountAll' }]]));
    return { clauses: rows, result, value: form === 'COUNT' ? result : binary(result, '>', literal(0n)) };
  }
  // `collect` would pass over a null, so each value travels in a list of its own.
  const collected = node.kind === 'PatternComprehension' ? node.map : variable(ending?.items[0]?.name ?? '');
  rows.push(project('With', [[item.name, { kind: 'List', items: [collected] }]]));
  rows.push(project('Return', [[result.name, invoke('collect', item)]]));
  const unwrapped: Expression = { kind: 'Index', subject: item, index: literal(0n) };
  return { clauses: rows, result, value: { kind: 'ListComprehension', variable: item, list: result, map: unwrapped } };
}
