import { chainOf } from '../../../ast/chain.js';
import { binary, invoke, match, project, variable } from '../../../ast/constructors.js';
import { declareIn } from '../../../ast/declarations.js';
import type { Expression, ListComprehension, ListPredicate, Reduce } from '../../../ast/expressions.js';
import { isCallOf } from '../../../ast/guards.js';
import type { Pattern } from '../../../ast/patterns.js';
import { seeing } from '../../../ast/scope.js';
import { childrenOf, withChildren, type AstNode } from '../../../ast/walk.js';
import { adding, UNKNOWN, withItem } from '../known.js';
import { body } from '../parts.js';
import type { Matching, Place, Rewriting } from '../view.js';
import { rewritePattern, whereOf } from './patterns.js';
import { deeper, distrusting, withScope } from './places.js';

function inspect(node: AstNode, rewriting: Rewriting): void {
  for (const pass of rewriting.passes) pass.inspect?.(node, rewriting);
}

/**
 * Whether a node holds a pattern or a subquery. If it does not, the passes have inspected all of it, and that is all that
 * most expressions cost, so the common kinds are spelt out.
 */
export function reachesGraph(root: AstNode, rewriting: Rewriting): boolean {
  const pending: AstNode[] = [];
  for (let node: AstNode | undefined = root; node;) {
    switch (node.kind) {
      case 'Variable':
      case 'Literal':
      case 'Label':
      case 'CountAll':
        break;
      case 'Parameter':
        if (node.name !== undefined) inspect(node, rewriting);
        break;
      case 'Property':
        node = node.subject;
        continue;
      case 'Binary':
        pending.push(node.left);
        node = node.right;
        continue;
      case 'ProjectionItem':
      case 'SortItem':
        node = node.expression;
        continue;
      case 'MapEntry':
        node = node.value;
        continue;
      case 'Map':
        for (const each of node.entries) pending.push(each.value);
        break;
      case 'Pattern':
      case 'Query':
        return true;
      case 'FunctionCall':
        inspect(node, rewriting);
        for (const each of node.args) pending.push(each);
        break;
      default:
        if (node.kind === 'Raw') inspect(node, rewriting);
        for (const each of childrenOf(node)) pending.push(each);
    }
    node = pending.pop();
  }
  return false;
}

function matchingOf(pattern: Pattern, place: Place): Matching {
  const declared = new Set<string>();
  const scope = declareIn(pattern, seeing(place.scope), adding('Match', place.reading, declared));
  return { place: { ...withScope(place, scope), declared, helpers: [] }, conditions: [] };
}

/** A pattern as a value can take no variable and no WHERE. Where it needs one, it becomes a subquery. */
function patternValue(given: Pattern, place: Place): Expression {
  const path = given.selector && place.rewriting.newVariable().name;
  const named = path ? { ...given, variable: path } : given;
  const matching = matchingOf(named, place);
  const pattern = rewritePattern(named, matching);
  const found = { ...match(pattern), where: whereOf(matching, undefined) };
  if (path) {
    const paths: Expression = {
      kind: 'Subquery',
      form: 'COLLECT',
      body: body(found, project('Return', [variable(path)])),
    };
    return given.selector?.form === 'shortestPath' ? invoke('head', paths) : paths;
  }
  if (!found.where && !matching.place.helpers.length) return { kind: 'PatternExpression', pattern };
  return { kind: 'Subquery', form: 'EXISTS', body: body(found), short: true };
}

function rewriteLoop(node: ListComprehension | ListPredicate | Reduce, place: Place): AstNode {
  let scope = withItem(place.scope, node.variable, UNKNOWN);
  const outside: AstNode[] = [node.list];
  if (node.kind === 'Reduce') {
    scope = withItem(scope, node.accumulator, UNKNOWN);
    outside.push(node.initial);
  }
  const placeOf = (child: AstNode): Place => (outside.includes(child) ? distrusting(place) : withScope(place, scope));
  const children = childrenOf(node).map((child) => rewritePart(child, placeOf(child)));
  return withChildren(node, children);
}

function descend(node: AstNode, place: Place): AstNode {
  switch (node.kind) {
    case 'Binary': {
      const { operands, operators } = chainOf(node);
      const rewritten = operands.map((each) => rewritePart(each, place));
      return rewritten.reduce((all, next, at) => binary(all, operators[at - 1]!, next));
    }
    case 'PatternExpression':
      return patternValue(node.pattern, place);
    case 'PatternComprehension': {
      const matching = matchingOf(node.pattern, place);
      const pattern = rewritePattern(node.pattern, matching);
      return { ...node, pattern, where: whereOf(matching, node.where), map: rewritePart(node.map, matching.place) };
    }
    case 'Query':
      return place.rewriting.subquery(node, place);
    case 'Pattern':
      return place.rewriting.view.limits.refuse(
        'a built pattern inside raw text',
        'Write the whole clause with the builder',
      );
    case 'FunctionCall': {
      const [argument, another] = node.args;
      if (!isCallOf(node, 'exists') || argument?.kind !== 'PatternExpression' || another) break;
      const value = patternValue(argument.pattern, place);
      return value.kind === 'PatternExpression' ? { ...node, args: [value] } : value;
    }
    case 'ListComprehension':
    case 'ListPredicate':
    case 'Reduce':
      return rewriteLoop(node, place);
  }
  return rewriteChildren(node, place);
}

/** Rewrites any node that is no clause. */
export function rewritePart<T extends AstNode>(node: T, place: Place): T {
  if (!reachesGraph(node, place.rewriting)) return node;
  inspect(node, place.rewriting);
  return descend(node, deeper(place)) as T;
}

/** Rewrites what a node holds, where that is no pattern and no body. */
export function rewriteChildren<T extends AstNode>(node: T, place: Place): T {
  if (!reachesGraph(node, place.rewriting)) return node;
  const children = childrenOf(node).map((child) => rewritePart(child, place));
  return withChildren(node, children) as T;
}
