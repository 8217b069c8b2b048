import type { Clause, Query as QueryNode } from '../ast/clauses.js';
import { apart, binary, invoke, literal, project, variable } from '../ast/constructors.js';
import type { Expression, Variable } from '../ast/expressions.js';
import { toNode } from '../builder/expressions/operand.js';
import type { Operand } from '../builder/expressions/types.js';
import { nameFor, refuse } from '../builder/node.js';
import { readOptions } from '../builder/options.js';
import { fromAst } from '../builder/query/from-ast.js';
import { entityOf, shapeOfEntity } from '../builder/scope/entity.js';
import type { VectorValue } from '../values/graph.js';
import { returningAlone } from './filtered-search.js';
import {
  fulltextSearch,
  readCount,
  vectorSearch,
  type Chosen,
  type Filtering,
  type IndexName,
  type Search,
  type SearchOptions,
} from './search.js';
import { withModelOf } from './indexes.js';

interface Sources<Indexed = unknown> {
  readonly vector: {
    readonly index: IndexName<Indexed>;
    readonly value: Operand<readonly number[]> | Operand<VectorValue>;
  };
  /** In Lucene's syntax: pass what a user typed through `escapeLucene`. */
  readonly text: { readonly index: IndexName; readonly value: Operand<string> };
}

/** The usual constant of reciprocal rank fusion, which keeps one first place from outweighing all else. */
const DAMPING = 60;
/** The fewest hits to take from each index, so that one which both rank fairly well can rise. */
const CANDIDATES = 50;

const FOUND = /* @__PURE__ */ variable('_found');

/** A search's hits as a list, best first. */
function ranked(search: { readonly ast: QueryNode }, list: Variable): Clause {
  return apart(...search.ast.clauses, project('Return', [[list.name, invoke('collect', FOUND)]]));
}

/**
 * Starts a query with the best hits of a vector index and a full-text index together: ten, unless `limit` says otherwise.
 * A hit's score is the sum of 1 / (60 + its place) in each of the two rankings.
 *
 * @example
 * ```ts
 * hybridSearch({
 *   vector: { index: 'plots', value: [0.1, 0.9, 0] },
 *   text: { index: 'titles', value: 'matrix' },
 *   node: Movie,
 * }).return(({ node, score }) => ({ title: node.title, score }));
 * ```
 */
export function hybridSearch<const O extends Omit<SearchOptions, 'dialect'>, Model = true, Indexed = never>(
  options: Chosen<O> & Sources<Indexed> & Filtering<Model, Indexed>,
): Search<O, Indexed> {
  const allowed = ['vector', 'text', 'node', 'relationship', 'as', 'scoreAs', 'where', 'limit'] as const;
  const { vector, text, as, scoreAs = 'score', limit: given, ...own } = readOptions(options, allowed, 'hybridSearch');
  const [near, matching] = [vector, text].map((source) =>
    readOptions(
      source ?? refuse(source, 'hybridSearch', '`vector` and `text`, each with an index and a value'),
      ['index', 'value'],
      'hybridSearch',
    ),
  ) as [Sources['vector'], Sources['text']];
  const shared = withModelOf(near.index, own);
  const limit = readCount(given, 'limit', 1) ?? 10;
  const each = {
    ...shared,
    as: FOUND.name,
    scoreAs: '_own',
    limit: typeof limit === 'number' ? Math.max(limit, CANDIDATES) : limit,
  } as Pick<SearchOptions, 'as'>;
  const name = nameFor(as ?? (shared.relationship === undefined ? 'node' : 'relationship'), '`as`');
  const score = variable(nameFor(scoreAs, '`scoreAs`'));
  const [byVector, byText, hits, place] = ['_byVector', '_byText', '_hits', '_place'].map(variable) as [
    Variable,
    Variable,
    Variable,
    Variable,
  ];
  const hit: Expression = { kind: 'Index', subject: hits, index: place };
  const share = binary(literal(1), '/', binary(literal(BigInt(DAMPING + 1)), '+', place));
  const fused = apart(
    ranked(vectorSearch(near.index, near.value, each), byVector),
    ranked(fulltextSearch(matching.index, matching.value, each), byText),
    { kind: 'Unwind', list: { kind: 'List', items: [byVector, byText] }, variable: hits.name },
    {
      kind: 'Unwind',
      list: invoke('range', literal(0n), binary(invoke('size', hits), '-', literal(1n))),
      variable: place.name,
    },
    project(
      'With',
      [
        [FOUND.name, hit],
        ['_fused', invoke('sum', share)],
      ],
      {
        orderBy: [{ kind: 'SortItem', expression: variable('_fused'), direction: 'DESC' }],
        limit: toNode(limit),
      },
    ),
    project('Return', [
      [name, FOUND],
      [score.name, variable('_fused')],
    ]),
  );
  const entity = entityOf(shared.node ?? shared.relationship);
  const shapes = entity && new Map([[name, shapeOfEntity(entity)]]);
  return returningAlone(fromAst({ kind: 'Query', clauses: [fused] }, { shapes }), [name, score.name]);
}
