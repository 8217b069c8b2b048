import type { Clause } from '../../ast/clauses.js';
import { match, nodePattern, path, type Entry } from '../../ast/constructors.js';
import type { Expression } from '../../ast/expressions.js';
import type { Pattern } from '../../ast/patterns.js';
import { readFlag, readOptions } from '../../builder/options.js';
import type { Guard } from '../../builder/query/statement.js';
import { fail } from '../../errors.js';
import { isKey } from '../definition/definition.js';
import type { ModelField } from '../definition/field.js';
import type { Call } from '../input/call.js';
import { checkWritable, readChanges, readIdentity, type Changes } from '../input/changes.js';
import { Encoder, type Data } from '../input/encoder.js';
import { failEmptyFilter, isKeyAlone, readFilter, readKey } from '../input/filter.js';
import { Issues } from '../input/issues.js';
import type { Subject } from '../input/subject.js';
import { afterWrite, hasAfterWrite } from './hooks.js';
import { columnsOf } from './include.js';
import { lockedMatch, mergeWrites, readsBeforeLocking, retest } from './locking.js';
import { COUNT, countsOnly, deleting, idempotentIf, returning, type Plan } from './plan.js';
import { readGuard } from './read-guards.js';
import { mergeGuard, updateGuard } from './write-guards.js';
import {
  creation,
  creationFromRow,
  merge,
  merging,
  mergingFromRow,
  unwind,
  updating,
  type Creation,
  type Merging,
} from './writing.js';

function patternOf({ definition, variable }: Call, entries?: readonly Entry[]): Pattern {
  return path(nodePattern(variable, definition.labels, entries));
}

function matching(call: Call, conditions: readonly Expression[]): Clause {
  return match(patternOf(call), conditions);
}

export function createNode({ variable }: Subject, { labels, entries, after }: Creation): Clause[] {
  return [{ kind: 'Create', patterns: [path(nodePattern(variable, labels, entries))] }, ...after];
}

function mergeNode(call: Call, identity: readonly ModelField[], { entries, onCreate, after }: Merging): Clause[] {
  return mergeWrites(call, identity, merge(patternOf(call, entries), onCreate), after, afterWrite(call, 'upsert'));
}

function written(call: Call, clauses: readonly Clause[], result?: unknown, guard?: Guard): Plan {
  return returning(clauses, countsOnly(result, call.place) ? COUNT : columnsOf(call), guard && { guard });
}

export function count(call: Call, given: unknown): Plan {
  const { where } = readOptions(given, ['where'], call.place);
  return returning([matching(call, readFilter(call, where, call.place))], COUNT);
}

export function create(call: Call, input: unknown): Plan {
  const issues = new Issues(call.place);
  const values = new Encoder(call.definition, 'create', issues).encode(input);
  issues.throwIfAny();
  return written(call, [...createNode(call, creation(call, values)), ...afterWrite(call, 'create')]);
}

export function createMany(call: Call, inputs: unknown, given: unknown): Plan {
  const options = readOptions(given, ['returning'], call.place);
  const issues = new Issues(call.place);
  const encoder = new Encoder(call.definition, 'create', issues);
  const rows = issues.eachRow(inputs, (input) => encoder.encode(input));
  const row = call.name('row');
  const creates = createNode(call, creationFromRow(call, row, call.name));
  return written(call, [unwind(rows, row), ...creates, ...afterWrite(call, 'create')], options.returning);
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
  const clauses = mergeNode(call, identity, merging(call, identity, parts));
  return idempotentIf(!hasAfterWrite(call), written(call, clauses, undefined, mergeGuard(call.variable)));
}

export function upsertMany(call: Call, inputs: unknown, given: unknown): Plan {
  const options = readOptions(given, ['by', 'returning'], call.place);
  const issues = new Issues(call.place);
  const row = call.name('row');
  const identity = checkWritable(identityFor(call, options.by), call.place);
  const parts = mergingFromRow(call, 'upsert', identity, row, call.name, issues);
  const rows = issues.eachRow(inputs, parts.encode);
  const clauses = [unwind(rows, row), ...mergeNode(call, identity, parts)];
  const plan = written(call, clauses, options.returning, mergeGuard(call.variable));
  return idempotentIf(!hasAfterWrite(call), { ...plan, about: { subject: call } });
}

function writeFilter(call: Call, where: unknown): Expression[] {
  const conditions = readFilter(call, where ?? undefined, call.place);
  return conditions.length ? conditions : failEmptyFilter(call.place);
}

/** `conditional` says that the conditions ask for more than which entity is meant. */
function change(
  call: Call,
  conditions: readonly Expression[],
  conditional: boolean,
  changes: Changes,
  result?: unknown,
): Plan {
  const own = updating(call, changes);
  const writes = [...own, ...afterWrite(call, 'update')];
  if (!writes.length)
    return written(call, [matching(call, conditions)], result, result === 'count' ? undefined : readGuard());
  if (conditional || readsBeforeLocking(own))
    return written(call, [...lockedMatch(patternOf(call), call.variable, conditions), ...writes], result);
  return written(call, [matching(call, conditions), ...writes], result, updateGuard(call.variable));
}

export function update(call: Call, key: unknown, given: unknown): Plan {
  const conditions = readKey(call, key, call.place);
  const isConditional = !isKeyAlone(call.definition, key as Data);
  const changes = readChanges(call, given, call.place);
  // A second run would not find an entity whose key the first had changed.
  const changesKey = call.definition.fieldList.some(
    ({ name, stored }) => Object.hasOwn(key as Data, name) && Object.hasOwn(changes.values, stored),
  );
  const isIdempotent = !isConditional && !changesKey && changes.computed.length === 0 && !hasAfterWrite(call);
  return idempotentIf(isIdempotent, change(call, conditions, isConditional, changes));
}

export function updateMany(call: Call, given: unknown, changes: unknown): Plan {
  const options = readOptions(given, ['where', 'returning'], call.place);
  return change(
    call,
    writeFilter(call, options.where),
    true,
    readChanges(call, changes, call.place),
    options.returning,
  );
}

export function updateEach(call: Call, inputs: unknown, given: unknown): Plan {
  const options = readOptions(given, ['by', 'returning'], call.place);
  const issues = new Issues(call.place);
  const row = call.name('row');
  const identity = identityFor(call, options.by);
  const { entries, after, encode } = mergingFromRow(call, 'update', identity, row, call.name, issues);
  const found = match(patternOf(call, entries));
  const rows = unwind(issues.eachRow(inputs, encode), row);
  const writes = [...after, ...afterWrite(call, 'update')];
  const plan = isKey(call.definition, identity)
    ? written(call, [rows, found, ...writes], options.returning, updateGuard(call.variable))
    : written(call, [rows, found, ...retest(found, call.variable, []), ...writes], options.returning);
  return idempotentIf(!hasAfterWrite(call), { ...plan, about: { subject: call } });
}

export function updateAll(call: Call, changes: unknown, given: unknown): Plan {
  const options = readOptions(given, ['returning'], call.place);
  return change(call, [], false, readChanges(call, changes, call.place), options.returning);
}

function remove(
  call: Call,
  conditions: readonly Expression[],
  options: { detach?: unknown; returning?: unknown },
): Plan {
  const found = lockedMatch(patternOf(call), call.variable, conditions);
  const detach = readFlag(options.detach, 'detach', call.place, true);
  const removal: Clause = { kind: 'Delete', mode: detach ? 'DETACH' : undefined, targets: [call.variable] };
  if (countsOnly(options.returning, call.place)) return returning([...found, removal], COUNT);
  return deleting(found, call.variable, removal, columnsOf(call));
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
