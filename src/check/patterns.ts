import type { LabelExpression, NodePattern, Pattern, RelationshipPattern } from '../ast/patterns.js';
import type { Add } from '../ast/declarations.js';
import { refuse, type Kind, type Place, type Position } from './place.js';
import { declare, find, inner, isOwn, put, quote, refuseBound, use } from './variables.js';

/** Adds a variable of a pattern, or the score of a search. Expressions are checked later, since they may read any. */
export const addMatched: Add<Position> = (at, name, by, pattern, group) => {
  if (group) {
    // Outside the brackets, each of its variables is a list with an item for each repeat.
    const { place } = at;
    if (place.group?.[0] !== group) place.group = [group, inner(at)];
    const [, inside] = place.group;
    const isNew = !isOwn(inside, name);
    addMatched(inside, name, by, pattern);
    if (isNew) declare(at, name, 'list');
  } else if (by.kind === 'NodePattern' || by.kind === 'RelationshipPattern') declareElement(at, name, by, pattern!);
  else declare(at, name, by.kind === 'Pattern' ? 'path' : 'unknown');
  return at;
};

function declareElement(
  at: Position,
  name: string,
  element: NodePattern | RelationshipPattern,
  pattern: Pattern,
): void {
  const { purpose } = at.place;
  const isNode = element.kind === 'NodePattern';
  const repeats = !isNode && (element.hops || element.quantifier || element.search);
  const link = repeats ? 'list' : 'relationship';
  const wanted: Kind = isNode ? 'node' : link;
  const known = element.bound || purpose === 'predicate' ? use(at, name, undefined, element.bound) : find(at, name);
  const writes = purpose === 'Create' || purpose === 'Merge';
  const isNew = writes && (!isNode || pattern.elements.length === 1);
  // In FOREACH, the servers let a new node or relationship hide an earlier variable.
  const hides = known && isNew && at.place.role === 'FOREACH';
  if (known && !hides) {
    if (known !== wanted && known !== 'unknown') {
      const problem = `Variable ${quote(name)} is a ${known}, but is used as a ${wanted}`;
      refuse(at.place, 'VARIABLE_KIND_CONFLICT', problem, 'give one of the two another name');
    }
    if (isNew || (writes && (element.labels || element.properties))) {
      refuseBound(at, name, 'give the new one another name, or change the existing one with SET');
    }
  }
  // `shortestPath` gives a list even for one hop.
  put(at, name, hides || (wanted === 'relationship' && pattern.selector) ? 'unknown' : wanted);
}

function isPlain(labels: LabelExpression): boolean {
  return labels.kind === 'Label' || (labels.kind === 'DynamicLabel' && !labels.any);
}

/** Refuses what CREATE and MERGE cannot make. */
export function checkWritable({ selector, mode, elements }: Pattern, at: Position, purpose: Place['purpose']): void {
  if (selector || mode) refusePattern(at, 'A path selector or mode');
  for (const element of elements) {
    if (element.kind !== 'ParenthesizedPath') checkWritableElement(element, at, purpose);
    else if (element.quantifier) refusePattern(at, 'A quantified path');
  }
}

function checkWritableElement(
  element: NodePattern | RelationshipPattern,
  at: Position,
  purpose: Place['purpose'],
): void {
  const { labels } = element;
  if (element.where) refusePattern(at, 'WHERE inside a pattern');
  if (element.kind === 'NodePattern') {
    const each = labels?.kind === 'LabelAnd' ? labels.operands : labels && [labels];
    // A parser may nest `(A&B)&C`.
    if (each?.some((label) => !isPlain(label) && label.kind !== 'LabelAnd'))
      refusePattern(at, 'A label with |, !, % or $any');
  } else if (element.hops || element.quantifier || element.search) {
    refusePattern(at, 'A relationship of variable length');
  } else if (!labels || !isPlain(labels)) {
    refusePattern(at, 'A relationship without exactly one type', "give it one, as in .out('KNOWS', b)");
  } else if (element.direction === 'both' && purpose === 'Create') {
    refusePattern(at, 'A relationship without a direction', 'use .out or .in');
  }
}

export function refusePattern(at: Position, what: string, cure = 'remove it, or use MATCH'): never {
  refuse(at.place, 'INVALID_PATTERN', `${what} is not allowed`, cure);
}
