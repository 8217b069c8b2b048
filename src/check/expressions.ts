import { keyOf } from '../ast/bindings.js';
import { chainOf } from '../ast/chain.js';
import type { Binary, Expression, Raw, Reference } from '../ast/expressions.js';
import { isAggregate } from '../ast/functions.js';
import { failNesting, MAX_NESTING } from '../ast/nesting.js';
import { PRECEDENCE } from '../ast/operators.js';
import type { Pattern } from '../ast/patterns.js';
import { declareIn } from '../ast/declarations.js';
import { walkTree, type AstNode } from '../ast/walk.js';
import { addMatched, checkWritable, refusePattern } from './patterns.js';
import { refuse, type Place, type Position } from './place.js';
import { inner, open, put, use } from './variables.js';

/**
 * Checks the variables and aggregates of an expression, or of any part of a clause that declares nothing.
 * `depth` counts the levels around it, and `aggregates` says whether one may stand here.
 */
export function checkNode(node: AstNode | undefined, at: Position, depth: number, aggregates = false): void {
  if (!node) return;
  if (depth > MAX_NESTING) failNesting();
  const next = depth + 1;
  switch (node.kind) {
    case 'Parameter':
    case 'Label':
      return;
    case 'Literal':
      if (node.vacant) at.place.findings.vacant = node.vacant;
      return;
    case 'Variable':
      use(at, node.name);
      return;
    case 'Local':
      use(at, node);
      return;
    case 'Property': {
      const { subject } = node;
      if (subject.kind === 'Variable') use(at, subject.name, node.key);
      else checkNode(subject, at, next, aggregates);
      return;
    }
    case 'Binary': {
      const { left, right } = node;
      if (continues(left, node) || continues(right, node)) {
        return checkNodes(chainOf(node).operands, at, next, aggregates);
      }
      checkNode(left, at, next, aggregates);
      return checkNode(right, at, next, aggregates);
    }
    case 'CountAll':
      return checkAggregate(node, 'count', at, aggregates);
    case 'FunctionCall': {
      const aggregate = isAggregate(node.name);
      if (aggregate) checkAggregate(node, node.name, at, aggregates);
      // Cypher 25 lets ORDER BY aggregate over the earlier variables, and a function with a namespace may be an aggregate.
      if (at.grouping && (aggregate || node.name.includes('.'))) at = { ...at, grouping: undefined };
      return checkNodes(node.args, at, next, aggregates && !aggregate);
    }
    case 'Map':
      if (node.vacant) at.place.findings.vacant = node.vacant;
      for (const entry of node.entries) checkNode(entry.value, at, next, aggregates);
      return;
    case 'SetProperty':
    case 'SetProperties':
      checkNode(node.target, at, next);
      return checkNode(node.value, at, next);
    default:
      checkRarer(node, at, depth, aggregates);
  }
}

/** Apart from `checkNode`, whose every call would otherwise pay for this larger stack frame. */
function checkRarer(node: AstNode, at: Position, depth: number, aggregates: boolean): void {
  const next = depth + 1;
  switch (node.kind) {
    case 'ListComprehension':
    case 'ListPredicate':
      checkNode(node.list, at, next, aggregates);
      return checkNodes([node.where, 'map' in node ? node.map : undefined], binding(at, node.variable), next);
    case 'Reduce':
      checkNodes([node.initial, node.list], at, next, aggregates);
      return checkNodes([node.step, node.predicate], binding(at, node.accumulator, node.variable), next);
    case 'PathLambda':
      return checkNode(node.body, binding(at, node.relationship, node.node), depth);
    case 'PatternComprehension': {
      const inside = inner(at);
      // The path's name hides any other variable, even one of its own nodes.
      const { variable, ...pattern } = node.pattern;
      if (variable) put(inside, variable);
      checkPattern(pattern, inside, 'Match', next);
      return checkNodes([node.where, node.map], inside, next);
    }
    case 'PatternExpression':
      return checkPattern(node.pattern, inner(at), 'predicate', next);
    case 'Subquery': {
      const end = at.place.checkBody(node.body, node.form, next, inner(at).scope, at);
      if (node.form === 'COLLECT' && (!end || (!end.open && end.columns!.size > 1))) {
        refuse(at.place, 'INCOMPLETE_QUERY', 'A COLLECT subquery has no single column', 'return exactly one');
      }
      return;
    }
    case 'Raw':
      return checkRaw(node, at, next);
    default: {
      const inside = node.kind === 'MapEntry' || node.kind === 'CaseBranch' ? depth : next;
      for (const key in node) {
        const child = node[key as keyof AstNode] as unknown as AstNode | AstNode[] | string | undefined;
        if (Array.isArray(child)) checkNodes(child, at, inside, aggregates);
        else if (typeof child === 'object') checkNode(child, at, inside, aggregates);
      }
    }
  }
}

