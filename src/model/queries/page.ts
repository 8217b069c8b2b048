// The query of `page`. It gives one row, so that the total is there when no item is.
import type { Clause } from '../../ast/clauses.js';
import { invoke, match, nodePattern, parameter, path, project, subquery } from '../../ast/constructors.js';
import type { Guard } from '../../builder/query/statement.js';
import type { SortKey } from '../input/cursor.js';
import type { Data } from '../input/encoder.js';
import { codecFor, writeCursor, type Side, type Value } from '../input/page-cursor.js';
import type { PageRequest } from '../input/page.js';
import { pastValues } from './cursor.js';
import { asMap, asOneValue, beyondFields, type Column } from './include.js';
import { returning, type Plan } from './plan.js';
import { collectingSurvivors } from './read-guards.js';
import { withNamedKeys } from './sort-keys.js';
import { readsRelated } from '../input/related.js';
import { over } from './writing.js';

const ALL = { kind: 'CountAll' } as const;

interface Fetched {
  readonly items: { readonly node: Data; readonly keys: Record<string, Value> }[];
  /** How many rows were read, with any that another client deleted meanwhile. */
  readonly fetched: number;
  readonly total?: number;
}

function reversed({ field, item }: SortKey): SortKey {
  return { field, item: { ...item, direction: item.direction === 'DESC' ? undefined : 'DESC' } };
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

/** Leaves out an item that is deleted while it is being read. `found` binds the node, and `loading` ends by collecting. */
function pageGuard(found: Clause, loading: readonly Clause[]): Guard {
  return (ast, { readCommitted }) => {
    if (!readCommitted) return undefined;
    const guarded = collectingSurvivors([found, ...loading]).slice(1);
    const swapped = (clauses: readonly Clause[]): Clause[] =>
      clauses.map((clause) => {
        if (loading.includes(clause)) return guarded[loading.indexOf(clause)]!;
        return clause.kind === 'Call'
          ? { ...clause, body: { ...clause.body, clauses: swapped(clause.body.clauses) } }
          : clause;
      });
    return { ast: { ...ast, clauses: swapped(ast.clauses) } };
  };
}

/** An item, with the sort values that its cursors are made of. */
function itemOf({ listing }: PageRequest, keys: readonly SortKey[], more: readonly Column[]): Column {
  const values = keys.map((key, at): Column => {
    const shape = { codec: codecFor(key), origin: key.field?.shape.origin };
    return [`key${at}`, key.item.expression, shape];
  });
  return asMap('item', [asOneValue(listing, more), asMap('keys', values)]);
}

export function page(request: PageRequest): Plan {
  const { call, listing, from, isBackwards, skip, hasTotal } = request;
  const { variable: node, name } = call;
  const { keys, naming, variables } = withNamedKeys(
    node,
    isBackwards ? request.keys.map(reversed) : request.keys,
    name,
  );
  const cursor =
    from && keys.map((key, at) => ({ ...key, stored: from.values[at], value: parameter(from.values[at]) }));
  const past = cursor && pastValues(cursor, from.side === (isBackwards ? 'after' : 'before'));
  const paging = { orderBy: keys.map(({ item }) => item), skip, limit: parameter(BigInt(request.limit + 1)) };
  // A filter on related nodes is too dear to run again for the total. Any other lets the page walk an index.
  const filtersOnce = hasTotal && listing.conditions.some(readsRelated);
  const cutsLater = filtersOnce || naming !== undefined;
  const pattern = path(nodePattern(node, call.definition.labels));
  const found = match(pattern, past && !cutsLater ? [...listing.conditions, past] : listing.conditions);

  const kept = [node, ...variables];
  const more = beyondFields(listing);
  const [, item, shape] = itemOf(request, keys, more.columns);
  const [items, fetched, total] = [name('items'), name('fetched'), name('total')];
  const loading: Clause[] = cutsLater ? [{ ...(naming ?? project('With', [node])), where: past }] : [];
  loading.push(project('With', kept, paging), ...more.clauses);
  // Only the clause straight after an ORDER BY is sure to see that order.
  if (more.clauses.length > 0) loading.push(project('With', [...kept, ...more.variables], { orderBy: paging.orderBy }));
  loading.push(
    project(filtersOnce ? 'Return' : 'With', [
      [items.name, invoke('collect', item)],
      [fetched.name, ALL],
    ]),
  );

  const clauses: Clause[] = [found];
  if (filtersOnce) {
    const all = name('all');
    const gathering = project('With', [
      [all.name, invoke('collect', node)],
      [total.name, ALL],
    ]);
    clauses.push(gathering, subquery(all, [over(all, node), ...loading]));
  } else {
    clauses.push(...loading);
    if (hasTotal)
      clauses.push(subquery([], [match(pattern, listing.conditions), project('Return', [[total.name, ALL]])]));
  }
  const columns: Column[] = [
    ['items', items, { item: shape }],
    ['fetched', fetched, undefined],
  ];
  if (hasTotal) columns.push(['total', total, undefined]);
  const mapRow = (row: Data): unknown => finish(row as unknown as Fetched, request);
  const plan = returning(clauses, columns, { mapRow, guard: pageGuard(found, loading) });
  return {
    ...plan,
    about: { subject: call, page: cutsLater ? undefined : { ...paging, keys, cursor }, collected: items },
  };
}
