import type { Clause } from '../../ast/clauses.js';
import { caseOf, isNull, joined, literal, match, path, project } from '../../ast/constructors.js';
import type { Expression } from '../../ast/expressions.js';
import { readOptions } from '../../builder/options.js';
import type { RowRules } from '../../builder/query/statement.js';
import { orNull } from '../../builder/scope/shape.js';
import { fail } from '../../errors.js';
import type { LinkCall } from '../input/call.js';
import { readChanges } from '../input/changes.js';
import { describeEnd, failMissing, SIDES, type Side } from '../input/endpoint.js';
import { identityOf, readPage } from '../input/paging.js';
import { endHandles, FILTER, readSearch, readTarget, type Reach, type Search } from '../input/search.js';
import { readSelection } from '../input/selection.js';
import { cursorGuard, pastCursor } from './cursor.js';
import { afterWrite } from './hooks.js';
import { columnsOf, type Column } from './include.js';
import { lockedMatch, readsBeforeLocking } from './locking.js';
import { COUNT, deleting, returning, type Plan } from './plan.js';
import { readGuard } from './read-guards.js';
import { endColumns, writeIf } from './relationship-patterns.js';
import { boundsOf, endPattern, patternOf } from './relationship-search.js';
import { withSortKeys } from './unselected.js';
import { updateGuard } from './write-guards.js';
import { updating } from './writing.js';

function conditionsOf(call: LinkCall, search: Search): Expression[] {
  return [...boundsOf(call, search), ...search.filter];
}

function matching(call: LinkCall, search: Search, more: readonly Expression[] = []): Clause {
  return match(patternOf(call, search), [...conditionsOf(call, search), ...more]);
}

function selected(call: LinkCall, { select, include }: { select?: unknown; include?: unknown }): Column[] {
  return [...columnsOf(call, readSelection(call.definition, select, call.place)), ...endColumns(call, include)];
}

export function find(call: LinkCall, given: unknown, more: unknown): Plan {
  const search = readSearch(call, readOptions(given, FILTER, call.place), 'pair');
  const columns = selected(call, readOptions(more, ['select', 'include'], call.place));
  return { ...returning([matching(call, search)], columns, { guard: readGuard() }), about: { subject: call } };
}

export function findMany(call: LinkCall, given: unknown): Plan {
  const { definition, place } = call;
  const options = readOptions(given, [...FILTER, 'orderBy', 'skip', 'limit', 'after', 'select', 'include'], place);
  const page = readPage(call, options, place, endHandles(call));
  const { cursor, orderBy, skip, limit } = page;
  const search = readSearch(call, options, 'all');
  // A key need only tell apart the relationships of one pair of nodes.
  const among = cursor && conditionsOf(call, search);
  const past = cursor && pastCursor(cursor);
  const guard = readGuard(past && cursorGuard(cursor, past, { among, identity: identityOf(definition), place }));
  const found = matching(call, search, past ? [past] : []);
  const plan = returning([found], selected(call, options), { guard }, { orderBy, skip, limit });
  return { ...withSortKeys(plan, call, page), about: { subject: call, page } };
}

export function count(call: LinkCall, given: unknown): Plan {
  const search = readSearch(call, readOptions(given, FILTER, call.place), 'all');
  return { ...returning([matching(call, search)], COUNT), about: { subject: call } };
}

interface Target {
  readonly clauses: readonly Clause[];
  readonly columns: readonly Column[];
  readonly rules?: RowRules;
}

/**
 * Finds what an update or a delete will write. No rows must mean no such relationship, so a missing endpoint gives one
 * row of nulls in which a further column names it.
 */
function target(call: LinkCall, search: Search, locked: boolean): Target {
  const sides = SIDES.filter((side) => search.ends[side]);
  const optional = sides.length > 0;
  const pattern = patternOf(call, search, true);
  const found = locked
    ? lockedMatch(pattern, call.variable, search.filter, {
        fixed: boundsOf(call, search),
        ends: [call.from, call.to],
        optional,
      })
    : [match(pattern, conditionsOf(call, search), optional)];
  const columns = columnsOf(call);
  if (!optional) return { clauses: found, columns };

  const missing = sides.map((side) => isNull(call[side]));
  const clauses = [
    ...sides.map((side) => match(path(endPattern(call, side, search.ends[side])), [], true)),
    ...found,
    project('With', [call.variable, ...sides.map((side) => call[side])], {
      where: joined('OR', [isNull(call.variable, true), ...missing]),
    }),
  ];
  const marker = call.name('missing').name;
  const mapRow = ({ [marker]: side, ...row }: Record<string, unknown>): unknown => {
    if (side) failMissing(call.place, describeEnd(side as Side, search.ends[side as Side]!));
    const absent = call.definition.fieldList.find((field) => field.required && row[field.name] === null);
    if (absent)
      fail('STORED_DATA_MISMATCH', `${absent.shape.origin} is required, but the stored relationship lacks it.`);
    return row;
  };
  return {
    clauses,
    columns: [
      ...columns.map(([name, value, shape]): Column => [name, value, orNull(shape)]),
      [marker, caseOf(sides.map((side, place) => [missing[place]!, literal(side)])), undefined],
    ],
    rules: { mapRow },
  };
}

/** Keeps a write, or a hook's subquery, off the row that stands for a missing endpoint. */
function ifFound(call: LinkCall, write: Clause): Clause {
  return writeIf(call, isNull(call.variable, true), write);
}

export function update(call: LinkCall, given: unknown, reach: Reach, changes: unknown): Plan {
  const search = readTarget(call, given, reach);
  const own = updating(call, readChanges(call, changes, call.place));
  const writes = [...own, ...afterWrite(call, 'update')];
  const locked = writes.length > 0 && (search.filter.length > 0 || readsBeforeLocking(own));
  const { clauses, columns, rules } = target(call, search, locked);
  const guard = locked || !writes.length ? undefined : updateGuard(call.variable);
  const all = [...clauses, ...(rules ? writes.map((write) => ifFound(call, write)) : writes)];
  return returning(all, columns, { ...rules, guard });
}

export function remove(call: LinkCall, given: unknown, reach: Reach): Plan {
  const { clauses, columns, rules } = target(call, readTarget(call, given, reach), true);
  const removal: Clause = { kind: 'Delete', targets: [call.variable] };
  return deleting(clauses, call.variable, rules ? ifFound(call, removal) : removal, columns, rules);
}
