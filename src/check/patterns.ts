import type { LabelExpression, NodePattern, Pattern, RelationshipPattern } from '../ast/patterns.js';
import type { Add } from '../ast/scope.js';
import { refuse, type Place } from './place.js';
import { declare, find, innerScope, quote, refuseBound, use, type Kind, type Scope } from './scope.js';

/** Adds a variable of a pattern, or the score of a search. Expressions are checked later, since they may read any. */
export const addMatched: Add<Scope> = (scope, name, by, pattern, group) => {
  if (group) {
    // Outside the brackets, each of its variables is a list with an item for each repeat.
    const { place } = scope;
    const [, inner] = place.group?.[0] === group ? place.group : (place.group = [group, innerScope(scope)]);
    const isNew = !inner.names.has(name);
    addMatched(inner, name, by, pattern);
    if (isNew) declare(scope, name, 'list');
  } else if (by.kind === 'NodePattern' || by.kind === 'RelationshipPattern') declareElement(scope, name, by, pattern!);
  else declare(scope, name, by.kind === 'Pattern' ? 'path' : 'unknown');
  return scope;
};

function declareElement(
  scope: Scope,
  name: string,
  element: NodePattern | RelationshipPattern,
  pattern: Pattern,
): void {
  const { purpose } = scope.place;
  const isNode = element.kind === 'NodePattern';
  const repeats = !isNode && (element.hops || element.quantifier || element.search);
  const wanted: Kind = isNode ? 'node' : repeats ? 'list' : 'relationship';
  const known =
    element.bound || purpose === 'predicate' ? use(scope, name, undefined, element.bound) : find(scope, name);
  const writes = purpose === 'Create' || purpose === 'Merge';
  const isNew = writes && (!isNode || pattern.elements.length === 1);
  // In FOREACH, the servers let a new node or relationship hide an earlier variable.
  const hides = known && isNew && scope.place.role === 'FOREACH';
  if (known && !hides) {
    if (known !== wanted && known !== 'unknown') {
      const problem = `Variable ${quote(name)} is a ${known}, but is used as a ${wanted}`;
      refuse(scope.place, 'VARIABLE_KIND_CONFLICT', problem, 'give one of the two another name');
    }
    if (isNew || (writes && (element.labels || element.properties))) {
      refuseBound(scope, name, 'give the new one another name, or change the existing one with SET');
    }
  }
  // `shortestPath` gives a list even for one hop.
  scope.names.set(name, hides || (wanted === 'relationship' && pattern.selector) ? 'unknown' : wanted);
}

function isPlain(labels: LabelExpression): boolean {
  return labels.kind === 'Label' || (labels.kind === 'DynamicLabel' && !labels.any);
}

/** Refuses what CREATE and MERGE cannot make. */
export function checkWritable({ selector, mode, elements }: Pattern, scope: Scope, purpose: Place['purpose']): void {
  if (selector || mode) refusePattern(scope, 'A path selector or mode');
  for (const element of elements) {
    if (element.kind !== 'ParenthesizedPath') checkWritableElement(element, scope, purpose);
    else if (element.quantifier) refusePattern(scope, 'A quantified path');
  }
}

function checkWritableElement(
  element: NodePattern | RelationshipPattern,
  scope: Scope,
  purpose: Place['purpose'],
): void {
  const { labels } = element;
  if (element.where) refusePattern(scope, 'WHERE inside a pattern');
  if (element.kind === 'NodePattern') {
    const each = labels?.kind === 'LabelAnd' ? labels.operands : labels && [labels];
    // A parser may nest `(A&B)&C`.
    if (each?.some((label) => !isPlain(label) && label.kind !== 'LabelAnd'))
      refusePattern(scope, 'A label with |, !, % or $any');
  } else if (element.hops || element.quantifier || element.search) {
    refusePattern(scope, 'A relationship of variable length');
  } else if (!labels || !isPlain(labels)) {
    refusePattern(scope, 'A relationship without exactly one type', "give it one, as in .out('KNOWS', b)");
  } else if (element.direction === 'both' && purpose === 'Create') {
    refusePattern(scope, 'A relationship without a direction', 'use .out or .in');
  }
}

export function refusePattern(scope: Scope, what: string, cure = 'remove it, or use MATCH'): never {
  refuse(scope.place, 'INVALID_PATTERN', `${what} is not allowed`, cure);
}
