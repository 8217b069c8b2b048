import type { Clause } from '../ast/clauses.js';
import type { Expression } from '../ast/expressions.js';
import type { NodePattern } from '../ast/patterns.js';
import { orNull } from '../build/shape.js';
import type { RowRules } from '../build/statement.js';
import { fail } from '../errors.js';
import { describeEnd, failMissing, readEnd, SIDES } from './endpoint.js';
import type { End, Side } from './endpoint.js';
import { failEmptyFilter, readFilter } from './filter.js';
import { afterWrite } from './hooks.js';
import { columnsOf } from './include.js';
import type { Column } from './include.js';
import { Issues } from './issues.js';
import { readOptions } from './options.js';
import { readPage } from './paging.js';
import { COUNT, deleting, returning } from './plan.js';
import type { Plan } from './plan.js';
import { endColumns, linking, soleModel } from './relationship-call.js';
import type { Call } from './relationship-call.js';
import { handleOf } from './subject.js';
import {
  caseOf,
  hasLabels,
  isNull,
  joined,
  literal,
  match,
  nodePattern,
  onlyIf,
  parameter,
  path,
  project,
  subquery,
} from './syntax.js';
import { updating } from './writing.js';

/** How many relationships a call may reach: those between two nodes, those that a filter picks, or all. */
export type Reach = 'pair' | 'some' | 'all';

const FILTER = ['from', 'to', 'where'] as const;

interface Search {
  readonly ends: { readonly [S in Side]?: End };
  /** From `where`. */
  readonly filter: readonly Expression[];
}

function endHandles(call: Call): unknown[] {
  return SIDES.map((side) => handleOf(call[side], soleModel(call, side)));
}

function readSearch(call: Call, options: { readonly [K in Side | 'where']?: unknown }, reach: Reach): Search {
  const issues = new Issues(call.place);
  const ends: { [S in Side]?: End } = {};
  for (const side of SIDES) {
    // An end that is present but undefined is refused, since leaving it out would widen the query.
    const end =
      reach === 'pair' || side in options ? readEnd(call.definition, side, options[side], issues, false) : undefined;
    if (end) ends[side] = end;
  }
  issues.throwIfAny();
  return { ends, filter: readFilter(call, options.where, call.place, endHandles(call)) };
}

function endPattern(call: Call, side: Side, end: End | undefined): NodePattern {
  if (!end) return nodePattern(call[side], soleModel(call, side)?.labels);
  return nodePattern(
    call[side],
    end.definition.labels,
    end.identity!.map(({ stored }) => [stored, parameter(end.values[stored])]),
  );
}

/** Keeps an end that has several models, and was not given, to those models. */
function conditionsOf(call: Call, { ends, filter }: Search): Expression[] {
  const kinds = SIDES.flatMap((side) => {
    const models = ends[side] || soleModel(call, side) ? [] : call.definition.endpoints!(side);
    return (
      joined(
        'OR',
        models.map((model) => hasLabels(call[side], ...model.labels)),
      ) ?? []
    );
  });
  return [...kinds, ...filter];
}

function matching(call: Call, search: Search, more: readonly Expression[] = []): Clause {
  const [from, to] = SIDES.map((side) => endPattern(call, side, search.ends[side]));
  return match(linking(call, [], from, to), [...conditionsOf(call, search), ...more]);
}

export function find(call: Call, given: unknown, more: unknown): Plan {
  const search = readSearch(call, readOptions(given, FILTER, call.place), 'pair');
  const { include } = readOptions(more, ['include'], call.place);
  return returning([matching(call, search)], [...columnsOf(call), ...endColumns(call, include)]);
}

export function findMany(call: Call, given: unknown): Plan {
  const options = readOptions(given, [...FILTER, 'orderBy', 'skip', 'limit', 'after', 'include'], call.place);
  const { conditions, ...paging } = readPage(call, options, call.place, endHandles(call));
  const found = matching(call, readSearch(call, options, 'all'), conditions);
  return returning([found], [...columnsOf(call), ...endColumns(call, options.include)], undefined, paging);
}

export function count(call: Call, given: unknown): Plan {
  return returning([matching(call, readSearch(call, readOptions(given, FILTER, call.place), 'all'))], COUNT);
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
function target(call: Call, given: unknown, reach: Reach): Target {
  const options = readOptions(given, FILTER, call.place);
  const search = readSearch(call, options, reach);
  const sides = SIDES.filter((side) => search.ends[side]);
  // A `where` that is there but empty is refused even beside an end: it was meant to narrow the write.
  if (!search.filter.length && ('where' in options || (reach === 'some' && !sides.length))) failEmptyFilter(call.place);
  const columns = columnsOf(call);
  if (!sides.length) return { clauses: [matching(call, search)], columns };

  const [from, to] = SIDES.map((side) =>
    search.ends[side] ? nodePattern(call[side]) : endPattern(call, side, undefined),
  );
  const missing = sides.map((side) => isNull(call[side]));
  const clauses = [
    ...sides.map((side) => match(path(endPattern(call, side, search.ends[side])), [], true)),
    match(linking(call, [], from, to), conditionsOf(call, search), true),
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
function ifFound({ variable, name }: Call, write: Clause): Clause {
  const where = isNull(variable, true);
  if (write.kind !== 'Call') return onlyIf(where, name('once'), [write]);
  return subquery(variable, [project('With', [variable], { where }), ...write.body.clauses]);
}

export function update(call: Call, given: unknown, reach: Reach, changes: unknown): Plan {
  const { clauses, columns, rules } = target(call, given, reach);
  const writes = [...updating(call, changes, call.place), ...afterWrite(call, 'update')];
  return returning([...clauses, ...(rules ? writes.map((write) => ifFound(call, write)) : writes)], columns, rules);
}

export function remove(call: Call, given: unknown, reach: Reach): Plan {
  const { clauses, columns, rules } = target(call, given, reach);
  const removal: Clause = { kind: 'Delete', targets: [call.variable] };
  return deleting(clauses, call.variable, rules ? ifFound(call, removal) : removal, columns, rules);
}
