import { failNesting, MAX_NESTING } from '../ast/nesting.js';
import type { LabelExpression, NodePattern, Pattern, RelationshipPattern } from '../ast/patterns.js';
import { refuse } from './place.js';
import { declare, find, innerScope, nameOf, quote, refuseBound, use } from './scope.js';
import type { Kind, Scope } from './scope.js';

/** What is done with a pattern. A predicate may not declare variables. */
export type Purpose = 'Match' | 'Create' | 'Merge' | 'predicate';

/** Adds a pattern's variables to the scope. Its expressions are checked later, since they may read any of them. */
export function declarePattern(pattern: Pattern, scope: Scope, purpose: Purpose, depth: number): void {
  if (depth > MAX_NESTING) failNesting();
  const writes = purpose === 'Create' || purpose === 'Merge';
  if (writes && (pattern.selector || pattern.mode)) refusePattern(scope, 'A path selector or mode');
  for (const element of pattern.elements) {
    if (element.kind !== 'ParenthesizedPath') {
      if (writes) checkWritable(element, scope, purpose);
      if (purpose !== 'Create' && element.properties?.kind === 'Parameter') {
        refusePattern(scope, 'A parameter as the whole map of properties', 'pass a plain object');
      }
      declareElement(element, pattern, scope, purpose);
    } else if (!element.quantifier) declarePattern(element.pattern, scope, purpose, depth + 1);
    else if (writes) refusePattern(scope, 'A quantified path');
    else {
      // Outside the brackets, each of its variables is a list with an item for each repeat.
      const group = innerScope(scope);
      declarePattern(element.pattern, group, purpose, depth + 1);
      for (const name of group.names.keys()) declare(scope, name, 'list');
    }
  }
  if (pattern.variable !== undefined) declare(scope, pattern.variable, 'path');
}

function declareElement(
  element: NodePattern | RelationshipPattern,
  pattern: Pattern,
  scope: Scope,
  purpose: Purpose,
): void {
  const isNode = element.kind === 'NodePattern';
  if (!isNode && element.search?.total) declare(scope, element.search.total);
  if (!element.variable) return;
  const name = nameOf(element.variable);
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

function checkWritable(element: NodePattern | RelationshipPattern, scope: Scope, purpose: Purpose): void {
  const { labels } = element;
  if (element.where) refusePattern(scope, 'WHERE inside a pattern');
  if (element.kind === 'NodePattern') {
    const each = labels?.kind === 'LabelAnd' ? labels.operands : labels && [labels];
    // A parser may nest `(A&B)&C`.
    if (each?.some((label) => !isPlain(label) && label.kind !== 'LabelAnd'))
      refusePattern(scope, 'A label with |, !, % or $any');
  } else if (element.hops || element.quantifier || element.search) {
    refusePattern(scope, 'A relationship of variable length');
  } else if (element.variable && find(scope, nameOf(element.variable))) {
    // `declareElement` has the better message for this.
  } else if (!labels || !isPlain(labels)) {
    refusePattern(scope, 'A relationship without exactly one type', "give it one, as in .out('KNOWS', b)");
  } else if (element.direction === 'both' && purpose === 'Create') {
    refusePattern(scope, 'A relationship without a direction', 'use .out or .in');
  }
}

function refusePattern(scope: Scope, what: string, cure = 'remove it, or use MATCH'): never {
  refuse(scope.place, 'INVALID_PATTERN', `${what} is not allowed`, cure);
}
