import { INDEX_SETTINGS, type SchemaItem } from '../ast/commands.js';
import { refuse } from '../builder/node.js';
import { isRecord, readFlag, readOptions, toList } from '../builder/options.js';
import type { SchemaCommand } from '../builder/query/command.js';
import { administrationOf } from '../dialects/commands.js';
import { toDialect } from '../dialects/index.js';
import type { DialectName } from '../dialects/options.js';
import { fail } from '../errors.js';
import type { Definition } from '../model/definition/definition.js';
import type { ModelField } from '../model/definition/field.js';
import { definitionsIn } from '../model/definition/model-list.js';
import type { Dialect } from '../print/dialect.js';
import { createConstraint } from './constraints.js';
import type { AnyModel } from './definition.js';
import { createIndex } from './indexes.js';
import { shortHash } from '../model/definition/naming.js';

interface SchemaOptions {
  /** Adds existence and type constraints, and makes keys key constraints. On Neo4j these need Enterprise Edition. */
  readonly enterprise?: boolean | undefined;
  /** For a database that builds no index behind a uniqueness constraint, one is added. */
  readonly dialect?: DialectName | Dialect | undefined;
  /** The `property` of the tenant plugin, alone or with its `shared` labels. Nodes' keys are then unique for each tenant. */
  readonly tenant?:
    string | { readonly property: string; readonly shared?: string | readonly string[] | undefined } | undefined;
}

/**
 * `Person_name_unique`. IF NOT EXISTS passes over a name that is taken, so two items must never share one: where an
 * underscore could be read either way, or a character had to go, a hash tells them apart.
 */
export function nameOf({ type, entity, labels, properties }: SchemaItem): string {
  const parts = [...labels, ...properties];
  const words = [...parts, type === 'range' ? 'index' : type, ...(entity === 'relationship' ? ['rel'] : [])];
  const name = words.join('_').replace(/\W/g, '_');
  return parts.every((part) => /^[a-z\d]+$/i.test(part)) ? name : `${name}_${shortHash(JSON.stringify(parts))}`;
}

function indexTypeOf({ spec: { storage } }: ModelField): string {
  return storage.dimension ? 'vector' : storage.cypherType === 'POINT' ? 'point' : 'range';
}

function itemsOfModel(model: Definition, { enterprise, dialect, tenant }: SchemaOptions): SchemaItem[] {
  const { property: owner, shared } = typeof tenant === 'object' ? tenant : { property: tenant, shared: [] };
  const isOwned =
    owner !== undefined && model.kind === 'node' && !model.labels.some((label) => toList(shared).includes(label));
  const { indexesConstraints, canRequire } = administrationOf(dialect);
  const requires = (type: string, propertyType?: string): boolean =>
    !!enterprise && canRequire({ type, entity: model.kind, propertyType });
  const items: SchemaItem[] = [];
  const add = (kind: SchemaItem['kind'], type: string, fields: readonly ModelField[], more?: object): void => {
    // What a model inherits holds across the parent's label.
    const label = fields.every((field) => field.declaredOn === fields[0]!.declaredOn) && fields[0]?.declaredOn;
    const stored = fields.map((field) => field.stored);
    const properties = isOwned && ['unique', 'key', 'range'].includes(type) ? [...new Set([owner, ...stored])] : stored;
    // Only Cypher 25 can filter inside a vector index.
    if (isOwned && type === 'vector' && toDialect(dialect).version === 25)
      more = { ...more, filterProperties: [owner] };
    items.push({ kind, type, entity: model.kind, labels: [label || model.name], properties, ...more });
  };
  const identify = (fields: readonly ModelField[], type: string): void => {
    add('constraint', type, fields);
    if (!indexesConstraints) add('index', 'range', fields);
  };
  const keyConstraint = requires('key');
  if (model.key.length) identify(model.key, keyConstraint ? 'key' : 'unique');
  for (const field of model.fieldList) {
    if (field.label) continue;
    const { unique, indexed, key, storage } = field.spec;
    const soleKey = key && model.key.length === 1;
    if (unique && !soleKey) identify([field], 'unique');
    const type = indexTypeOf(field);
    if (indexed && !(type === 'range' && (unique || soleKey))) {
      add('index', type, [field], { dimensions: storage.dimension });
    }
    if (requires('exists') && field.required && !(key && keyConstraint)) add('constraint', 'exists', [field]);
    if (requires('type', storage.cypherType)) {
      add('constraint', 'type', [field], { propertyType: storage.cypherType });
    }
  }
  for (const { type, label, fields, name, analyzer } of model.indexes) {
    const settings = analyzer === undefined ? undefined : { [INDEX_SETTINGS.analyzer]: analyzer };
    add('index', type, fields, { labels: [label], name, settings });
  }
  // An index that starts with the tenant's property serves only a query that names its other properties too.
  if (isOwned) add('index', 'range', []);
  return items;
}

