import type { Clause, Query, SortItem } from '../../ast/clauses.js';
import {
  binary,
  caseOf,
  invoke,
  isNull,
  joined,
  keepIf,
  literal,
  map,
  match,
  nodePattern,
  parameter,
  path,
  project,
  property,
  type Entry,
  variable,
} from '../../ast/constructors.js';
import type { Variable } from '../../ast/expressions.js';
import { isRecord, readOptions } from '../../builder/options.js';
import type { RowRules } from '../../builder/query/statement.js';
import { fail } from '../../errors.js';
import type { Definition } from '../definition/definition.js';
import type { ModelField } from '../definition/field.js';
import type { LinkCall } from '../input/call.js';
import { checkWritable, readIdentity } from '../input/changes.js';
import { Encoder, type Data } from '../input/encoder.js';
import {
  checkPair,
  describeEnd,
  missingMessage,
  readEnd,
  sameForm,
  SIDES,
  type End,
  type Side,
} from '../input/endpoint.js';
import { Issues } from '../input/issues.js';
import { afterWrite, hasAfterWrite } from './hooks.js';
import { columnsOf } from './include.js';
import { elementOf, isAlive, lock, mergeWrites } from './locking.js';
import { COUNT, countsOnly, idempotentIf, returning, type Plan } from './plan.js';
import { endColumns, linking, newLink, writeIf } from './relationship-patterns.js';
import { mergeGuard } from './write-guards.js';
import {
  creation,
  creationFromRow,
  merge,
  merging,
  mergingFromRow,
  unwind,
  type Merging,
  createNode,
  over,
} from './writing.js';
import { clashesAmong } from './clashes.js';

type Ends = { [S in Side]?: End | void };

/** `createUnique` is an upsert that leaves an existing relationship as it is. */
type Mode = 'create' | 'createUnique' | 'upsert';

