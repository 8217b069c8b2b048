import { isRecord, readFlag, readOptions, toList } from '../../builder/options.js';
import { entityOf, type Entity } from '../../builder/scope/entity.js';
import { fail } from '../../errors.js';
import { toCheck, type Check } from '../../values/validator.js';
import { readProperties, toField, type Declaration, type ModelField } from './field.js';
import { checkName, namingRule, type Naming } from './naming.js';
import type { Operation } from './types.js';
import { readIndexes, type ModelIndex } from './indexes.js';

export interface HookSet {
  readonly beforeWrite?: (values: Record<string, unknown>, operation: Operation) => unknown;
  readonly afterWrite?: (query: unknown, variable: unknown, operation: Operation) => unknown;
}

/** All that is known of a model at run time. */
export interface Definition extends Entity {
  readonly fields: ReadonlyMap<string, ModelField>;
  /** The values of `fields`, for loops that run once a row. */
  readonly fieldList: readonly ModelField[];
  /** Those that a row has unless it selects others. */
  readonly shown: readonly ModelField[];
  readonly indexes: readonly ModelIndex[];
  /** In declared order. */
  readonly key: readonly ModelField[];
  readonly naming: Naming | undefined;
  /** In each list, what is inherited comes first. */
  readonly checks: readonly Check[];
  readonly hooks: readonly HookSet[];
  readonly associations: readonly (() => unknown)[];
  readonly scopes: ReadonlyMap<string, unknown>;
  /** A relationship that means the same in both directions. */
  readonly symmetric: boolean;
  /** For a relationship, the models allowed at an end. None means any node. */
  readonly endpoints?: ((end: 'from' | 'to') => readonly Definition[]) | undefined;
  /** For a relationship, the pairs of ends that it may join. */
  readonly pairs?: (() => readonly EndPair[]) | undefined;
}

/** An end with no models takes any node. */
export type EndPair = Readonly<Record<'from' | 'to', readonly Definition[]>>;

export const GROUP: unique symbol = Symbol.for('cypherloom.group');

export interface GroupDefinition {
  readonly labels: readonly string[];
  readonly properties: object;
}

export function definitionOf(model: unknown): Definition | undefined {
  return entityOf(model) as Definition | undefined;
}

/** Whether these fields are just the key, or one unique field. */
export function isKey({ key }: Definition, fields: readonly ModelField[]): boolean {
  if (fields.length === 1 && fields[0]!.spec.unique) return true;
  return key.length > 0 && key.length === fields.length && key.every((field) => fields.includes(field));
}

export function readLabels(labels: unknown, place: string): string[] {
  return Array.from(toList(labels), (label) => checkName(label, `A label of ${place}`));
}

function readHooks(hooks: unknown, name: string): HookSet[] {
  const given = readOptions(hooks, ['beforeWrite', 'afterWrite'], `${name}'s hooks`, 'INVALID_MODEL');
  for (const [hook, run] of Object.entries(given)) {
    if (run !== undefined && typeof run !== 'function')
      fail('INVALID_MODEL', `${name}'s hook ${hook} must be a function.`);
  }
  return hooks === undefined ? [] : [{ ...given } as HookSet];
}

function readScopes(scopes: unknown = {}, name: string): [string, unknown][] {
  if (!isRecord(scopes)) fail('INVALID_MODEL', `The scopes of ${name} must be an object of filters.`);
  return Object.entries(scopes).map(([scope, filter]) => {
    if (typeof filter === 'function') return [scope, filter];
    if (isRecord(filter)) return [scope, { ...filter }];
    fail('INVALID_MODEL', `The scope ${scope} of ${name} must be an object of field values, or a callback.`);
  });
}

