import { invoke, joined, path } from '../../../ast/constructors.js';
import type { Expression } from '../../../ast/expressions.js';
import type * as P from '../../../ast/patterns.js';
import { holds } from '../../../ast/walk.js';
import { fail } from '../../../errors.js';
import { every, newHelper, seesEnds, isLong } from '../parts.js';
import type { ElementPlace, Pass, Rewriting, View } from '../view.js';
import { inView } from './filter-nodes.js';

const ANONYMOUS: P.NodePattern = { kind: 'NodePattern' };

/** `-[r]->{1,3}` as `(()-[r]->(inView)){1,3}`. */
function asQuantifiedPath(link: P.RelationshipPattern, quantifier: P.Range, where: ElementPlace): P.ParenthesizedPath {
  const step = { ...link, hops: undefined, quantifier: undefined };
  const end = inView(ANONYMOUS, { ...where, filtersInline: true });
  return { kind: 'ParenthesizedPath', pattern: path(ANONYMOUS, step, end), quantifier };
}

/** For one of several steps of a path. The server tests a condition on its relationships as it goes. */
function withTestOfEachStep(link: P.RelationshipPattern, { matching }: ElementPlace): P.RelationshipPattern {
  const { view } = matching.place.rewriting;
  const steps = link.variable ?? newHelper(matching.place);
  const far = link.direction === 'out' ? 'endNode' : 'startNode';
  const test = (step: Expression): Expression =>
    link.direction === 'both' ? seesEnds(view, step) : view.sees(invoke(far, step))!;
  matching.conditions.push(every(steps, test));
  return { ...link, variable: steps };
}

/** For Memgraph's searches, which take a filter of their own. */
function withSearchFilter(link: P.RelationshipPattern, search: P.PathSearch, view: View): P.RelationshipPattern {
  const {
    relationship = { kind: 'Local' },
    node = { kind: 'Local' },
    body,
  }: Partial<P.PathLambda> = search.filter ?? {};
  const filter: P.PathLambda = {
    kind: 'PathLambda',
    relationship,
    node,
    body: joined('AND', [view.sees(node), body])!,
  };
  return { ...link, search: { ...search, filter } };
}

/** Some databases test a path only once they have found all of it. */
function refuseLateFilter(hops: P.Range, { occasion: { dialect }, root }: Rewriting): void {
  if (dialect.features?.pathFilters !== false) return;
  if (holds(root, ({ kind }) => kind === 'Delete')) {
    fail(
      'UNSUPPORTED_FEATURE',
      `Under a plugin, ${dialect.name} could delete a path's nodes before it has tested them. Find them first.`,
    );
  }
  if (hops.max === undefined) {
    fail(
      'UNSUPPORTED_FEATURE',
      `Under a plugin, a path needs an upper bound on ${dialect.name}, which would follow it through every hidden node. Give it one.`,
    );
  }
}

/** Invariant: a relationship of variable length passes only through nodes in view, which the server tests as it goes. */
export const filterPaths: Pass = {
  relationship(link, where) {
    const { hops, quantifier, search } = link;
    const { rewriting } = where.matching.place;
    if (search) return withSearchFilter(link, search, rewriting.view);
    if (hops && where.filtersInline)
      return asQuantifiedPath(link, quantifier ?? { ...hops, min: hops.min ?? 1 }, where);
    if (!isLong(hops ?? quantifier)) return link;
    if (quantifier) return asQuantifiedPath(link, quantifier, where);
    if (!hops) return link;

    refuseLateFilter(hops, rewriting);
    if (where.pattern.elements.length > 3 || where.isInBrackets) return withTestOfEachStep(link, where);
    // A shortest path is then the shortest that passes.
    const nodes = invoke('nodes', where.pathVariable());
    where.matching.conditions.push(every(nodes, (node) => rewriting.view.sees(node)!));
    return link;
  },
};