export function checkNodes(
  nodes: readonly (AstNode | string | undefined)[],
  at: Position,
  depth: number,
  aggregates?: boolean,
): void {
  for (const node of nodes) if (typeof node === 'object') checkNode(node, at, depth, aggregates);
}

/** Declares the variables of a pattern that stands in an expression, then checks it. */
function checkPattern(pattern: Pattern, at: Position, purpose: Place['purpose'], depth: number): void {
  at.place.purpose = purpose;
  at.place.group = undefined;
  checkInside(pattern, declareIn(pattern, at, addMatched, true), purpose, depth);
}

/** Checks a pattern whose variables are declared. */
export function checkInside(pattern: Pattern, at: Position, purpose: Place['purpose'], depth: number): void {
  if (depth > MAX_NESTING) failNesting();
  if (purpose === 'Create' || purpose === 'Merge') checkWritable(pattern, at, purpose);
  for (const element of pattern.elements) {
    // Inside what a quantifier repeats, each variable is one node or relationship, not the list that it is outside.
    const inside = element.kind !== 'NodePattern' && element.quantifier ? loosen(element, inner(at)) : at;
    if (element.kind === 'ParenthesizedPath') checkInside(element.pattern, inside, purpose, depth + 1);
    else {
      if (purpose !== 'Create' && element.properties?.kind === 'Parameter')
        refusePattern(at, 'A parameter as the whole map of properties', 'pass a plain object');
      if (element.variable?.kind === 'Local') use(at, element.variable);
      if (element.labels && element.labels.kind !== 'Label') checkNode(element.labels, inside, depth);
      if (element.properties) checkNode(element.properties, inside, depth);
      if (element.kind === 'RelationshipPattern' && element.search) checkNode(element.search, inside, depth);
    }
    if (element.where) checkNode(element.where, inside, depth);
  }
}

/** Adds the variables of the nodes and relationships in `part`, with no kind. */
function loosen(part: AstNode, at: Position): Position {
  walkTree(part, (node) => {
    if (node.kind !== 'NodePattern' && node.kind !== 'RelationshipPattern') return true;
    if (node.variable) put(at, keyOf(node.variable));
    return false;
  });
  return at;
}

function continues(operand: Expression, { operator }: Binary): boolean {
  return operand.kind === 'Binary' && PRECEDENCE[operand.operator] === PRECEDENCE[operator];
}

function binding(at: Position, ...variables: Reference[]): Position {
  const inside = inner(at);
  for (const variable of variables) put(inside, keyOf(variable));
  return inside;
}

function checkAggregate(node: Expression, name: string, { place }: Position, allowed: boolean): void {
  if (!allowed) {
    refuse(place, 'MISPLACED_AGGREGATE', `The aggregate ${name}() is misplaced`, 'make it a column of an earlier WITH');
  }
  place.aggregate = node;
}

/** The text around the values may declare any name and allow an aggregate, so only a stray `Local` is sure to be wrong. */
function checkRaw({ values }: Raw, at: Position, depth: number): void {
  const inside = inner(at);
  open(inside);
  inside.loss = undefined;
  at.place.raw = true;
  for (const value of values) {
    if (value.kind === 'Pattern' || value.kind === 'Query') loosen(value, inside);
    else checkNode(value, inside, depth, true);
  }
}
