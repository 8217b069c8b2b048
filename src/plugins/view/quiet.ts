import { chainOf } from '../../ast/chain.js';
import { binary, caseOf, invoke, isNull, joined, not } from '../../ast/constructors.js';
import type { Expression, ListPredicate, Reduce, Reference } from '../../ast/expressions.js';
import { isCallOf, isReference } from '../../ast/guards.js';
import { failNesting, MAX_NESTING } from '../../ast/nesting.js';
import { holds, walkTree } from '../../ast/walk.js';
import { UNKNOWN, type Known, type Names } from './names.js';
import { every, seesEnds, type View } from './view.js';

// The server tests the conditions of neighbouring clauses in any order, so a user's may see a node before the view's
// filter does. An error then shows the node's data, as `date(n.secret)` would. So whatever can fail runs only in view.

const COMPARES = /^(?:[=<>]|[<>]=|<>|STARTS WITH|ENDS WITH|CONTAINS)$/;
const NEVER_FAILS = /^(?:id|elementId|labels|type|keys|coalesce|point\.distance|point\.withinBBox)$/i;

function isQuiet(node: Expression, depth = 0): boolean {
  if (depth > 8) return false;
  switch (node.kind) {
    case 'Parameter':
    case 'Literal':
    case 'Variable':
    case 'Local':
      return true;
    case 'Property':
      return isReference(node.subject);
    case 'List':
      return node.items.every((item) => isQuiet(item, depth + 1));
    case 'FunctionCall':
      // The first four fail on a property, and show it.
      return (
        NEVER_FAILS.test(node.name) &&
        node.args.every((each) => (/^[cp]/i.test(node.name) ? isQuiet(each, depth + 1) : each.kind === 'Variable'))
      );
    case 'PatternExpression':
      return true;
    case 'Subquery':
      // The conditions of its MATCH are made quiet by themselves.
      return node.body.clauses.length === 1 && node.body.clauses[0]!.kind === 'Match';
    default:
      return false;
  }
}

function inView(variable: Reference, { is, labels }: Known, view: View): Expression | undefined {
  if (is === 'node') return view.sees(variable, labels);
  if (is === 'relationship') return seesEnds(view, variable);
  if (is === 'relationships') return every(variable, (each) => seesEnds(view, each));
  return every(is === 'path' ? invoke('nodes', variable) : variable, (each) => view.sees(each)!);
}

/** Null, and so no match, where a variable that it reads is out of view. */
function onlyInView(node: Expression, names: Names, view: View): Expression {
  const tests = new Map<string | Reference, Expression | undefined>();
  walkTree(node, (part) => {
    if (!isReference(part)) return;
    const known = names.about(part);
    const test = known?.stretch === names.stretch ? inView(part, known, view) : undefined;
    if (test) tests.set(part.kind === 'Variable' ? part.name : part, binary(isNull(part), 'OR', test));
  });
  const test = joined('AND', [...tests.values()]);
  return test ? caseOf([[test, node]]) : node;
}

export function quietValue(node: Expression, names: Names, view: View): Expression {
  return !view.isSecret || isQuiet(node) ? node : onlyInView(node, names, view);
}

/**
 * A condition on each node or relationship of a path that is being searched for, made quiet item by item. The server then
 * still tests it at each step, which it would not do inside a CASE.
 */
function quietSteps(node: ListPredicate | Reduce, names: Names, view: View, depth: number): Expression | undefined {
  const { list } = node;
  const source = isCallOf(list, 'nodes', 'relationships') ? list.args[0] : list;
  const { is } = names.itemOf(list);
  if (source?.kind !== 'Variable' || names.get(source.name)?.stretch !== names.stretch || is === 'unknown')
    return undefined;
  const inner = names.withItem(node.variable, { is, stretch: names.stretch });
  if (node.kind === 'ListPredicate') return { ...node, where: quietCondition(node.where, inner, view, depth + 1) };
  if (!node.predicate) return undefined;
  const summing = inner.withItem(node.accumulator, UNKNOWN);
  return {
    ...node,
    initial: onlyInView(node.initial, names, view),
    step: onlyInView(node.step, summing, view),
    predicate: quietCondition(node.predicate, summing, view, depth + 1),
  };
}

/** It wraps operands, not whole comparisons, which an index may then still serve. */
export function quietCondition(node: Expression, names: Names, view: View, depth = 0): Expression {
  if (!view.isSecret) return node;
  if (depth > MAX_NESTING) failNesting();
  switch (node.kind) {
    case 'Binary': {
      const { operator, left, right } = node;
      if (operator === 'AND' || operator === 'OR' || operator === 'XOR') {
        const { operands } = chainOf(node);
        const quiet = operands.map((each) => quietCondition(each, names, view, depth + 1));
        return quiet.every((each, at) => each === operands[at])
          ? node
          : quiet.reduce((all, next) => binary(all, operator, next));
      }
      const needsType = operator === 'IN' || operator === '=~';
      if (!needsType && !COMPARES.test(operator)) break;
      const [a, b] = [
        quietValue(left, names, view),
        (needsType && right.kind !== 'List' ? onlyInView : quietValue)(right, names, view),
      ];
      return a === left && b === right ? node : binary(a, operator, b);
    }
    case 'Unary':
      if (node.operator === 'NOT') return not(quietCondition(node.operand, names, view, depth + 1));
      break;
    case 'ListPredicate':
    case 'Reduce':
      return quietSteps(node, names, view, depth) ?? onlyInView(node, names, view);
    case 'IsNull':
    case 'IsTyped':
      return { ...node, operand: quietValue(node.operand, names, view) };
    case 'HasLabels':
      if (node.operand.kind === 'Variable' && !holds(node.labels, ({ kind }) => kind === 'DynamicLabel')) return node;
      break;
    case 'PatternExpression':
    case 'Subquery':
      return quietValue(node, names, view);
    case 'FunctionCall':
      if (/^point\.withinBBox$/i.test(node.name)) return quietValue(node, names, view);
      if (/^coalesce$/i.test(node.name) && node.args.length === 2 && node.args[1]!.kind === 'Literal')
        return { ...node, args: [quietCondition(node.args[0]!, names, view, depth + 1), node.args[1]!] };
  }
  // Even a property fails as a condition, unless it is a boolean.
  return onlyInView(node, names, view);
}
