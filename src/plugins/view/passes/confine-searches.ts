import type { CallProcedure, Clause, Match, Search } from '../../../ast/clauses.js';
import {
  apart,
  joined,
  map,
  match,
  nodePattern,
  path,
  project,
  property,
  variable,
  type Entry,
} from '../../../ast/constructors.js';
import type { Expression } from '../../../ast/expressions.js';
import type { NodePattern } from '../../../ast/patterns.js';
import { nameOf } from '../../../ast/declarations.js';
import { transformTree, type AstNode } from '../../../ast/walk.js';
import { fail } from '../../../errors.js';
import { widening, type Hits, type Widening } from '../../../schema/widening.js';
import { isObject } from '../../../values/driver-values.js';
import { constantIn } from '../../limits.js';
import { seesEnds } from '../parts.js';
import type { ClausePlace, Pass, Place } from '../view.js';
import { knownAs } from '../known.js';

interface IndexSearch {
  readonly type: 'fulltext' | 'vector';
  /** What the procedure yields beside `score`. */
  readonly field: 'node' | 'relationship';
}

const PROCEDURES = new Map<string, IndexSearch>([
  ['db.index.fulltext.queryNodes', { type: 'fulltext', field: 'node' }],
  ['db.index.fulltext.queryRelationships', { type: 'fulltext', field: 'relationship' }],
  ['db.index.vector.queryNodes', { type: 'vector', field: 'node' }],
  ['db.index.vector.queryRelationships', { type: 'vector', field: 'relationship' }],
]);

export function searchOf(call: CallProcedure): IndexSearch | undefined {
  return call.args && PROCEDURES.get(call.name);
}

const limitsOf = ({ rewriting }: Place): Widening => ({
  searchLimit: rewriting.view.searchLimit,
  fresh: () => rewriting.newVariable(),
});

function hitsFor({ rewriting }: Place, isNode: boolean): Hits {
  const [hit, score] = [rewriting.newVariable(), rewriting.newVariable()];
  return { hit, score, passes: isNode ? rewriting.view.sees(hit)! : seesEnds(rewriting.view, hit) };
}

/** The entries of a full-text search's options. */
function optionsOf(given: Expression | undefined, { rewriting }: Place): Map<string, Expression> {
  if (!given) return new Map();
  if (given.kind === 'Map') return new Map(given.entries.map(({ key, value }) => [key, value]));
  const value = constantIn(given);
  if (!isObject(value))
    rewriting.view.limits.refuse('options of a full-text search that are computed at run time', 'Write them as a map');
  return new Map(Object.keys(value as object).map((key) => [key, property(given, key)]));
}

/** A call of an index's procedure as a subquery that gives the best hits in view. Its arguments are rewritten already. */
function callInView(call: CallProcedure, { type, field }: IndexSearch, place: ClausePlace): Clause[] {
  const hits = hitsFor(place, field === 'node');
  const search = (args: readonly Expression[], where?: Expression): Clause => ({
    kind: 'CallProcedure',
    optional: false,
    name: call.name,
    args,
    yields: [
      { kind: 'YieldItem', field, name: hits.hit.name },
      { kind: 'YieldItem', field: 'score', name: hits.score.name },
    ],
    where,
  });
  const [index, second, third, fourth] = call.args ?? [];
  if (!index || !second || (type === 'vector' && !third) || fourth)
    fail('INVALID_ARGUMENT', `${call.name} has the wrong number of arguments.`);
  let found: Clause[];
  if (type === 'vector') found = widening(limitsOf(place), second, hits, (size) => search([index, size, third!]));
  else {
    // Full-text hits come one by one, best first, so the page is cut after the filter.
    const options = optionsOf(third, place);
    const [skip, limit] = [options.get('skip'), options.get('limit')];
    const others = [...options].filter(([key]) => key !== 'skip' && key !== 'limit');
    found = [
      search([index, second, ...(others.length ? [map(others)] : [])], hits.passes),
      project('With', [hits.hit, hits.score], { skip, limit }),
    ];
  }
  const yields =
    typeof call.yields === 'object' ? call.yields : [field, 'score'].map((name) => ({ field: name, name }));
  const wrong = yields.find((item) => item.field !== field && item.field !== 'score');
  if (wrong) fail('INVALID_ARGUMENT', `${call.name} yields \`${field}\` and \`score\`, but no \`${wrong.field}\`.`);
  const columns = yields.map(({ name }) => variable(name));
  const named = project(
    'With',
    yields.map((item) => [item.name, item.field === field ? hits.hit : hits.score]),
    { where: call.where },
  );
  const subquery = { ...apart(...found, named, project('Return', columns)), optional: call.optional };
  return place.isLast ? [subquery, project('Return', columns)] : [subquery];
}

/** A MATCH with SEARCH, whose patterns are filtered already. */
function matchInView(clause: Match, search: Search, place: ClausePlace): Clause[] {
  const { view } = place.rewriting;
  const subject = variable(search.variable);
  const isNode = knownAs(place.scope, search.variable).is === 'node';
  const element = elementNamed(clause, search.variable);
  const test = isNode ? view.sees(subject, element?.labels) : seesEnds(view, subject);
  if (!test) return [clause];
  if (isNode && view.filtersIndexes)
    return [{ ...clause, search: { ...search, where: joined('AND', [test, search.where]) } }];
  if (clause.optional || !place.declared.has(search.variable))
    view.limits.refuse('SEARCH in OPTIONAL MATCH, or on a bound variable', 'Search in a MATCH of its own');

  const hits = hitsFor(place, isNode);
  const own = <T extends AstNode | undefined>(node: T): T =>
    (node &&
      transformTree(node, (each) =>
        each.kind === 'Variable' && each.name === search.variable ? hits.hit : undefined,
      )) as T;
  const blank: NodePattern = { kind: 'NodePattern' };
  const pattern = isNode
    ? path(nodePattern(hits.hit))
    : path(blank, { kind: 'RelationshipPattern', variable: hits.hit, direction: 'out' }, blank);
  const found = widening(limitsOf(place), search.limit, hits, (limit) => ({
    ...match(pattern),
    search: { ...search, variable: hits.hit.name, where: own(search.where), limit, score: hits.score.name },
  }));
  const columns: Entry[] = [
    [search.variable, hits.hit],
    ...(search.score === undefined ? [] : [[search.score, hits.score] as const]),
  ];
  return [apart(...found, project('Return', columns)), { ...clause, search: undefined }];
}

function elementNamed({ patterns }: Match, name: string): NodePattern | undefined {
  return patterns
    .flatMap(({ elements }) => elements)
    .find((each): each is NodePattern => each.kind === 'NodePattern' && nameOf(each.variable) === name);
}

/** Invariant: a search gives the best hits in view. An index knows nothing of the view, so its own best may all be hidden. */
export const confineSearches: Pass = {
  leaveClause(clause, place) {
    if (clause.kind === 'Match') return clause.search && { clauses: matchInView(clause, clause.search, place) };
    if (clause.kind !== 'CallProcedure') return undefined;
    const search = searchOf(clause);
    return search && { clauses: callInView(clause, search, place) };
  },
};
