import { chainOf } from '../../ast/chain.js';
import type { Query } from '../../ast/clauses.js';
import { binary, invoke, match, project, variable } from '../../ast/constructors.js';
import type { Expression } from '../../ast/expressions.js';
import type { Pattern } from '../../ast/patterns.js';
import { declareIn } from '../../ast/scope.js';
import { childrenOf, withChildren, type AstNode } from '../../ast/walk.js';
import { sameParameter } from '../../values/parameter.js';
import { Names, UNKNOWN } from './names.js';
import { Filtering } from './patterns.js';
import { body, type Pass } from './view.js';

/**
 * Refuses what the view cannot see into, and tells whether anything in a node reaches the graph. Most expressions do
 * not, and this is all that they cost, so the common kinds are spelt out.
 */
export function reachesGraph(root: AstNode, { view, occasion }: Pass): boolean {
  let pending: AstNode[] | undefined;
  for (let node: AstNode | undefined = root; node;) {
    switch (node.kind) {
      case 'Variable':
      case 'Literal':
      case 'Label':
      case 'CountAll':
        break;
      case 'Parameter':
        if (node.name === undefined || node.name !== view.reserved?.name) break;
        occasion.reusable = false;
        if (!sameParameter(node.value, view.reserved.value))
          view.limits.refuse(
            `another value for its parameter \`${node.name}\``,
            'Rename your parameter, and use one such plugin for each property',
          );
        break;
      case 'Property':
        node = node.subject;
        continue;
      case 'Binary':
        (pending ??= []).push(node.left);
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
        for (const each of node.entries) (pending ??= []).push(each.value);
        break;
      case 'Pattern':
      case 'Query':
        return true;
      case 'FunctionCall':
        view.limits.routine('function', node.name);
        for (const each of node.args) (pending ??= []).push(each);
        break;
      default:
        if (node.kind === 'Raw') view.limits.raw();
        for (const each of childrenOf(node)) (pending ??= []).push(each);
    }
    node = pending?.pop();
  }
  return false;
}

export interface Descending extends Pass {
  /** Rewrites any node that is no clause. */
  part<T extends AstNode>(node: T, names: Names): T;
  query(query: Query, names: Names): Query;
}

function filtered(pattern: Pattern, pass: Pass, outer: Names): [Pattern, Filtering, Names] {
  const [names, fresh] = [new Names(outer), new Set<string>()];
  declareIn(pattern, undefined, names.adder('Match', fresh));
  const filtering = new Filtering(pass, names, fresh);
  return [filtering.pattern(pattern), filtering, names];
}

/** A pattern as a value can take no variable and no WHERE. Where it needs one, it becomes a subquery. */
function patternValue(given: Pattern, pass: Pass, outer: Names): Expression {
  const named = given.selector ? { ...given, variable: pass.fresh().name } : given;
  const [pattern, filtering, names] = filtered(named, pass, outer);
  const found = { ...match(pattern), where: filtering.where(undefined) };
  if (given.selector) {
    const paths: Expression = {
      kind: 'Subquery',
      form: 'COLLECT',
      body: body(found, project('Return', [variable(named.variable!)])),
    };
    return given.selector.form === 'shortestPath' ? invoke('head', paths) : paths;
  }
  if (!found.where && !names.hasExtras) return { kind: 'PatternExpression', pattern };
  return { kind: 'Subquery', form: 'EXISTS', body: body(found), short: true };
}

/** Rewrites a node that reaches the graph. */
export function descend(node: AstNode, pass: Descending, names: Names): AstNode {
  switch (node.kind) {
    case 'Binary': {
      const { operands, operators } = chainOf(node);
      return operands
        .map((each) => pass.part(each, names))
        .reduce((all, next, at) => binary(all, operators[at - 1]!, next));
    }
    case 'PatternExpression':
      return patternValue(node.pattern, pass, names);
    case 'PatternComprehension': {
      const [pattern, filtering, inner] = filtered(node.pattern, pass, names);
      return { ...node, pattern, where: filtering.where(node.where), map: pass.part(node.map, inner) };
    }
    case 'Query':
      return pass.query(node, new Names(names));
    case 'Pattern':
      return pass.view.limits.refuse('a built pattern inside raw text', 'Write the whole clause with the builder');
    case 'FunctionCall':
      if (/^exists$/i.test(node.name) && node.args[0]?.kind === 'PatternExpression' && node.args.length === 1) {
        const value = patternValue(node.args[0].pattern, pass, names);
        return value.kind === 'PatternExpression' ? { ...node, args: [value] } : value;
      }
      break;
    case 'ListComprehension':
    case 'ListPredicate':
    case 'Reduce': {
      const inner = new Names(names);
      for (const each of [node.variable, node.kind === 'Reduce' ? node.accumulator : undefined])
        if (each?.kind === 'Variable') inner.own.set(each.name, UNKNOWN);
      const isOutside = (child: AstNode): boolean =>
        child === node.list || (node.kind === 'Reduce' && child === node.initial);
      return withChildren(
        node,
        childrenOf(node).map((child) =>
          isOutside(child) ? pass.unsure(() => pass.part(child, names)) : pass.part(child, inner),
        ),
      );
    }
  }
  return withChildren(
    node,
    childrenOf(node).map((child) => pass.part(child, names)),
  );
}
