import type { Clause } from '../ast/clauses.js';
import type { Variable } from '../ast/expressions.js';
import type { RowRules } from '../build/statement.js';
import { fail } from '../errors.js';
import { Encoder } from './encoder.js';
import { describeEnd, failMissing, readEnd, sameForm, SIDES } from './endpoint.js';
import type { End, Side } from './endpoint.js';
import type { ModelField } from './field.js';
import { afterWrite } from './hooks.js';
import { columnsOf } from './include.js';
import { Issues } from './issues.js';
import { createNode } from './node-plans.js';
import { isRecord, readOptions } from './options.js';
import { COUNT, countsOnly, returning } from './plan.js';
import type { Plan } from './plan.js';
import { endColumns, linking } from './relationship-call.js';
import type { Call } from './relationship-call.js';
import {
  binary,
  caseOf,
  invoke,
  isNull,
  joined,
  literal,
  map,
  match,
  nodePattern,
  parameter,
  path,
  project,
  property,
} from './syntax.js';
import type { Entry } from './syntax.js';
import {
  checkWritable,
  creation,
  creationFromRow,
  merge,
  merging,
  mergingFromRow,
  readIdentity,
  unwind,
} from './writing.js';
import type { Merging } from './writing.js';

type Ends = { [S in Side]?: End | void };

/** `createUnique` is an upsert that leaves an existing relationship as it is. */
type Mode = 'create' | 'createUnique' | 'upsert';

/** Lets no row through unless all have their ends. A count of rows could not tell: one row may match twice. */
function requireEnds(call: Call, row: Variable, sides: readonly Side[]): Clause[] {
  const [found, missing, each] = ['found', 'missing', 'each'].map(call.name) as [Variable, Variable, Variable];
  const kept = [row, ...sides.map((side) => call[side])];
  const lacking = joined(
    'OR',
    sides.map((side) => isNull(call[side])),
  )!;
  const totals: Entry[] = [
    [found.name, invoke('collect', map(kept.map((variable) => [variable.name, variable])))],
    [missing.name, invoke('count', caseOf([[lacking, literal(true)]]))],
  ];
  return [
    project('With', totals, { where: binary(missing, '=', literal(0n)) }),
    { kind: 'Unwind', list: found, variable: each.name },
    project(
      'With',
      kept.map(({ name }) => [name, property(each, name)]),
    ),
  ];
}

/** Every MATCH comes before any write, so that nothing is created where an endpoint is missing. */
function bindEnds(call: Call, ends: Ends, row?: Variable): { before: Clause[]; hooks: Clause[] } {
  const matches: Clause[] = [];
  const creates: Clause[] = [];
  const hooks: Clause[] = [];
  for (const side of SIDES) {
    const end = ends[side];
    const variable = call[side];
    const source = row && property(row, side);
    // Only a bulk call with no rows has no end to go by.
    if (!end) matches.push(match(path(nodePattern(variable, call.definition.endpoints!(side)[0]?.labels))));
    else if (end.identity) {
      const entries = end.identity.map(
        ({ stored }) => [stored, source ? property(source, stored) : parameter(end.values[stored])] as const,
      );
      matches.push(match(path(nodePattern(variable, end.definition.labels, entries)), [], !!row));
    } else {
      const subject = { definition: end.definition, variable };
      creates.push(
        ...createNode(subject, source ? creationFromRow(subject, source, call.name) : creation(subject, end.values)),
      );
      hooks.push(...afterWrite(subject, 'create'));
    }
  }
  const matched = SIDES.filter((side) => ends[side]?.identity);
  return { before: [...matches, ...(row && matched.length ? requireEnds(call, row, matched) : []), ...creates], hooks };
}

/** What a MERGE matches by, besides the two ends. A generated key would never match, so it is left out. */
function identityFor({ definition, place }: Call, by: unknown): readonly ModelField[] {
  const given = definition.key.filter((field) => !field.spec.fallback);
  return checkWritable(readIdentity(definition, by, given, place), place);
}

function mergeLink(call: Call, { entries, onCreate, after }: Merging): Clause[] {
  return [merge(linking(call, entries), onCreate), ...after];
}