/** Lets no row through unless all have their ends. A count of rows could not tell: one row may match twice. */
function requireEnds(call: LinkCall, row: Variable, sides: readonly Side[]): Clause[] {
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
function bindEnds(call: LinkCall, ends: Ends, row?: Variable): { before: Clause[]; hooks: Clause[] } {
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
function identityFor({ definition, place }: LinkCall, by: unknown): readonly ModelField[] {
  const given = definition.key.filter((field) => !field.spec.fallback);
  return checkWritable(readIdentity(definition, by, given, place), place);
}

function mergeLink(
  call: LinkCall,
  identity: readonly ModelField[],
  { entries, onCreate, after }: Merging,
  hooks: readonly Clause[],
): Clause[] {
  return mergeWrites(call, identity, merge(linking(call, entries), onCreate), after, hooks);
}

/** The hooks run only where the MERGE is about to create. Locked ends keep another client from creating it first. */
function mergeOnce(call: LinkCall, { entries, onCreate }: Merging, hooks: readonly Clause[]): Clause[] {
  const pattern = linking(call, entries);
  if (!hooks.length) return [merge(pattern, onCreate)];
  const existing = call.name('existing');
  const counted = [match(pattern), lock(call.variable), keepIf(isAlive(elementOf(pattern, call.variable)!))];
  const body = [...counted, project('Return', [[existing.name, { kind: 'CountAll' }]])];
  return [
    lock(call.from, call.to),
    { kind: 'Call', optional: false, imports: [call.from.name, call.to.name], body: { kind: 'Query', clauses: body } },
    merge(pattern, onCreate),
    ...hooks.map((hook) => writeIf(call, binary(existing, '=', literal(0n)), hook, existing)),
  ];
}

/** MERGE gives a row for each parallel relationship that it finds, so only CREATE can tell that there are too many. */
function rulesFor(
  { definition, place, variable, from, to }: LinkCall,
  ends: Ends,
  expected: number,
  mode: Mode,
  bulk: boolean,
): RowRules {
  const matched = SIDES.flatMap((side) => (ends[side]?.identity ? describeEnd(side, ends[side]) : []));
  const lostEndpoint = missingMessage(place, matched.join(', or no ') + (bulk ? ', in one or more of its rows' : ''));
  const checkCount = (count: number): void => {
    if (count < expected) fail('MISSING_ENDPOINT', lostEndpoint);
    if (count > expected && mode === 'create') {
      fail(
        'TOO_MANY_ROWS',
        `${place} found more than one ${matched.join(', or ')}. Remove the duplicates, and add the constraints from schemaOf.`,
      );
    }
  };
  return {
    checkCount,
    clashesIn: clashesAmong([definition, ...SIDES.flatMap((side) => ends[side]?.definition ?? [])]),
    bounds: { least: expected, most: mode === 'create' ? expected : Infinity, refuse: checkCount },
    lostEndpoint: matched.length ? lostEndpoint : undefined,
    guard: mode === 'create' ? undefined : mergeGuard(variable, [from, to]),
  };
}

/** A MERGE between two nodes that exist finds, the second time, what it made the first. */
function isIdempotent(call: LinkCall, mode: Mode, ends: Ends): boolean {
  return mode !== 'create' && !hasAfterWrite(call) && SIDES.every((side) => ends[side]?.identity);
}

export function createOne(call: LinkCall, mode: Mode, givenEnds: unknown, input: unknown = {}, given: unknown): Plan {
  const { definition, place } = call;
  const options = readOptions(given, mode === 'create' ? ['include'] : ['include', 'by'], place);
  const sides = readOptions(givenEnds, SIDES, place);
  const issues = new Issues(place);
  const [from, to] = SIDES.map((side) => readEnd(definition, side, sides[side], issues, true));
  checkPair(definition, from, to, issues);
  const identity = mode === 'create' ? [] : identityFor(call, options.by);
  const operation = mode === 'create' ? mode : 'upsert';
  const parts = new Encoder(definition, operation, issues, identity).split(input);
  issues.throwIfAny();

  const { before, hooks } = bindEnds(call, { from, to });
  const own = afterWrite(call, operation);
  const writes =
    mode === 'create'
      ? [newLink(call, creation(call, { ...parts.values, ...parts.onCreate }).entries), ...hooks, ...own]
      : mode === 'upsert'
        ? mergeLink(call, identity, merging(call, identity, parts), [...hooks, ...own])
        : // With a new end, there is no relationship to leave as it is.
          from?.identity && to?.identity
          ? mergeOnce(call, merging(call, identity, parts, true), own)
          : [...mergeOnce(call, merging(call, identity, parts, true), []), ...hooks, ...own];
  const columns = [...columnsOf(call), ...endColumns(call, options.include)];
  const plan = returning([...before, ...writes], columns, rulesFor(call, { from, to }, 1, mode, false));
  return idempotentIf(isIdempotent(call, mode, { from, to }), plan);
}

/** A read of the index and the side of each end that names no node. */
function missingEnds(call: LinkCall, ends: Ends, rows: readonly unknown[]): Query {
  const numbered = rows.map((row, at) => ({ ...(row as Data), properties: null, at: BigInt(at) }));
  const [row, side] = [variable('_each'), variable('_side')];
  const sides = SIDES.filter((each) => ends[each]?.identity);
  const finds = sides.map((each) => {
    const { definition, identity = [] } = ends[each]!;
    const key = identity.map(({ stored }): Entry => [stored, property(property(row, each), stored)]);
    return match(path(nodePattern(call[each], definition.labels, key)), [], true);
  });
  const lacking = sides.map((each) => caseOf([[isNull(call[each]), literal(each)]]));
  const orderBy = ['row', 'field'].map((name): SortItem => ({ kind: 'SortItem', expression: variable(name) }));
  const columns: Entry[] = [
    ['row', property(row, 'at')],
    ['field', side],
  ];
  const listing = [
    over({ kind: 'List', items: lacking }, side),
    project('With', columns, { where: isNull(variable('field'), true) }),
  ];
  const ending = project('Return', [variable('row'), variable('field')], { distinct: true, orderBy });
  return { kind: 'Query', clauses: [unwind(numbered, row), ...finds, ...listing, ending] };
}

/** A row may carry other data of the caller's, but not an object of the model's fields under another name. */
function isStrayProperties({ fields }: Definition, row: Data, key: string): boolean {
  const value = row[key];
  return row.properties === undefined && isRecord(value) && Object.keys(value).some((name) => fields.has(name));
}

export function createMany(call: LinkCall, mode: 'create' | 'upsert', inputs: unknown, given: unknown): Plan {
  const { definition, place, name } = call;
  const options = readOptions(
    given,
    mode === 'create' ? ['include', 'returning'] : ['include', 'returning', 'by'],
    place,
  );
  const issues = new Issues(place);
  const row = name('row');
  const properties = property(row, 'properties');
  const identity = mode === 'upsert' ? identityFor(call, options.by) : [];
  const merged = mode === 'upsert' && mergingFromRow(call, 'upsert', identity, properties, name, issues);
  const encoder = new Encoder(definition, 'create', issues);
  const ends: Ends = {};
  const readSide = (side: Side, value: unknown): unknown => {
    const known = issues.list.length;
    const end = readEnd(definition, side, value, issues, true);
    if (!end || issues.list.length > known) return undefined;
    // All rows give an end in the same way, so the first row's pair stands for all.
    if (side === 'to' && !ends.to) checkPair(definition, ends.from, end, issues);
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
      if (key === 'from' || key === 'to' || key === 'properties') continue;
      if (definition.fields.has(key)) issues.add(key, 'belongs inside `properties`');
      else if (isStrayProperties(definition, input, key)) issues.add(key, 'is not read: did you mean `properties`?');
    }
    const values = input.properties ?? {};
    return {
      from: readSide('from', input.from),
      to: readSide('to', input.to),
      properties: merged ? merged.encode(values) : encoder.encode(values),
    };
  });

  const { before, hooks } = bindEnds(call, ends, row);
  const afterwards = [...hooks, ...afterWrite(call, mode)];
  const writes = merged
    ? mergeLink(call, identity, merged, afterwards)
    : [newLink(call, creationFromRow(call, properties, name).entries), ...afterwards];
  const clauses = [unwind(rows, row), ...before, ...writes];
  const rules = { ...rulesFor(call, ends, rows.length, mode, true), findMissing: () => missingEnds(call, ends, rows) };
  const mapRow: RowRules['mapRow'] = (result) => (rules.checkCount!(result.count as number), result);
  const plan = countsOnly(options.returning, place)
    ? returning(clauses, COUNT, { ...rules, checkCount: undefined, mapRow })
    : returning(clauses, [...columnsOf(call), ...endColumns(call, options.include)], rules);
  return idempotentIf(isIdempotent(call, mode, ends), merged ? { ...plan, about: { subject: call } } : plan);
}
