import type { Clause, Match, Query } from '../../ast/clauses.js';
import {
  binary,
  invoke,
  isNull,
  joined,
  kept,
  literal,
  match,
  namerBeside,
  parameter,
  project,
  property,
  type Entry,
} from '../../ast/constructors.js';
import type { Expression, Variable } from '../../ast/expressions.js';
import { holds, transformTree } from '../../ast/walk.js';
import { fail } from '../../errors.js';
import { DateParameter } from '../../values/driver-values.js';
import type { ModelField } from '../definition/field.js';
import type { Cursor, Mark } from '../input/cursor.js';
import { exactComparison, plainComparison, type Comparison } from './sort-order.js';

/** `a > $a OR a = $a AND b > $b`, and so on. Null sorts last when ascending, and first when descending. */
function after(marks: readonly Mark[], compare: (mark: Mark) => Comparison, inclusive = false): Expression {
  const ties: Expression[] = [];
  const alternatives = marks.flatMap((mark) => {
    const { expression, direction } = mark.item;
    const { greater, less, same } =
      mark.stored === null
        ? { greater: undefined, less: isNull(expression, true), same: isNull(expression) }
        : compare(mark);
    const orNull = mark.stored === null || mark.field?.required ? [] : [isNull(expression)];
    const next = direction === 'DESC' ? less : joined('OR', [...(greater ? [greater] : []), ...orNull]);
    const alternative = next ? [joined('AND', [...ties, next])!] : [];
    ties.push(same);
    return alternative;
  });
  if (inclusive) alternatives.push(joined('AND', ties)!);
  return joined('OR', alternatives) ?? literal(false);
}

/** Keeps the rows after a cursor. */
export function pastCursor(marks: Cursor): Expression {
  return after(marks, ({ item, value }) => plainComparison(item.expression, value));
}

/** Gives the query with its cursor made exact. Where `doubt.test` holds in a row, the cursor fits several rows. */
export type CursorGuard = (ast: Query) => { ast: Query; doubt?: { test: Expression; refuse(): never } } | undefined;

interface Paged {
  /** Where the sort keys may repeat, the conditions that pick the rows which are paged. */
  readonly among?: readonly Expression[] | undefined;
  readonly identity: readonly ModelField[];
  readonly place: string;
}

function exactly({ item, stored, value }: Mark): Comparison {
  return exactComparison(item.expression, value, stored);
}

/** Keeps the rows after exact values, in the order of ORDER BY itself. With `inclusive`, also the row that has them. */
export function pastValues(marks: Cursor, inclusive: boolean): Expression {
  return after(marks, exactly, inclusive);
}

/** A `Date` stands for any stored value within its millisecond, in any zone. */
function fits(mark: Mark): Expression {
  const { item, stored } = mark;
  if (stored === null) return isNull(item.expression);
  if (!(stored instanceof DateParameter)) return exactly(mark).same;
  const [before, past] = [-1, 2].map((step) => parameter(new DateParameter(stored.getTime() + step)));
  return joined('AND', [
    // The range is for an index to seek by.
    binary(item.expression, '>', before!),
    binary(item.expression, '<', past!),
    binary(property(item.expression, 'epochMillis'), '=', parameter(BigInt(stored.getTime()))),
  ])!;
}

function failAmbiguous({ place, among }: Paged): never {
  const cure = among
    ? 'Its key repeats between pairs of nodes: give both ends, order by a unique property too, or use skip'
    : "A Date is too coarse for the stored key: declare it t.datetime('iso')";
  fail('INVALID_PAGING', `${place} cannot page after this row, since several rows have its sort values. ${cure}.`);
}

/**
 * The printed condition is right for the values that models write themselves. For any others, the cursor's row is found
 * again: it has the exact value of each `Date`, and a twin shows that the sort keys do not identify it.
 */
export function cursorGuard(marks: Cursor, condition: Expression, listing: Paged): CursorGuard {
  return (ast) => {
    const { among, identity } = listing;
    const at = ast.clauses.findIndex(
      (clause) => clause.kind === 'Match' && holds(clause, (node) => node === condition),
    );
    if (at < 0) return undefined;
    const found = ast.clauses[at] as Match;
    const name = namerBeside(ast);
    const coarse = new Map(marks.filter(({ stored }) => stored instanceof DateParameter).map((m) => [m, name('at')]));
    const exact = marks.map((mark) => ({ ...mark, value: coarse.get(mark) ?? mark.value }));
    const twins =
      among || [...coarse.keys()].some(({ field }) => field && identity.includes(field)) ? name('twins') : undefined;
    // Rows must come through for the doubt to be seen.
    const wanted = joined('OR', [after(exact, exactly), ...(twins ? [twins] : [])])!;
    const clauses = [...ast.clauses];
    clauses[at] = transformTree(found, (node) => (node === condition ? wanted : undefined)) as Clause;
    if (!twins && !coarse.size) return { ast: { ...ast, clauses } };

    const results = [...coarse].map(([{ item, value }, result]): Entry => [
      result.name,
      invoke('coalesce', invoke('head', invoke('collect', item.expression)), value),
    ]);
    if (twins) results.push([twins.name, binary({ kind: 'CountAll' }, '>', literal(1n))]);
    const body = [match(found.patterns[0]!, [...(among ?? []), ...marks.map(fits)]), project('Return', results)];
    const lookup: Clause = {
      kind: 'Call',
      optional: false,
      imports: at ? '*' : [],
      body: { kind: 'Query', clauses: body },
    };
    const passedOn = clauses.map((clause, index) => (twins && index > at ? keeping(clause, twins) : clause));
    passedOn.splice(at, 0, lookup);
    return {
      ast: { ...ast, clauses: passedOn },
      doubt: twins && { test: twins, refuse: () => failAmbiguous(listing) },
    };
  };
}

function keeping(clause: Clause, { name }: Variable): Clause {
  return clause.kind === 'With' && !clause.star ? { ...clause, items: [...clause.items, kept(name)] } : clause;
}
