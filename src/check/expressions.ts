import { chainOf } from '../ast/chain.js';
import type { Expression, Raw, Reference } from '../ast/expressions.js';
import { isAggregate } from '../ast/functions.js';
import { failNesting, MAX_NESTING } from '../ast/nesting.js';
import { PRECEDENCE } from '../ast/operators.js';
import type { Pattern } from '../ast/patterns.js';
import type { AstNode } from '../ast/walk.js';
import { declarePattern } from './patterns.js';
import type { Purpose } from './patterns.js';
import { refuse } from './place.js';
import { innerScope, nameOf, use } from './scope.js';
import type { Scope } from './scope.js';

/**
 * Checks the variables and aggregates of an expression, or of any part of a clause that declares nothing.
 * `depth` counts the levels around it, and `aggregates` says whether one may stand here.
 */
export function checkNode(node: AstNode | undefined, scope: Scope, depth: number, aggregates = false): void {
  if (!node) return;
  if (depth > MAX_NESTING) failNesting();
  const next = depth + 1;
  switch (node.kind) {
    case 'Parameter':
    case 'Literal':
    case 'Label':
      return;
    case 'Variable':
    case 'Local':
      use(scope, nameOf(node));
      return;
    case 'Property':
      if (node.subject.kind === 'Variable') use(scope, node.subject.name, node.key);
      else checkNode(node.subject, scope, next, aggregates);
      return;
    case 'Binary': {
      const { left, right } = node;
      const level = PRECEDENCE[node.operator];
      if (isAtLevel(left, level) || isAtLevel(right, level)) {
        return checkNodes(chainOf(node).operands, scope, next, aggregates);
      }
      checkNode(left, scope, next, aggregates);
      return checkNode(right, scope, next, aggregates);
    }
    case 'CountAll':
      return checkAggregate('count', scope, aggregates);
    case 'FunctionCall': {
      const aggregate = isAggregate(node.name);
      if (aggregate) checkAggregate(node.name, scope, aggregates);
      // Cypher 25 lets ORDER BY aggregate over the earlier variables, and a function with a namespace may be an aggregate.
      if (scope.grouping && (aggregate || node.name.includes('.'))) scope = { ...scope, grouping: undefined };
      return checkNodes(node.args, scope, next, aggregates && !aggregate);
    }
    case 'Map':
      for (const entry of node.entries) checkNode(entry.value, scope, next, aggregates);
      return;
    case 'ListComprehension':
    case 'ListPredicate':
      checkNode(node.list, scope, next, aggregates);
      return checkNodes([node.where, 'map' in node ? node.map : undefined], binding(scope, node.variable), next);
    case 'Reduce':
      checkNodes([node.initial, node.list], scope, next, aggregates);
      return checkNodes([node.step, node.predicate], binding(scope, node.accumulator, node.variable), next);
    case 'PathLambda':
      return checkNode(node.body, binding(scope, node.relationship, node.node), depth);
    case 'PatternComprehension': {
      const inner = innerScope(scope);
      checkPatterns([node.pattern], inner, 'Match', next);
      return checkNodes([node.where, node.map], inner, next);
    }
    case 'PatternExpression':
      return checkPatterns([node.pattern], innerScope(scope), 'predicate', next);
    case 'Subquery': {
      const columns = scope.place.checkBody(node.body, node.form, next, scope, scope);
      if (node.form === 'COLLECT' && !columns?.open && columns?.names.size !== 1) {
        refuse(scope.place, 'INCOMPLETE_QUERY', 'A COLLECT subquery has no single column', 'return exactly one');
      }
      return;
    }
    case 'Raw':
      return checkRaw(node, scope, next);
    default: {
      const inside = node.kind === 'MapEntry' || node.kind === 'CaseBranch' ? depth : next;
      for (const child of Object.values(node)) {
        if (Array.isArray(child)) checkNodes(child, scope, inside, aggregates);
        else if (typeof child === 'object') checkNode(child, scope, inside, aggregates);
      }
    }
  }
}

export function checkNodes(
  nodes: readonly (AstNode | string | undefined)[],
  scope: Scope,
  depth: number,
  aggregates?: boolean,
): void {
  for (const node of nodes) if (typeof node === 'object') checkNode(node, scope, depth, aggregates);
}

/** Declares the variables of a clause's patterns, then checks the expressions inside them. */
export function checkPatterns(patterns: readonly Pattern[], scope: Scope, purpose: Purpose, depth: number): void {
  for (const pattern of patterns) declarePattern(pattern, scope, purpose, depth);
  for (const pattern of patterns) checkInside(pattern, scope, depth);
}

function checkInside(pattern: Pattern, scope: Scope, depth: number): void {
  for (const element of pattern.elements) {
    let inner = scope;
    if (element.kind === 'ParenthesizedPath') {
      if (element.quantifier) {
        // Inside the brackets, its variables are single nodes and relationships.
        inner = innerScope(scope);
        for (const part of element.pattern.elements) {
          if ('variable' in part && part.variable) inner.names.set(nameOf(part.variable), 'unknown');
        }
      }
      checkInside(element.pattern, inner, depth + 1);
    } else {
      checkNode(element.labels, scope, depth);
      checkNode(element.properties, scope, depth);
      if (element.kind === 'RelationshipPattern') {
        checkNode(element.search, scope, depth);
        if (element.quantifier && element.variable) inner = binding(scope, element.variable);
      }
    }
    checkNode(element.where, inner, depth);
  }
}

function isAtLevel(node: Expression, level: number): boolean {
  return node.kind === 'Binary' && PRECEDENCE[node.operator] === level;
}

function binding(scope: Scope, ...variables: Reference[]): Scope {
  const inner = innerScope(scope);
  for (const variable of variables) inner.names.set(nameOf(variable), 'unknown');
  return inner;
}

function checkAggregate(name: string, { place }: Scope, allowed: boolean): void {
  if (!allowed) {
    refuse(place, 'MISPLACED_AGGREGATE', `${name}() cannot stand here`, 'make it a column of an earlier WITH');
  }
  place.aggregates = true;
}

/** The text around the values may declare any name, and may put them anywhere, so only a stray `Local` is sure to be wrong. */
function checkRaw({ values }: Raw, scope: Scope, depth: number): void {
  const inner = innerScope(scope);
  inner.open = scope.place.raw = true;
  for (const value of values) {
    if (value.kind !== 'Pattern' && value.kind !== 'Query') checkNode(value, inner, depth, true);
    else if (value.kind === 'Pattern') {
      for (const part of value.elements) {
        if ('variable' in part && part.variable) inner.names.set(nameOf(part.variable), 'unknown');
      }
    }
  }
}
