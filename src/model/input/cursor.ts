import type { Clause, Match, Query, SortItem } from '../../ast/clauses.js';
import type { Expression, Variable } from '../../ast/expressions.js';
import { transformTree } from '../../ast/walk.js';
import { fail } from '../../errors.js';
import { DateParameter } from '../../values/driver-values.js';
import { exactInstantOf } from '../../values/temporal-storage.js';
import { valueIn } from './encoder.js';
import type { ModelField } from '../definition/field.js';
import { Issues } from './issues.js';
import { isRecord } from '../../builder/options.js';
import { exactComparison, plainComparison } from '../queries/sort-order.js';
import type { Comparison } from '../queries/sort-order.js';
import {
  binary,
  holds,
  invoke,
  isNull,
  joined,
  literal,
  match,
  namerBeside,
  parameter,
  project,
  property,
} from '../../ast/constructors.js';
import type { Entry } from '../../ast/constructors.js';

export interface SortKey {
  readonly item: SortItem;
  /** Absent for an expression from a callback. */
  readonly field?: ModelField;
}

/** One sort key, with the value that the cursor's row has for it. */
interface Mark {
  readonly item: SortItem;
  readonly field: ModelField;
  /** Ready to send, or null. */
  readonly stored: unknown;
  readonly value: Expression;
}

/** Where the page before ended. */
export interface Cursor {
  readonly marks: readonly Mark[];
  /** Keeps the rows after it. */
  readonly condition: Expression;
}

/** `a > $a OR a = $a AND b > $b`, and so on. Null sorts last when ascending, and first when descending. */
function after(marks: readonly Mark[], compare: (mark: Mark) => Comparison): Expression {
  const ties: Expression[] = [];
  const alternatives = marks.flatMap((mark) => {
    const { expression, direction } = mark.item;
    const { greater, less, same } =
      mark.stored === null
        ? { greater: undefined, less: isNull(expression, true), same: isNull(expression) }
        : compare(mark);
    const orNull = mark.stored === null || mark.field.required ? [] : [isNull(expression)];
    const next = direction === 'DESC' ? less : joined('OR', [...(greater ? [greater] : []), ...orNull]);
    const alternative = next ? [joined('AND', [...ties, next])!] : [];
    ties.push(same);
    return alternative;
  });
  return joined('OR', alternatives) ?? literal(false);
}

export function readCursor(keys: readonly SortKey[], row: unknown, place: string): Cursor {
  if (!isRecord(row)) fail('INVALID_PAGING', `The option after of ${place} must be the last row of the page before.`);
  const issues = new Issues(place);
  const marks = keys.map(({ field, item }): Mark => {
    if (!field?.spec.storage.ordered) {
      fail(
        'INVALID_PAGING',
        `${place} cannot page after a row by ${field ? `\`${field.name}\`, which has no \`<\`` : 'a callback'}. Order by other fields, or use skip.`,
      );
    }
    const given = valueIn(row, field);
    let stored: unknown = null;
    try {
      if (given !== undefined && given !== null) stored = field.spec.storage.write(given);
      else if (given === undefined || field.required)
        issues.add(field.name, 'is needed in `after`, since the page is ordered by it');
    } catch (error) {
      issues.addError(field.name, error);
    }
    if (stored instanceof DateParameter) stored = exactInstantOf(given) ?? stored;
    return { field, item, stored, value: parameter(stored) };
  });
  issues.throwIfAny();
  return { marks, condition: after(marks, ({ item, value }) => plainComparison(item.expression, value)) };
}

/** Gives the query with its cursor made exact. Where `doubt.test` holds in a row, the cursor fits several rows. */
export type CursorGuard = (ast: Query) => { ast: Query; doubt?: { test: Expression; refuse(): never } } | undefined;

interface Listing {
  /** Where the sort keys may repeat, the conditions that pick the rows which are paged. */
  readonly among?: readonly Expression[] | undefined;
  readonly identity: readonly ModelField[];
  readonly place: string;
}

function exactly({ item, stored, value }: Mark): Comparison {
  return exactComparison(item.expression, value, stored);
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

function failAmbiguous({ place, among }: Listing): never {
  const cure = among
    ? 'Its key repeats between pairs of nodes: give both ends, order by a unique property too, or use skip'
    : "A Date is too coarse for the stored key: declare it t.datetime('iso')";
  fail('INVALID_PAGING', `${place} cannot page after this row, since several rows have its sort values. ${cure}.`);
}

/**
 * The printed condition is right for the values that models write themselves. For any others, the cursor's row is found
 * again: it has the exact value of each `Date`, and a twin shows that the sort keys do not identify it.
 */
export function cursorGuard({ marks, condition }: Cursor, listing: Listing): CursorGuard {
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
    const twins = among || [...coarse.keys()].some(({ field }) => identity.includes(field)) ? name('twins') : undefined;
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

function keeping(clause: Clause, kept: Variable): Clause {
  if (clause.kind !== 'With') return clause;
  return { ...clause, items: [...clause.items, { kind: 'ProjectionItem', name: kept.name, expression: kept }] };
}
