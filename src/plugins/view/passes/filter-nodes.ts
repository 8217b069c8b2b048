import { joined, map, variable } from '../../../ast/constructors.js';
import { nameOf } from '../../../ast/declarations.js';
import type { Expression } from '../../../ast/expressions.js';
import type { NodePattern } from '../../../ast/patterns.js';
import { newHelper, withProperties, isLong } from '../parts.js';
import type { ElementPlace, Pass } from '../view.js';
import { knownAs } from '../known.js';

function testing(node: NodePattern, test: Expression | undefined, where: ElementPlace): NodePattern {
  if (where.filtersInline) return { ...node, where: joined('AND', [test, node.where]) };
  if (test) where.matching.conditions.push(test);
  return node;
}

/** The same node, which now matches only in view. An entry in its map is enough for some views, and needs no variable. */
export function inView(node: NodePattern, where: ElementPlace): NodePattern {
  const { place } = where.matching;
  const { view } = place.rewriting;
  const { entry } = view;
  const properties = node.properties?.kind === 'Map' ? node.properties : map([]);
  if (entry && !properties.entries.some(({ key }) => key === entry.key)) {
    return withProperties(node, { ...properties, entries: [entry, ...properties.entries] });
  }
  const { proof } = view;
  const isProven =
    place.rewriting.occasion.tuned &&
    properties.entries.some(({ key, value }) => key === proof?.key && value === proof.value);
  const isSureToBeInView = isProven || !view.sees(variable('n'), node.labels);
  if (isSureToBeInView) return node;
  const subject = node.variable ?? newHelper(place);
  return testing({ ...node, variable: subject }, view.sees(subject, node.labels), where);
}

/** A bare `()` at the end of one step of variable length. `filterPaths` tests it, so tuned text need not. */
function isTestedWithItsPath(
  node: NodePattern,
  { pattern, isInBrackets, filtersInline, matching }: ElementPlace,
): boolean {
  const [, link, end, further] = pattern.elements;
  const isBare = !node.variable && !node.labels && !node.properties && !node.where;
  if (!matching.place.rewriting.occasion.tuned || !isBare || node !== end || further) return false;
  return !isInBrackets && !filtersInline && link?.kind === 'RelationshipPattern' && !link.search && isLong(link.hops);
}

/**
 * Invariant: every node that a pattern shows is in view. Each is filtered where it first stands, so whatever a variable
 * holds is in view, and so are the ends of any relationship that it holds.
 */
export const filterNodes: Pass = {
  node(given, where) {
    const { rewriting, scope, declared, trustsScope, mayFollowDelete } = where.matching.place;
    const name = nameOf(given.variable);
    const isFirst = name === undefined || declared.delete(name);
    if (where.repeatsNode || isTestedWithItsPath(given, where)) return given;
    if (isFirst) return inView(given, where);

    const isBound = trustsScope && knownAs(scope, name).is === 'node';
    // With `bound`, the checks confirm that the variable is in scope.
    const node = isBound && !given.bound ? { ...given, bound: true } : given;
    if (mayFollowDelete) return testing(node, rewriting.view.survives?.(variable(name)), where);
    return isBound ? node : inView(node, where);
  },
};
