// The query of `page`. It gives one row, so that the total is there when no item is.
import type { Clause } from '../../ast/clauses.js';
import { invoke, match, nodePattern, parameter, path, project, subquery, type Entry } from '../../ast/constructors.js';
import type { Variable } from '../../ast/expressions.js';
import type { Guard } from '../../builder/query/statement.js';
import type { SortKey } from '../input/cursor.js';
import type { Data } from '../input/encoder.js';
import { codecFor, writeCursor, type Side, type Value } from '../input/page-cursor.js';
import type { PageRequest } from '../input/page.js';
import { pastValues } from './cursor.js';
import { asMap, asOneValue, beyondFields, type Column } from './include.js';
import { returning, type Plan } from './plan.js';
import { collectingSurvivors } from './read-guards.js';

interface Fetched {
  readonly items: { readonly node: Data; readonly keys: Record<string, Value> }[];
  /** How many rows were read, with any that another client deleted meanwhile. */
  readonly fetched: number;
  readonly total?: number;
}

function reversed({ field, item }: SortKey): SortKey {
  return { field, item: { ...item, direction: item.direction === 'DESC' ? undefined : 'DESC' } };
}

/** The keys in the order of reading. A computed one gets a variable, so that it is worked out once for a row. */
function sortKeysOf({ call, keys, isBackwards }: PageRequest): { keys: SortKey[]; computed: Map<Variable, Entry> } {
  const computed = new Map<Variable, Entry>();
  const named = keys.map(({ field, item }): SortKey => {
    if (field) return { field, item };
    const result = call.name('sort');
    computed.set(result, [result.name, item.expression]);
    return { item: { ...item, expression: result } };
  });
  return { keys: isBackwards ? named.map(reversed) : named, computed };
}

function finish({ items: read, fetched, total }: Fetched, request: PageRequest): unknown {
  const { call, keys, order, limit, skip, from, isBackwards, hasTotal } = request;
  const rows = read.slice(0, limit);
  if (isBackwards) rows.reverse();
  const cursorAt = (side: Side): string | null => {
    const row = rows.at(side === 'after' ? -1 : 0);
    // An empty page ends where it began.
    if (!row) return from?.cursor ?? null;
    const values = keys.map((_, at) => row.keys[`key${at}`] ?? null);
    return writeCursor(order, side, values, call.place);
  };
  const hasMore = fetched > limit;
  const hasPassed = from !== undefined || skip !== undefined;
  return {
    items: rows.map(({ node }) => node),
    next: (isBackwards ? hasPassed : hasMore) ? cursorAt('after') : null,
    previous: (isBackwards ? hasMore : hasPassed) ? cursorAt('before') : null,
    ...(hasTotal && { total }),
  };
}

/** Leaves out an item that is deleted while it is being read. */
function pageGuard(found: Clause, collecting: Clause): Guard {
  return (ast, { readCommitted }) => {
    const [start, end] = [ast.clauses.indexOf(found), ast.clauses.indexOf(collecting) + 1];
    if (!readCommitted || start < 0 || end === 0) return undefined;
    const guarded = collectingSurvivors(ast.clauses.slice(start, end));
    return { ast: { ...ast, clauses: ast.clauses.toSpliced(start, end - start, ...guarded) } };
  };
}

export function page(request: PageRequest): Plan {
  const { call, listing, from, isBackwards, skip } = request;
  const { variable: node, name } = call;
  const { keys, computed } = sortKeysOf(request);
  const cursor =
    from && keys.map((key, at) => ({ ...key, stored: from.values[at], value: parameter(from.values[at]) }));
  const past = cursor && pastValues(cursor, from.side === (isBackwards ? 'after' : 'before'));
  const pattern = path(nodePattern(node, call.definition.labels));
  const found = match(pattern, past && computed.size === 0 ? [...listing.conditions, past] : listing.conditions);

  const paging = { orderBy: keys.map(({ item }) => item), skip, limit: parameter(BigInt(request.limit + 1)) };
  const kept = [node, ...computed.keys()];
  const more = beyondFields(listing);
  const values = keys.map((key, at): Column => [
    `key${at}`,
    key.item.expression,
    { codec: codecFor(key), origin: key.field?.shape.origin },
  ]);
  const [, item, shape] = asMap('', [asOneValue(listing, more.columns), asMap('keys', values)]);
  const [items, fetched, total] = [name('items'), name('fetched'), name('total')];
  const collecting = project('With', [
    [items.name, invoke('collect', item)],
    [fetched.name, { kind: 'CountAll' }],
  ]);

  const clauses: Clause[] = [found];
  if (computed.size > 0) clauses.push(project('With', [node, ...computed.values()], { where: past }));
  clauses.push(project('With', kept, paging), ...more.clauses);
  // Only the clause straight after an ORDER BY is sure to see that order.
  if (more.clauses.length > 0) clauses.push(project('With', [...kept, ...more.variables], { orderBy: paging.orderBy }));
  clauses.push(collecting);
  const columns: Column[] = [
    ['items', items, { item: shape }],
    ['fetched', fetched, undefined],
  ];
  if (request.hasTotal) {
    clauses.push(
      subquery([], [match(pattern, listing.conditions), project('Return', [[total.name, { kind: 'CountAll' }]])]),
    );
    columns.push(['total', total, undefined]);
  }
  const mapRow = (row: Data): unknown => finish(row as unknown as Fetched, request);
  const plan = returning(clauses, columns, { mapRow, guard: pageGuard(found, collecting) });
  return { ...plan, about: { subject: call, page: computed.size > 0 ? undefined : { ...paging, keys, cursor } } };
}