/** MERGE gives a row for each parallel relationship that it finds, so only CREATE can tell that there are too many. */
function expectRows({ place }: Call, ends: Ends, expected: number, mode: Mode, bulk: boolean): (count: number) => void {
  const matched = SIDES.flatMap((side) => (ends[side]?.identity ? describeEnd(side, ends[side]) : []));
  return (count) => {
    if (count < expected) failMissing(place, matched.join(', or no ') + (bulk ? ', in one or more of its rows' : ''));
    if (count > expected && mode === 'create') {
      fail(
        'TOO_MANY_ROWS',
        `${place} found more than one ${matched.join(', or ')}. Remove the duplicates, and add the constraints from schemaOf.`,
      );
    }
  };
}

export function createOne(call: Call, mode: Mode, givenEnds: unknown, input: unknown = {}, given: unknown): Plan {
  const { definition, place } = call;
  const options = readOptions(given, mode === 'create' ? ['include'] : ['include', 'by'], place);
  const sides = readOptions(givenEnds, SIDES, place);
  const issues = new Issues(place);
  const [from, to] = SIDES.map((side) => readEnd(definition, side, sides[side], issues, true));
  const identity = mode === 'create' ? [] : identityFor(call, options.by);
  const operation = mode === 'create' ? mode : 'upsert';
  const parts = new Encoder(definition, operation, issues, identity).split(input);
  issues.throwIfAny();

  const { before, hooks } = bindEnds(call, { from, to });
  const link: Clause[] =
    mode === 'create'
      ? [{ kind: 'Create', patterns: [linking(call, creation(call, { ...parts.values, ...parts.onCreate }).entries)] }]
      : mergeLink(call, merging(call, identity, parts, mode === 'createUnique'));
  const columns = [...columnsOf(call), ...endColumns(call, options.include)];
  const checkCount = expectRows(call, { from, to }, 1, mode, false);
  return returning([...before, ...link, ...hooks, ...afterWrite(call, operation)], columns, { checkCount });
}

export function createMany(call: Call, mode: 'create' | 'upsert', inputs: unknown, given: unknown): Plan {
  const { definition, place, name } = call;
  const options = readOptions(
    given,
    mode === 'create' ? ['include', 'returning'] : ['include', 'returning', 'by'],
    place,
  );
  const issues = new Issues(place);
  const row = name('row');
  const properties = property(row, 'properties');
  const merged =
    mode === 'upsert' && mergingFromRow(call, 'upsert', identityFor(call, options.by), properties, name, issues);
  const encoder = new Encoder(definition, 'create', issues);
  const ends: Ends = {};
  const readSide = (side: Side, value: unknown): unknown => {
    const known = issues.list.length;
    const end = readEnd(definition, side, value, issues, true);
    if (!end || issues.list.length > known) return undefined;
    if (!sameForm(end, (ends[side] ??= end))) {
      issues.add(
        side,
        'must be of the same model as in the rows before, and be matched by the same fields or be new like them',
      );
    }
    return end.values;
  };
  const rows = issues.eachRow(inputs, (input) => {
    if (!isRecord(input)) return issues.add('', 'must be an object: { from, to, properties }');
    for (const key of Object.keys(input)) {
      if (key !== 'from' && key !== 'to' && definition.fields.has(key) && key !== 'properties')
        issues.add(key, 'belongs inside `properties`');
    }
    const values = input.properties ?? {};
    return {
      from: readSide('from', input.from),
      to: readSide('to', input.to),
      properties: merged ? merged.encode(values) : encoder.encode(values),
    };
  });

  const { before, hooks } = bindEnds(call, ends, row);
  const link: Clause[] = merged
    ? mergeLink(call, merged)
    : [{ kind: 'Create', patterns: [linking(call, creationFromRow(call, properties, name).entries)] }];
  const clauses = [unwind(rows, row), ...before, ...link, ...hooks, ...afterWrite(call, mode)];
  const checkCount = expectRows(call, ends, rows.length, mode, true);
  if (!countsOnly(options.returning, place)) {
    return returning(clauses, [...columnsOf(call), ...endColumns(call, options.include)], { checkCount });
  }
  const mapRow: RowRules['mapRow'] = (result) => (checkCount(result.count as number), result);
  return returning(clauses, COUNT, { mapRow });
}
