// A vector index knows nothing of a filter, so its best five hits may all fail it.
import type { Clause } from '../ast/clauses.js';
import { apart, binary, caseOf, invoke, joined, literal, map, project, property } from '../ast/constructors.js';
import type { Expression, Variable } from '../ast/expressions.js';

export interface Widening {
  /** The most hits to read. */
  readonly searchLimit: number;
  /** A variable that the query does not have. */
  fresh(): Variable;
}

/** What one search gives: a hit and its score, under variables of our own. */
export interface Hits {
  readonly hit: Variable;
  readonly score: Variable;
  readonly passes: Expression;
}

/** Reads 10 times the hits, then 100 times, then up to the bound, and stops as soon as enough of them pass. */
export function widening(
  { searchLimit, fresh }: Widening,
  count: Expression,
  { hit, score, passes }: Hits,
  search: (size: Expression) => Clause,
): Clause[] {
  const bound = literal(BigInt(searchLimit));
  const last = caseOf([[binary(count, '>', bound), count]], bound);
  const times = (factor: bigint): Expression => binary(count, '*', literal(factor));
  // The LIMIT of SEARCH may read no variable, so each try is a subquery of its own.
  const sizes = [
    ...[10n, 100n].map((factor) => caseOf([[binary(times(factor), '<', bound), times(factor)]], last)),
    last,
  ];
  const pair = map([
    ['hit', hit],
    ['score', score],
  ]);
  const results: [isEnough: Expression, found: Variable][] = [];
  const tries = sizes.map((size) => {
    const [found, read] = [fresh(), fresh()];
    const [isDone] = results.at(-1) ?? [];
    const gate: Clause[] = isDone
      ? [{ kind: 'Unwind', list: caseOf([[isDone, literal([])]], literal([1n])), variable: fresh().name }]
      : [];
    results.push([
      joined('OR', [binary(invoke('size', found), '>=', count), binary(read, '<', size), binary(size, '>=', bound)])!,
      found,
    ]);
    return apart(
      ...gate,
      search(size),
      project('With', [hit, score], { orderBy: [{ kind: 'SortItem', expression: score, direction: 'DESC' }] }),
      project('Return', [
        [found.name, invoke('collect', caseOf([[passes, pair]]))],
        [read.name, { kind: 'CountAll' }],
      ]),
    );
  });
  const each = fresh();
  return [
    ...tries,
    {
      kind: 'Unwind',
      list: { kind: 'Slice', subject: caseOf(results.slice(0, -1), results.at(-1)![1]), to: count },
      variable: each.name,
    },
    project('With', [
      [hit.name, property(each, 'hit')],
      [score.name, property(each, 'score')],
    ]),
  ];
}
