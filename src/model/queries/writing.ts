import type { Clause, LabelItem, Merge, MergeAction, SetItem } from '../../ast/clauses.js';
import {
  binary,
  invoke,
  label,
  literal,
  onlyIf,
  parameter,
  property,
  set,
  type Entry,
  type Namer,
  nodePattern,
  path,
} from '../../ast/constructors.js';
import type { Expression, Variable } from '../../ast/expressions.js';
import type { Pattern } from '../../ast/patterns.js';
import type { ModelField } from '../definition/field.js';
import type { Changes } from '../input/changes.js';
import { Encoder, labelFor, NO_LABEL, type Data, type Parts } from '../input/encoder.js';
import type { Issues } from '../input/issues.js';
import type { Subject } from '../input/subject.js';

// Each write has two forms. For one entity, the text names the values that were given. For many, it reads every field
// from a row, so that it depends on the model alone.

function now(): Expression {
  return invoke('datetime');
}

function assign({ variable }: Subject, key: string, value: Expression): SetItem {
  return { kind: 'SetProperty', target: property(variable, key), value };
}

function assignAll({ variable }: Subject, value: Expression): SetItem {
  return { kind: 'SetProperties', target: variable, operator: '+=', value };
}

function labelItems({ variable }: Subject, names: readonly string[]): LabelItem[] {
  return names.length ? [{ kind: 'LabelItem', target: variable, labels: names.map(label) }] : [];
}

function stamps(subject: Subject, which: 'created' | 'updated'): SetItem[] {
  const fields = subject.definition.fieldList.filter((field) => field.spec.timestamp === which);
  return fields.map((field) => assign(subject, field.stored, now()));
}

function assignments(subject: Subject, values: Data, except: readonly ModelField[] = []): SetItem[] {
  return subject.definition.fieldList
    .filter((field) => Object.hasOwn(values, field.stored) && !except.includes(field))
    .map((field) =>
      assign(subject, field.stored, values[field.stored] === null ? literal(null) : parameter(values[field.stored])),
    );
}

/** What goes in a CREATE pattern, and the clauses that follow it. */
export interface Creation {
  readonly labels: readonly string[];
  readonly entries: readonly Entry[];
  readonly after: readonly Clause[];
}

export function creation({ definition }: Subject, values: Data): Creation {
  const labels = [...definition.labels];
  const entries: Entry[] = [];
  for (const { stored, spec, label } of definition.fieldList) {
    if (spec.timestamp) entries.push([stored, now()]);
    else if (!Object.hasOwn(values, stored)) continue;
    else if (!label) entries.push([stored, parameter(values[stored])]);
    else if (values[stored] !== NO_LABEL) labels.push(values[stored] as string);
  }
  return { labels, entries, after: [] };
}

export function createNode({ variable }: Subject, { labels, entries, after }: Creation): Clause[] {
  return [{ kind: 'Create', patterns: [path(nodePattern(variable, labels, entries))] }, ...after];
}

function labelsFromRow(subject: Subject, row: Expression, name: Namer, mayRemove: boolean): Clause[] {
  const item = name('once');
  const when = (condition: Expression, clause: Clause): Clause => onlyIf(condition, item, [clause]);
  return subject.definition.fieldList.flatMap(({ stored, label }) =>
    (label?.names ?? []).flatMap((each) => {
      const items = labelItems(subject, [each]);
      const add = when(binary(property(row, stored), '=', literal(each)), { kind: 'Set', items });
      return mayRemove
        ? [when(binary(property(row, stored), '<>', literal(each)), { kind: 'Remove', items }), add]
        : [add];
    }),
  );
}

export function creationFromRow(subject: Subject, row: Expression, name: Namer): Creation {
  const { labels, fieldList } = subject.definition;
  return {
    labels,
    entries: fieldList
      .filter((field) => !field.label)
      .map(({ stored, spec }) => [stored, spec.timestamp ? now() : property(row, stored)]),
    after: labelsFromRow(subject, row, name, false),
  };
}

/** Sets the given properties and labels, clears a label field's other labels, and stamps the time. */
function applyParts(
  subject: Subject,
  parts: Parts,
  more: readonly SetItem[],
  except?: readonly ModelField[],
): Clause[] {
  const added: string[] = [];
  const removed: string[] = [];
  for (const { stored, label } of subject.definition.fieldList) {
    if (!label || !Object.hasOwn(parts.labels, stored)) continue;
    for (const each of label.names) (each === parts.labels[stored] ? added : removed).push(each);
  }
  const items = [
    ...assignments(subject, parts.values, except),
    ...more,
    ...stamps(subject, 'updated'),
    ...labelItems(subject, added),
  ];
  return [...set(items), ...(removed.length ? [{ kind: 'Remove', items: labelItems(subject, removed) } as const] : [])];
}

