import type { Clause, SortItem } from '../../ast/clauses.js';
import { match, nodePattern, path, type Entry, variable } from '../../ast/constructors.js';
import type { Expression } from '../../ast/expressions.js';
import type { Pattern } from '../../ast/patterns.js';
import { readFlag, readOptions, toList } from '../../builder/options.js';
import type { Guard } from '../../builder/query/statement.js';
import { fail } from '../../errors.js';
import { isKey, type Definition } from '../definition/definition.js';
import type { ModelField } from '../definition/field.js';
import type { Call } from '../input/call.js';
import { checkWritable, readChanges, readIdentity, type Changes } from '../input/changes.js';
import { Encoder, type Data } from '../input/encoder.js';
import { failEmptyFilter, isKeyAlone, readFilter, readKey } from '../input/filter.js';
import { Issues } from '../input/issues.js';
import { afterWrite, hasAfterWrite } from './hooks.js';
import { columnsOf } from './include.js';
import { lockedMatch, mergeWrites, readsBeforeLocking, retest, lock } from './locking.js';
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
  createNode,
  type Merging,
} from './writing.js';
import { readSelection } from '../input/selection.js';
import { cascading, hasDeleteRules } from './cascade.js';
import { clashesAmong } from './clashes.js';
import { linksOf, readWrite, writtenOne } from './single-writes.js';

function patternOf({ definition, variable }: Call, entries?: readonly Entry[]): Pattern {
  return path(nodePattern(variable, definition.labels, entries));
}

function matching(call: Call, conditions: readonly Expression[]): Clause {
  return match(patternOf(call), conditions);
}

function mergeNode(call: Call, identity: readonly ModelField[], { entries, onCreate, after }: Merging): Clause[] {
  return mergeWrites(call, identity, merge(patternOf(call, entries), onCreate), after, afterWrite(call, 'upsert'));
}

function written(call: Call, clauses: readonly Clause[], result?: unknown, guard?: Guard): Plan {
  const rules = { guard, clashesIn: clashesAmong([call.definition]) };
  return returning(clauses, countsOnly(result, call.place) ? COUNT : columnsOf(call), rules);
}

/** Lets the tuning start a filter at a related node. */
function filtered(call: Call, plan: Plan): Plan {
  return { ...plan, about: { subject: call } };
}

function groupsOf({ definition, place }: Call, by: unknown): readonly ModelField[] {
  const fields = by === undefined ? [] : readSelection(definition, toList(by), place, 'by');
  if (fields.some(({ name }) => name === 'count'))
    fail('INVALID_ARGUMENT', `${place} cannot group by \`count\`, which is the name of its own column.`);
  return fields;
}

export function count(call: Call, given: unknown): Plan {
  const { where, by } = readOptions(given, ['where', 'by'], call.place);
  const groups = columnsOf(call, groupsOf(call, by));
  const orderBy = groups.map(([name]): SortItem => ({ kind: 'SortItem', expression: variable(name) }));
  const found = matching(call, readFilter(call, where, call.place));
  return filtered(
    call,
    returning([found], [...groups, ...COUNT], undefined, groups.length > 0 ? { orderBy } : undefined),
  );
}

