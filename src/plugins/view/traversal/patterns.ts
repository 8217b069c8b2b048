// Goes through the patterns that read. Their variables are in scope already.
import { joined, variable } from '../../../ast/constructors.js';
import { declareIn } from '../../../ast/declarations.js';
import type { Expression, MapEntry, Variable } from '../../../ast/expressions.js';
import { isShortestPathCall } from '../../../ast/guards.js';
import { failNesting, MAX_NESTING } from '../../../ast/nesting.js';
import type * as P from '../../../ast/patterns.js';
import { seeing, variablesIn, withVariables } from '../../../ast/scope.js';
import { transformTree } from '../../../ast/walk.js';
import { adding, withItem } from '../known.js';
import { newHelper } from '../parts.js';
import type { ElementPlace, Matching, Place } from '../view.js';
import { distrusting, rewriteCondition, rewriteValue, withScope } from './places.js';

/** The brackets that a pattern stands in. */
interface Brackets {
  readonly place: Place;
  readonly depth: number;
  readonly filtersInline: boolean;
  readonly followsNode: boolean;
}

function isConstant({ value }: MapEntry): boolean {
  return value.kind === 'Literal' || (value.kind === 'Parameter' && value.name === undefined);
}

/** Rewrites the expressions that a node or a relationship holds. */
function rewriteInside<E extends P.NodePattern | P.RelationshipPattern>(element: E, outer: Place): E {
  const { properties, where, labels } = element;
  if (properties && properties.kind !== 'Map') {
    return outer.rewriting.view.limits.refuse('a parameter as the map of a pattern that reads', 'List its keys');
  }
  const hasPlainLabel = !labels || labels.kind === 'Label';
  if (!where && hasPlainLabel && (!properties || properties.entries.every(isConstant))) return element;
  const place = distrusting(outer);
  const value = (node: Expression): Expression => rewriteValue(node, place);
  return {
    ...element,
    labels: hasPlainLabel
      ? labels
      : transformTree(labels, (node) =>
          node.kind === 'DynamicLabel' ? { ...node, expression: value(node.expression) } : undefined,
        ),
    properties: properties && {
      ...properties,
      entries: properties.entries.map((entry) => ({ ...entry, value: value(entry.value) })),
    },
    where: where && rewriteCondition(where, place),
  };
}

function rewriteSearch(search: P.PathSearch, place: Place): P.PathSearch {
  const lambda = (given: P.PathLambda | undefined): P.PathLambda | undefined =>
    given && { ...given, body: place.rewriting.part(given.body, distrusting(place)) };
  return { ...search, filter: lambda(search.filter), weight: lambda(search.weight) };
}

function rewriteNode(given: P.NodePattern, place: Place, where: ElementPlace): P.NodePattern {
  let node = rewriteInside(given, place);
  for (const pass of place.rewriting.passes) node = pass.node?.(node, where) ?? node;
  return node;
}

function rewriteRelationship(given: P.RelationshipPattern, place: Place, where: ElementPlace): P.PatternElement {
  // Inside its own brackets, a repeated relationship's variable is one relationship.
  const item = given.quantifier && given.variable;
  const inside = item
    ? withScope(place, withItem(place.scope, item, { is: 'relationship', foundIn: place.reading }))
    : place;
  let element: P.PatternElement = rewriteInside(given, inside);
  if (element.search) element = { ...element, search: rewriteSearch(element.search, place) };
  for (const pass of place.rewriting.passes) {
    if (element.kind === 'RelationshipPattern') element = pass.relationship?.(element, where) ?? element;
  }
  return element;
}

function rewriteGroup(group: P.ParenthesizedPath, matching: Matching, brackets: Brackets): P.ParenthesizedPath {
  let { place } = brackets;
  if (group.quantifier) {
    // Inside the brackets, each variable is one node or one relationship.
    const single = declareIn(group.pattern, {}, adding('Match', place.reading));
    place = withScope(place, withVariables(seeing(place.scope), variablesIn(single)));
  }
  const pattern = rewritePattern(group.pattern, matching, { ...brackets, place });
  return { ...group, pattern, where: group.where && rewriteCondition(group.where, distrusting(place)) };
}

export function rewritePattern(pattern: P.Pattern, matching: Matching, brackets?: Brackets): P.Pattern {
  const { place = matching.place, depth = 0 } = brackets ?? {};
  if (depth > MAX_NESTING) failNesting();
  const filtersInline = !!brackets?.filtersInline || (!!pattern.selector && !isShortestPathCall(pattern));
  let name = pattern.variable;
  const pathVariable = (): Variable => {
    name ??= newHelper(matching.place).name;
    return variable(name);
  };
  const elements = pattern.elements.map((element, at) => {
    if (element.kind === 'ParenthesizedPath') {
      return rewriteGroup(element, matching, {
        place,
        depth: depth + 1,
        filtersInline: filtersInline || !!element.quantifier,
        followsNode: pattern.elements[at - 1]?.kind === 'NodePattern',
      });
    }
    const repeatsNode = at === 0 && !!brackets?.followsNode && pattern.elements.length > 1;
    const where = { matching, pattern, isInBrackets: !!brackets, filtersInline, repeatsNode, pathVariable };
    return element.kind === 'NodePattern'
      ? rewriteNode(element, place, where)
      : rewriteRelationship(element, place, where);
  });
  return { kind: 'Pattern', variable: name, selector: pattern.selector, mode: pattern.mode, elements };
}

/** The WHERE for the patterns so far, with the user's own. */
export function whereOf({ conditions, place }: Matching, given: Expression | undefined): Expression | undefined {
  return joined('AND', [...conditions, given && rewriteCondition(given, place)]);
}
