import { chainOf } from '../ast/chain.js';
import type { Binary, Expression, Raw, Reference } from '../ast/expressions.js';
import { isAggregate } from '../ast/functions.js';
import { failNesting, MAX_NESTING } from '../ast/nesting.js';
import { PRECEDENCE } from '../ast/operators.js';
import type { Pattern } from '../ast/patterns.js';
import { declareIn } from '../ast/scope.js';
import { walkTree, type AstNode } from '../ast/walk.js';
import { addMatched, checkWritable, refusePattern } from './patterns.js';
import { refuse, type Place } from './place.js';
import { innerScope, nameOf, use, type Scope } from './scope.js';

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
    case 'Label':
      return;
    case 'Literal':
      if (node.vacant) scope.place.findings.vacant = node.vacant;
      return;
    case 'Variable':
      use(scope, node.name);
      return;
    case 'Local':
      use(scope, node);
      return;
    case 'Property': {
      const { subject } = node;
      if (subject.kind === 'Variable') use(scope, subject.name, node.key);
      else checkNode(subject, scope, next, aggregates);
      return;
    }
    case 'Binary': {
      const { left, right } = node;
      if (continues(left, node) || continues(right, node)) {
        return checkNodes(chainOf(node).operands, scope, next, aggregates);
      }
      checkNode(left, scope, next, aggregates);
      return checkNode(right, scope, next, aggregates);
    }
    case 'CountAll':
      return checkAggregate(node, 'count', scope, aggregates);
    case 'FunctionCall': {
      const aggregate = isAggregate(node.name);
      if (aggregate) checkAggregate(node, node.name, scope, aggregates);
      // Cypher 25 lets ORDER BY aggregate over the earlier variables, and a function with a namespace may be an aggregate.
      if (scope.grouping && (aggregate || node.name.includes('.'))) scope = { ...scope, grouping: undefined };
      return checkNodes(node.args, scope, next, aggregates && !aggregate);
    }
    case 'Map':
      if (node.vacant) scope.place.findings.vacant = node.vacant;
      for (const entry of node.entries) checkNode(entry.value, scope, next, aggregates);
      return;
    case 'SetProperty':
    case 'SetProperties':
      checkNode(node.target, scope, next);
      return checkNode(node.value, scope, next);
    default:
      checkRarer(node, scope, depth, aggregates);
  }
}

/** Apart from `checkNode`, whose every call would otherwise pay for this larger stack frame. */
function checkRarer(node: AstNode, scope: Scope, depth: number, aggregates: boolean): void {
  const next = depth + 1;
  switch (node.kind) {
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
      // The path's name hides any other variable, even one of its own nodes.
      const { variable, ...pattern } = node.pattern;
      if (variable) inner.names.set(variable, 'unknown');
      checkPattern(pattern, inner, 'Match', next);
      return checkNodes([node.where, node.map], inner, next);
    }
    case 'PatternExpression':
      return checkPattern(node.pattern, innerScope(scope), 'predicate', next);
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
      for (const key in node) {
        const child = node[key as keyof AstNode] as unknown as AstNode | AstNode[] | string | undefined;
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

/** Declares the variables of a pattern that stands in an expression, then checks it. */
function checkPattern(pattern: Pattern, scope: Scope, purpose: Place['purpose'], depth: number): void {
  scope.place.purpose = purpose;
  scope.place.group = undefined;
  checkInside(pattern, declareIn(pattern, scope, addMatched, true), purpose, depth);
}

/** Checks a pattern whose variables are declared. */
export function checkInside(pattern: Pattern, scope: Scope, purpose: Place['purpose'], depth: number): void {
  if (depth > MAX_NESTING) failNesting();
  if (purpose === 'Create' || purpose === 'Merge') checkWritable(pattern, scope, purpose);
  for (const element of pattern.elements) {
    // Inside what a quantifier repeats, each variable is one node or relationship, not the list that it is outside.
    const inner = element.kind !== 'NodePattern' && element.quantifier ? loosen(element, innerScope(scope)) : scope;
    if (element.kind === 'ParenthesizedPath') checkInside(element.pattern, inner, purpose, depth + 1);
    else {
      if (purpose !== 'Create' && element.properties?.kind === 'Parameter')
        refusePattern(scope, 'A parameter as the whole map of properties', 'pass a plain object');
      if (element.variable?.kind === 'Local') use(scope, element.variable);
      if (element.labels && element.labels.kind !== 'Label') checkNode(element.labels, inner, depth);
      if (element.properties) checkNode(element.properties, inner, depth);
      if (element.kind === 'RelationshipPattern' && element.search) checkNode(element.search, inner, depth);
    }
    if (element.where) checkNode(element.where, inner, depth);
  }
}

/** Adds the variables of the nodes and relationships in `part`, with no kind. */
function loosen(part: AstNode, scope: Scope): Scope {
  walkTree(part, (node) => {
    if (node.kind !== 'NodePattern' && node.kind !== 'RelationshipPattern') return true;
    if (node.variable) scope.names.set(nameOf(node.variable), 'unknown');
    return false;
  });
  return scope;
}

function continues(operand: Expression, { operator }: Binary): boolean {
  return operand.kind === 'Binary' && PRECEDENCE[operand.operator] === PRECEDENCE[operator];
}

function binding(scope: Scope, ...variables: Reference[]): Scope {
  const inner = innerScope(scope);
  for (const variable of variables) inner.names.set(nameOf(variable), 'unknown');
  return inner;
}

function checkAggregate(node: Expression, name: string, { place }: Scope, allowed: boolean): void {
  if (!allowed) {
    refuse(place, 'MISPLACED_AGGREGATE', `The aggregate ${name}() is misplaced`, 'make it a column of an earlier WITH');
  }
  place.aggregate = node;
}

/** The text around the values may declare any name and allow an aggregate, so only a stray `Local` is sure to be wrong. */
function checkRaw({ values }: Raw, scope: Scope, depth: number): void {
  const inner = innerScope(scope);
  inner.open = scope.place.raw = true;
  for (const value of values) {
    if (value.kind === 'Pattern' || value.kind === 'Query') loosen(value, inner);
    else checkNode(value, inner, depth, true);
  }
}