export function create(definition: Definition, input: unknown, given: unknown): Plan {
  // `rows.map(create)` passes an index.
  const write = readWrite(definition, 'create', typeof given === 'number' ? undefined : given);
  const { call, issues } = write;
  const values = new Encoder(definition, 'create', issues).encode(input);
  const links = linksOf(write);
  const writes = createNode(call, creation(call, values));
  return writtenOne(write, links, [], { isBound: false, isNew: true, writes, hooks: afterWrite(call, 'create') });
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

export function upsert(definition: Definition, input: unknown, given: unknown): Plan {
  const write = readWrite(definition, 'upsert', given);
  const { call, issues } = write;
  const identity = checkWritable(identityFor(call, write.options.by), call.place);
  const parts = merging(call, identity, new Encoder(definition, 'upsert', issues, identity).split(input));
  const links = linksOf(write);
  const guard = mergeGuard(call.variable);
  const own = { isBound: false, isNew: false };
  if (links.length === 0) {
    const plan = writtenOne(write, links, [], { ...own, writes: mergeNode(call, identity, parts), hooks: [] }, guard);
    return idempotentIf(!hasAfterWrite(call), plan);
  }
  if (!isKey(definition, identity))
    fail('INVALID_ARGUMENT', `${call.place} can change links only if it matches by the key or a unique field.`);
  const writes = [merge(patternOf(call, parts.entries), parts.onCreate), lock(call.variable), ...parts.after];
  return writtenOne(write, links, [], { ...own, writes, hooks: afterWrite(call, 'upsert') }, guard);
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

/** Finds what some writes will change. `conditional` says that the conditions ask for more than which entity is meant. */
function finding(
  call: Call,
  conditions: readonly Expression[],
  conditional: boolean,
  own: readonly Clause[],
  hooks: readonly Clause[],
): [Clause[], Guard | undefined] {
  if (own.length + hooks.length === 0) return [[matching(call, conditions)], readGuard()];
  if (conditional || readsBeforeLocking(own))
    return [lockedMatch(patternOf(call), call.variable, conditions), undefined];
  return [[matching(call, conditions)], updateGuard(call.variable)];
}

function change(call: Call, conditions: readonly Expression[], changes: Changes, result: unknown): Plan {
  const own = updating(call, changes);
  const hooks = afterWrite(call, 'update');
  const [found, guard] = finding(call, conditions, conditions.length > 0, own, hooks);
  const onlyCounts = result === 'count' && own.length + hooks.length === 0;
  return filtered(call, written(call, [...found, ...own, ...hooks], result, onlyCounts ? undefined : guard));
}

export function update(definition: Definition, key: unknown, values: unknown, given: unknown): Plan {
  const write = readWrite(definition, 'update', given);
  const { call } = write;
  const conditions = readKey(call, key, call.place);
  const isConditional = !isKeyAlone(definition, key as Data);
  const changes = readChanges(call, values, call.place);
  const links = linksOf(write);
  const own = { isBound: true, isNew: false, writes: updating(call, changes), hooks: afterWrite(call, 'update') };
  if (links.length > 0) return writtenOne(write, links, lockedMatch(patternOf(call), call.variable, conditions), own);

  // A second run would not find an entity whose key the first had changed.
  const changesKey = definition.fieldList.some(
    ({ name, stored }) => Object.hasOwn(key as Data, name) && Object.hasOwn(changes.values, stored),
  );
  const isIdempotent = !isConditional && !changesKey && changes.computed.length === 0 && !hasAfterWrite(call);
  const [found, guard] = finding(call, conditions, isConditional, own.writes, own.hooks);
  return idempotentIf(isIdempotent, writtenOne(write, links, found, own, guard));
}

export function updateMany(call: Call, given: unknown, changes: unknown): Plan {
  const options = readOptions(given, ['where', 'returning'], call.place);
  return change(call, writeFilter(call, options.where), readChanges(call, changes, call.place), options.returning);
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
  return change(call, [], readChanges(call, changes, call.place), options.returning);
}

function remove(
  call: Call,
  conditions: readonly Expression[],
  options: { detach?: unknown; returning?: unknown },
): Plan {
  const found = lockedMatch(patternOf(call), call.variable, conditions);
  const detach = readFlag(options.detach, 'detach', call.place, true);
  const columns = countsOnly(options.returning, call.place) ? undefined : columnsOf(call);
  if (hasDeleteRules(call.definition)) return cascading(call, found, detach, columns);
  const removal: Clause = { kind: 'Delete', mode: detach ? 'DETACH' : undefined, targets: [call.variable] };
  return columns ? deleting(found, call.variable, removal, columns) : returning([...found, removal], COUNT);
}

export function deleteOne(call: Call, key: unknown, given: unknown): Plan {
  return remove(call, readKey(call, key, call.place), readOptions(given, ['detach'], call.place));
}

export function deleteMany(call: Call, given: unknown): Plan {
  const options = readOptions(given, ['where', 'detach', 'returning'], call.place);
  return filtered(call, remove(call, writeFilter(call, options.where), options));
}

export function deleteAll(call: Call, given: unknown): Plan {
  return remove(call, [], readOptions(given, ['detach', 'returning'], call.place));
}