/** What the models need, each item once, constraints first. */
export function itemsOf(models: readonly Definition[], options: SchemaOptions): SchemaItem[] {
  const items = new Map<string, SchemaItem>();
  for (const item of models.flatMap((model) => itemsOfModel(model, options))) {
    const name = nameOf(item);
    const twin = items.get(name);
    if (twin && (twin.dimensions !== item.dimensions || twin.propertyType !== item.propertyType)) {
      fail(
        'INVALID_MODEL',
        `Two models give ${item.labels[0]}.${item.properties[0]} different types. Make them agree.`,
      );
    }
    items.set(name, { ...item, name: item.name ?? twin?.name ?? name });
  }
  // Neo4j refuses a constraint where a range index stands. Two models of one label could ask for both.
  const isCovered = (item: SchemaItem): boolean =>
    administrationOf(options.dialect).indexesConstraints &&
    item.type === 'range' &&
    ['unique', 'key'].some((type) => items.has(nameOf({ ...item, type })));
  const all = [...items.values()];
  return [
    ...all.filter((item) => item.kind === 'constraint'),
    ...all.filter((item) => item.kind === 'index' && !isCovered(item)),
  ];
}

/** The command that creates an item. */
export function commandFor(item: SchemaItem, dialect: DialectName | Dialect): SchemaCommand {
  const { name, type, entity, labels, properties, propertyType, dimensions, settings, filterProperties } = item;
  const ifNotExists = !administrationOf(dialect).unrepeatable.includes(type) || undefined;
  const detail = type === 'type' ? { propertyType } : type !== 'vector' ? {} : { dimensions };
  const options = settings && Object.keys(settings).length ? { options: { indexConfig: settings } } : detail;
  const create = item.kind === 'index' ? createIndex : createConstraint;
  return create({
    name,
    type,
    [entity]: labels,
    properties,
    ...options,
    ...(filterProperties && { filterProperties }),
    ifNotExists,
  } as never);
}

/**
 * The constraints and indexes that some models need, each with a name and IF NOT EXISTS. It takes a list, or an object
 * such as a module's exports, where it passes over what is not a model.
 *
 * @example
 * ```ts
 * for (const command of schemaOf([Person, Movie, ActedIn])) await db.run(command);
 * ```
 */
export function schemaOf(
  models: AnyModel | Iterable<AnyModel> | Readonly<Record<string, unknown>>,
  options?: SchemaOptions,
): SchemaCommand[] {
  const fields = readOptions(options, ['enterprise', 'dialect', 'tenant'], 'schemaOf');
  const enterprise = readFlag(fields.enterprise, 'enterprise', 'schemaOf', false);
  const dialect = toDialect(fields.dialect as DialectName);
  const tenant = fields.tenant as SchemaOptions['tenant'];
  const owner = isRecord(tenant) ? tenant.property : tenant;
  if (tenant !== undefined && (typeof owner !== 'string' || !owner))
    refuse(null, 'The option tenant of schemaOf', 'the name of a property, or { property, shared }');
  const definitions = definitionsIn(models, 'schemaOf');
  return itemsOf(definitions, { enterprise, dialect, tenant }).map((item) => commandFor(item, dialect));
}
