// The server tests the conditions of neighbouring clauses in any order, so a user's may see a node before the view's
// filter does. An error then shows the node's data, as `date(n.secret)` would.
import { keyOf, type Name } from '../../../ast/bindings.js';
import { chainOf } from '../../../ast/chain.js';
import { binary, caseOf, invoke, isNull, joined, not } from '../../../ast/constructors.js';
import type { Binary, Expression, ListPredicate, Reduce, Reference } from '../../../ast/expressions.js';
import { isCallOf, isReference } from '../../../ast/guards.js';
import { failNesting, MAX_NESTING } from '../../../ast/nesting.js';
import { lookUp } from '../../../ast/scope.js';
import { holds, walkTree } from '../../../ast/walk.js';
import { itemOf, UNKNOWN, withItem, type Known, knownAs } from '../known.js';
import { every, seesEnds } from '../parts.js';
import type { Pass, Place, View } from '../view.js';

type Operators = readonly Binary['operator'][];

const LOGICAL: Operators = ['AND', 'OR', 'XOR'];
/** These take any two values. */
const COMPARISONS: Operators = ['=', '<>', '<', '<=', '>', '>=', 'STARTS WITH', 'ENDS WITH', 'CONTAINS'];
/** These fail on a right operand of the wrong type. */
const TYPED_COMPARISONS: Operators = ['IN', '=~'];

function cannotFail(node: Expression, depth = 0): boolean {
  if (depth > 8) return false;
  switch (node.kind) {
    case 'Parameter':
    case 'Literal':
    case 'Variable':
    case 'Local':
    case 'PatternExpression':
      return true;
    case 'Property':
      return isReference(node.subject);
    case 'List':
      return node.items.every((item) => cannotFail(item, depth + 1));
    case 'FunctionCall': {
      const { args } = node;
      // These fail on a property, and show it.
      if (isCallOf(node, 'id', 'elementid', 'labels', 'type', 'keys'))
        return args.every(({ kind }) => kind === 'Variable');
      return (
        isCallOf(node, 'coalesce', 'point.distance', 'point.withinbbox') &&
        args.every((each) => cannotFail(each, depth + 1))
      );
    }
    case 'Subquery':
      // The conditions of its MATCH are guarded by themselves.
      return node.body.clauses.length === 1 && node.body.clauses[0]?.kind === 'Match';
    default:
      return false;
  }
}

function isInView(variable: Reference, { is, labels }: Known, view: View): Expression | undefined {
  if (is === 'node') return view.sees(variable, labels);
  if (is === 'relationship') return seesEnds(view, variable);
  if (is === 'relationships') return every(variable, (each) => seesEnds(view, each));
  return every(is === 'path' ? invoke('nodes', variable) : variable, (each) => view.sees(each)!);
}

/** Null, and so no match, where a variable that it reads is out of view. */
function guarded(node: Expression, { scope, reading, rewriting }: Place): Expression {
  const tests = new Map<Name, Expression>();
  walkTree(node, (part) => {
    if (!isReference(part)) return;
    const known = lookUp(scope, keyOf(part))?.value;
    const test = known?.foundIn === reading ? isInView(part, known, rewriting.view) : undefined;
    if (test) tests.set(keyOf(part), binary(isNull(part), 'OR', test));
  });
  const test = joined('AND', [...tests.values()]);
  return test ? caseOf([[test, node]]) : node;
}

function guardValue(node: Expression, place: Place): Expression {
  return cannotFail(node) ? node : guarded(node, place);
}

/**
 * A condition on each node or relationship of a path that is being searched for, guarded item by item. The server then
 * still tests it at each step, which it would not do inside a CASE.
 */
function guardSteps(node: ListPredicate | Reduce, place: Place, depth: number): Expression | undefined {
  const { list } = node;
  const { scope, reading } = place;
  const source = isCallOf(list, 'nodes', 'relationships') ? list.args[0] : list;
  const isBeingFound = source?.kind === 'Variable' && knownAs(scope, source.name).foundIn === reading;
  const { is } = itemOf(list, scope);
  if (!isBeingFound || is === 'unknown') return undefined;
  const step = { ...place, scope: withItem(scope, node.variable, { is, foundIn: reading }) };
  if (node.kind === 'ListPredicate') return { ...node, where: guardCondition(node.where, step, depth) };
  if (!node.predicate) return undefined;
  const summing = { ...place, scope: withItem(step.scope, node.accumulator, UNKNOWN) };
  return {
    ...node,
    initial: guarded(node.initial, place),
    step: guarded(node.step, summing),
    predicate: guardCondition(node.predicate, summing, depth),
  };
}

/** It wraps operands, not whole comparisons, which an index may then still serve. */
function guardOperands(node: Binary, place: Place, depth: number): Expression {
  const { operator, left, right } = node;
  if (LOGICAL.includes(operator)) {
    const { operands } = chainOf(node);
    const safe = operands.map((each) => guardCondition(each, place, depth));
    return safe.every((each, at) => each === operands[at])
      ? node
      : safe.reduce((all, next) => binary(all, operator, next));
  }
  const needsType = TYPED_COMPARISONS.includes(operator);
  if (!needsType && !COMPARISONS.includes(operator)) return guarded(node, place);
  const safeLeft = guardValue(left, place);
  const safeRight = needsType && right.kind !== 'List' ? guarded(right, place) : guardValue(right, place);
  return safeLeft === left && safeRight === right ? node : binary(safeLeft, operator, safeRight);
}

/** A test of its labels cannot fail, or fails with no data to show. */
function isEntity(node: Expression, { scope }: Place): boolean {
  return node.kind === 'Variable' || (node.kind === 'Local' && lookUp(scope, node)?.value.is === 'node');
}

function guardCondition(node: Expression, place: Place, outerDepth: number): Expression {
  if (outerDepth > MAX_NESTING) failNesting();
  const depth = outerDepth + 1;
  switch (node.kind) {
    case 'Binary':
      return guardOperands(node, place, depth);
    case 'Unary':
      if (node.operator === 'NOT') return not(guardCondition(node.operand, place, depth));
      break;
    case 'ListPredicate':
    case 'Reduce':
      return guardSteps(node, place, depth) ?? guarded(node, place);
    case 'IsNull':
    case 'IsTyped':
      return { ...node, operand: guardValue(node.operand, place) };
    case 'HasLabels':
      if (isEntity(node.operand, place) && !holds(node.labels, ({ kind }) => kind === 'DynamicLabel')) return node;
      break;
    case 'PatternExpression':
    case 'Subquery':
      return guardValue(node, place);
    case 'FunctionCall': {
      const [first, fallback, third] = node.args;
      if (isCallOf(node, 'coalesce') && first && fallback?.kind === 'Literal' && !third) {
        return { ...node, args: [guardCondition(first, place, depth), fallback] };
      }
      if (isCallOf(node, 'point.withinbbox')) return guardValue(node, place);
    }
  }
  // Even a property fails as a condition, unless it is a boolean.
  return guarded(node, place);
}

/** Invariant: in a secret view, an expression that can fail is computed only for nodes in view. */
export const guardConditions: Pass = {
  condition: (condition, place) => (place.rewriting.view.isSecret ? guardCondition(condition, place, 0) : condition),
  value: (value, place) => (place.rewriting.view.isSecret ? guardValue(value, place) : value),
};
