import type { Clause } from '../ast/clauses.js';
import type { Expression } from '../ast/expressions.js';
import { fail } from '../errors.js';
import type { Definition } from './definition.js';
import { Encoder } from './encoder.js';
import type { ModelField } from './field.js';
import { failEmptyFilter, readFilter, readKey } from './filter.js';
import { afterWrite } from './hooks.js';
import { columnsOf, select } from './include.js';
import { Issues } from './issues.js';
import { isRecord, readFlag, readOptions } from './options.js';
import { readPage } from './paging.js';
import { COUNT, countsOnly, deleting, returning } from './plan.js';
import type { Plan } from './plan.js';
import type { Subject } from './subject.js';
import { match, namer, nodePattern, path, project } from './syntax.js';
import type { Namer } from './syntax.js';
import type { Operation } from './types.js';
import {
  checkWritable,
  creation,
  creationFromRow,
  merge,
  merging,
  mergingFromRow,
  readIdentity,
  unwind,
  updating,
} from './writing.js';
import type { Creation, Merging } from './writing.js';

/** One call of a node model. */
interface Call extends Subject {
  /** Such as `Person.find`. */
  readonly place: string;
  readonly name: Namer;
}

export function nodeCall(definition: Definition, method: string, include?: unknown): Call {
  const name = namer([...definition.fields.keys(), ...(isRecord(include) ? Object.keys(include) : [])]);
  return { definition, variable: name('n'), name, place: `${definition.name}.${method}` };
}

function matching({ definition, variable }: Call, conditions: readonly Expression[]): Clause {
  return match(path(nodePattern(variable, definition.labels)), conditions);
}

export function createNode({ variable }: Subject, { labels, entries, after }: Creation): Clause[] {
  return [{ kind: 'Create', patterns: [path(nodePattern(variable, labels, entries))] }, ...after];
}

function mergeNode({ definition, variable }: Call, { entries, onCreate, after }: Merging): Clause[] {
  return [merge(path(nodePattern(variable, definition.labels, entries)), onCreate), ...after];
}

function written(call: Call, operation: Operation, clauses: readonly Clause[], result?: unknown): Plan {
  return returning(
    [...clauses, ...afterWrite(call, operation)],
    countsOnly(result, call.place) ? COUNT : columnsOf(call),
  );
}

export function find(definition: Definition, key: unknown, given: unknown): Plan {
  const { include } = readOptions(given, ['include'], `${definition.name}.find`);
  const call = nodeCall(definition, 'find', include);
  const found = matching(call, readKey(call, key, call.place));
  const { clauses, columns } = select(call, include, call.name, call.place);
  return returning([found, ...clauses], columns);
}

export function findMany(definition: Definition, given: unknown): Plan {
  const options = readOptions(
    given,
    ['where', 'orderBy', 'skip', 'limit', 'after', 'include'],
    `${definition.name}.findMany`,
  );
  const call = nodeCall(definition, 'findMany', options.include);
  const { conditions, ...paging } = readPage(call, options, call.place);
  const found = matching(call, [...readFilter(call, options.where, call.place), ...conditions]);
  const { clauses, columns } = select(call, options.include, call.name, call.place);
  if (!clauses.length || !(paging.skip || paging.limit))
    return returning([found, ...clauses], columns, undefined, paging);
  // The page is cut first, so that associations are loaded for it alone.
  return returning([found, project('With', [call.variable], paging), ...clauses], columns, undefined, {
    orderBy: paging.orderBy,
  });
}

export function count(call: Call, given: unknown): Plan {
  const { where } = readOptions(given, ['where'], call.place);
  return returning([matching(call, readFilter(call, where, call.place))], COUNT);
}

export function create(call: Call, input: unknown): Plan {
  const issues = new Issues(call.place);
  const values = new Encoder(call.definition, 'create', issues).encode(input);
  issues.throwIfAny();
  return written(call, 'create', createNode(call, creation(call, values)));
}