export function updating(subject: Subject, changes: Changes): Clause[] {
  return applyParts(
    subject,
    changes,
    changes.computed.map(([key, value]) => assign(subject, key, value)),
  );
}

/** What goes in a MERGE pattern, what only a new entity gets, and the clauses that follow. */
export interface Merging {
  readonly entries: readonly Entry[];
  readonly onCreate: readonly SetItem[];
  readonly after: readonly Clause[];
}

export function merge(pattern: Pattern, items: readonly SetItem[]): Merge {
  const actions: MergeAction[] = items.length ? [{ kind: 'MergeAction', on: 'CREATE', items }] : [];
  return { kind: 'Merge', pattern, actions };
}

/** The defaults that are values, and the time of creation. What a caller gave is set afterwards, over these. */
function fixedOnCreate(subject: Subject, identity: readonly ModelField[], given: Partial<Parts> = {}): SetItem[] {
  const items = subject.definition.fieldList.flatMap((field): SetItem[] => {
    const overridden = Object.values(given).some((part) => Object.hasOwn(part, field.stored));
    if (field.fixedDefault === undefined || identity.includes(field) || overridden) return [];
    if (!field.label) return [assign(subject, field.stored, parameter(field.fixedDefault))];
    return labelItems(
      subject,
      [labelFor(field, field.fixedDefault)].filter((each) => each !== NO_LABEL),
    );
  });
  return [...items, ...stamps(subject, 'created')];
}

/** With `keep`, an entity that exists is left as it is. */
export function merging(subject: Subject, identity: readonly ModelField[], parts: Parts, keep = false): Merging {
  const entries = identity.map(({ stored }): Entry => [stored, parameter(parts.values[stored])]);
  const onCreate = [...assignments(subject, parts.onCreate), ...fixedOnCreate(subject, identity, parts)];
  if (!keep) return { entries, onCreate, after: applyParts(subject, parts, [], identity) };
  return {
    entries,
    onCreate: [...onCreate, ...assignments(subject, parts.values, identity), ...stamps(subject, 'updated')],
    after: [],
  };
}

/**
 * How a bulk upsert or update encodes a row, and the clauses that read it. Rows stay flat where they can: that is faster.
 */
export function mergingFromRow(
  subject: Subject,
  operation: 'upsert' | 'update',
  identity: readonly ModelField[],
  row: Expression,
  name: Namer,
  issues: Issues,
): Merging & { encode(input: unknown): unknown } {
  const { definition } = subject;
  const encoder = new Encoder(definition, operation, issues, identity);
  const others = definition.fieldList.filter((field) => !identity.includes(field));
  const hasOnCreate =
    operation === 'upsert' &&
    others.some(({ spec }) => spec.key || spec.immutable || (spec.fallback && !spec.fixedFallback));
  const hasLabels = others.some((field) => field.label);
  const flat = !hasOnCreate && !hasLabels;
  const values = flat ? row : property(row, 'values');
  // `+=` writes the key again, which costs a tenth of the time. It is needed only when a row can leave a field out.
  const given = others.filter(({ spec }) => !spec.timestamp);
  const complete =
    flat && operation === 'upsert' && given.every(({ spec }) => !spec.optional && !spec.fallback && !spec.readonly);
  const assigned = complete
    ? given.map(({ stored }) => assign(subject, stored, property(row, stored)))
    : [assignAll(subject, values)];
  return {
    entries: identity.map(({ stored }) => [stored, property(values, stored)]),
    onCreate: [
      ...fixedOnCreate(subject, identity),
      ...(hasOnCreate ? [assignAll(subject, property(row, 'onCreate'))] : []),
    ],
    after: [
      ...set([...assigned, ...stamps(subject, 'updated')]),
      ...labelsFromRow(subject, property(row, 'labels'), name, true),
    ],
    encode(input) {
      if (flat) return encoder.encode(input);
      const parts = encoder.split(input);
      if (hasOnCreate && hasLabels) return parts;
      return hasLabels
        ? { values: parts.values, labels: parts.labels }
        : { values: parts.values, onCreate: parts.onCreate };
    },
  };
}

export function over(list: Expression, item: Variable): Clause {
  return { kind: 'Unwind', list, variable: item.name };
}

export function unwind(rows: readonly unknown[], row: Variable): Clause {
  return over(parameter(rows), row);
}