function collectFields(
  declarations: readonly Declaration[],
  name: string,
  labels: readonly string[],
): Map<string, ModelField> {
  const fields = new Map<string, ModelField>();
  const owners = new Map(labels.map((label) => [`the label ${label}`, 'the model itself']));
  for (const declaration of declarations) {
    const earlier = fields.get(declaration.name);
    // Two parents may share an ancestor.
    if (earlier?.spec === declaration.spec && earlier.stored === declaration.stored) continue;
    if (earlier)
      fail('INVALID_MODEL', `${name}.${declaration.name} is declared twice. A model cannot redefine what it extends.`);
    const field = toField(declaration, name);
    const ownLabels = field.label?.names ?? [];
    for (const claim of [`the stored name \`${field.stored}\``, ...ownLabels.map((label) => `the label ${label}`)]) {
      const owner = owners.get(claim);
      if (owner) fail('INVALID_MODEL', `${name}.${field.name} and ${owner} both use ${claim}. Rename one of them.`);
      owners.set(claim, `${name}.${field.name}`);
    }
    fields.set(field.name, field);
  }
  return fields;
}

const SHARED_OPTIONS = ['naming', 'validate', 'hooks', 'scopes', 'indexes'] as const;

export function define(
  kind: Entity['kind'],
  ownLabels: readonly string[],
  properties: unknown,
  given: unknown,
): Definition {
  const name = ownLabels[0] ?? fail('INVALID_MODEL', "defineNode needs a label: defineNode('Person', { … }).");
  const allowed =
    kind === 'node'
      ? ([...SHARED_OPTIONS, 'extends', 'associations'] as const)
      : ([...SHARED_OPTIONS, 'symmetric'] as const);
  const options = readOptions(given, allowed, name, 'INVALID_MODEL');
  const bases = toList(options.extends).map((base): Definition | GroupDefinition => {
    const parent = definitionOf(base);
    if (parent?.kind === 'node') return parent;
    const group = (base as { [GROUP]?: GroupDefinition } | null | undefined)?.[GROUP];
    return group ?? fail('INVALID_MODEL', `${name} can extend only node models and groups that are already defined.`);
  });
  const parents = bases.filter((base) => 'fields' in base);
  const inherit = <T>(part: (parent: Definition) => Iterable<T>, own: readonly T[]): T[] => [
    ...new Set([...parents.flatMap((parent) => [...part(parent)]), ...own]),
  ];

  const naming = (options.naming as Naming | undefined) ?? parents.find((parent) => parent.naming)?.naming;
  const rename = namingRule(naming, name);
  const labels = [...new Set([...ownLabels, ...bases.flatMap((base) => base.labels)])];
  const inherited = bases.flatMap<Declaration>((base) =>
    'fields' in base ? base.fieldList : readProperties(base.properties, name, rename),
  );
  const fields = collectFields(
    [...inherited, ...readProperties(properties, name, rename)],
    name,
    kind === 'node' ? labels : [],
  );
  const fieldList = [...fields.values()];
  const labelled = kind === 'relationship' && fieldList.find((field) => field.label);
  if (labelled) fail('INVALID_MODEL', `${name}.${labelled.name} cannot be stored as a label: a relationship has none.`);
  if (options.associations !== undefined && typeof options.associations !== 'function') {
    fail(
      'INVALID_MODEL',
      `The associations of ${name} must be a function, so that models can refer to each other: () => ({ … }).`,
    );
  }

  return {
    kind,
    name,
    labels,
    fields,
    fieldList,
    shown: fieldList.filter((field) => !field.spec.hidden),
    indexes: inherit((parent) => parent.indexes, readIndexes(options.indexes, name, fields)),
    naming,
    symmetric: readFlag(options.symmetric, 'symmetric', name, false, 'INVALID_MODEL'),
    key: fieldList.filter((field) => field.spec.key),
    checks: inherit((parent) => parent.checks, toList(options.validate).map(toCheck)),
    hooks: inherit((parent) => parent.hooks, readHooks(options.hooks, name)),
    associations: inherit((parent) => parent.associations, toList(options.associations) as (() => unknown)[]),
    scopes: new Map(inherit((parent) => parent.scopes, readScopes(options.scopes, name))),
  };
}