export function createMany(call: Call, inputs: unknown, given: unknown): Plan {
  const options = readOptions(given, ['returning'], call.place);
  const issues = new Issues(call.place);
  const encoder = new Encoder(call.definition, 'create', issues);
  const rows = issues.eachRow(inputs, (input) => encoder.encode(input));
  const row = call.name('row');
  return written(
    call,
    'create',
    [unwind(rows, row), ...createNode(call, creationFromRow(call, row, call.name))],
    options.returning,
  );
}

function identityFor({ definition, place }: Call, by: unknown): readonly ModelField[] {
  const unique = definition.fieldList.filter((field) => field.spec.unique);
  const identity = readIdentity(definition, by, definition.key.length ? definition.key : unique.slice(0, 1), place);
  if (identity.length) return identity;
  fail(
    'INVALID_ARGUMENT',
    `${place} has nothing to match by. Give ${definition.name} a key, or name fields in the option by.`,
  );
}

export function upsert(call: Call, input: unknown, given: unknown): Plan {
  const identity = checkWritable(identityFor(call, readOptions(given, ['by'], call.place).by), call.place);
  const issues = new Issues(call.place);
  const parts = new Encoder(call.definition, 'upsert', issues, identity).split(input);
  issues.throwIfAny();
  return written(call, 'upsert', mergeNode(call, merging(call, identity, parts)));
}

export function upsertMany(call: Call, inputs: unknown, given: unknown): Plan {
  const options = readOptions(given, ['by', 'returning'], call.place);
  const issues = new Issues(call.place);
  const row = call.name('row');
  const identity = checkWritable(identityFor(call, options.by), call.place);
  const parts = mergingFromRow(call, 'upsert', identity, row, call.name, issues);
  const rows = issues.eachRow(inputs, parts.encode);
  return written(call, 'upsert', [unwind(rows, row), ...mergeNode(call, parts)], options.returning);
}

function writeFilter(call: Call, where: unknown): Expression[] {
  const conditions = readFilter(call, where ?? undefined, call.place);
  return conditions.length ? conditions : failEmptyFilter(call.place);
}

function change(call: Call, conditions: readonly Expression[], changes: unknown, result?: unknown): Plan {
  return written(call, 'update', [matching(call, conditions), ...updating(call, changes, call.place)], result);
}

export function update(call: Call, key: unknown, changes: unknown): Plan {
  return change(call, readKey(call, key, call.place), changes);
}

export function updateMany(call: Call, given: unknown, changes: unknown): Plan {
  const options = readOptions(given, ['where', 'returning'], call.place);
  return change(call, writeFilter(call, options.where), changes, options.returning);
}

export function updateEach(call: Call, inputs: unknown, given: unknown): Plan {
  const options = readOptions(given, ['by', 'returning'], call.place);
  const issues = new Issues(call.place);
  const row = call.name('row');
  const { entries, after, encode } = mergingFromRow(
    call,
    'update',
    identityFor(call, options.by),
    row,
    call.name,
    issues,
  );
  const found = match(path(nodePattern(call.variable, call.definition.labels, entries)));
  return written(call, 'update', [unwind(issues.eachRow(inputs, encode), row), found, ...after], options.returning);
}

export function updateAll(call: Call, changes: unknown, given: unknown): Plan {
  return change(call, [], changes, readOptions(given, ['returning'], call.place).returning);
}

function remove(
  call: Call,
  conditions: readonly Expression[],
  options: { detach?: unknown; returning?: unknown },
): Plan {
  const found = matching(call, conditions);
  const detach = readFlag(options.detach, 'detach', call.place, true);
  const removal: Clause = { kind: 'Delete', mode: detach ? 'DETACH' : undefined, targets: [call.variable] };
  if (countsOnly(options.returning, call.place)) return returning([found, removal], COUNT);
  return deleting([found], call.variable, removal, columnsOf(call));
}

export function deleteOne(call: Call, key: unknown, given: unknown): Plan {
  return remove(call, readKey(call, key, call.place), readOptions(given, ['detach'], call.place));
}

export function deleteMany(call: Call, given: unknown): Plan {
  const options = readOptions(given, ['where', 'detach', 'returning'], call.place);
  return remove(call, writeFilter(call, options.where), options);
}

export function deleteAll(call: Call, given: unknown): Plan {
  return remove(call, [], readOptions(given, ['detach', 'returning'], call.place));
}
