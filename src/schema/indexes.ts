import { INDEX_SETTINGS, INDEX_TYPES, type IndexType } from '../ast/commands.js';
import { memberOf, refuse } from '../builder/node.js';
import { isRecord, readOptions, toList } from '../builder/options.js';
import { SchemaCommand } from '../builder/query/command.js';
import { definitionOf } from '../model/definition/definition.js';
import {
  COMMON_FIELDS,
  readCommandOptions,
  readCommon,
  readProperties,
  readTarget,
  type AnyModel,
  type Arity,
  type Common,
  type Covered,
  type Fields,
  type PropertyNames,
} from './definition.js';

interface PropertyIndex<Of> {
  /** `range` by default. Only a range index covers several properties. */
  readonly type?: 'range' | 'text' | 'point' | undefined;
  readonly properties: PropertyNames<Of>;
}

interface FulltextIndex<Of> {
  readonly type: 'fulltext';
  readonly properties: PropertyNames<Of>;
  /** Such as `english`. */
  readonly analyzer?: string | undefined;
  readonly eventuallyConsistent?: boolean | undefined;
}

interface VectorIndex<Of> {
  readonly type: 'vector';
  readonly properties: PropertyNames<Of>;
  /** By default, that of the model's `t.vector`. */
  readonly dimensions?: number | undefined;
  /** `cosine` by default. */
  readonly metric?: 'cosine' | 'euclidean' | undefined;
  /** Neo4j 5.26 knows only `true` and `false`. */
  readonly quantization?: boolean | 'none' | 'scalar' | 'binary' | undefined;
  /** Properties that SEARCH can filter by. They need Cypher 25, as do several labels. */
  readonly filterProperties?: PropertyNames<Of> | undefined;
  /** The number of vectors to make room for at first, on a database that asks: 1000 by default. Neo4j needs none. */
  readonly capacity?: number | undefined;
}

/**
 * An index. `Of` is a label, a type or a model; a model's properties go by their declared names.
 *
 * @example
 * ```ts
 * const byBirth: IndexDefinition<typeof Person> = { name: 'person_born', node: Person, properties: ['born'] };
 * ```
 */
export type IndexDefinition<Of extends string | AnyModel = string | AnyModel> = Common &
  (
    | (PropertyIndex<Of> & Covered<Of>)
    | ((FulltextIndex<Of> | VectorIndex<Of>) & Covered<Of | readonly Of[]>)
    // Neo4j's lookup index covers every label or type, which is `true`. Others cover one.
    | ({ readonly type: 'lookup' } & Covered<Of | true>)
  );

/** The command of an index on one model carries that model, for the searches. */
export type Indexing<Of> = [Of] extends [AnyModel] ? { readonly '~indexed'?: Of } : unknown;

const INDEXED = /* @__PURE__ */ new WeakMap<object, { model: unknown; dimensions: unknown }>();

/** The options that a search takes from its index's command, unless it names a model itself. */
export function withModelOf(index: unknown, options: Fields): Fields {
  const model = index instanceof Object ? INDEXED.get(index)?.model : undefined;
  const kind = definitionOf(model)?.kind;
  return !kind || (options.node ?? options.relationship) !== undefined ? options : { ...options, [kind]: model };
}

/** The number of dimensions that an index's command states. */
export function dimensionsOf(index: unknown): number | undefined {
  const dimensions = index instanceof Object && INDEXED.get(index)?.dimensions;
  return typeof dimensions === 'number' ? dimensions : undefined;
}

const KINDS: Readonly<Record<IndexType, Arity & { readonly fields?: readonly string[] }>> = {
  range: { labels: 'one', properties: 'several' },
  text: { labels: 'one', properties: 'one' },
  point: { labels: 'one', properties: 'one' },
  lookup: { labels: 'any or one', properties: 'none' },
  fulltext: { labels: 'several', properties: 'several', fields: ['analyzer', 'eventuallyConsistent'] },
  vector: {
    labels: 'several',
    properties: 'one',
    fields: ['dimensions', 'metric', 'quantization', 'filterProperties', 'capacity'],
  },
};

function readCount(value: unknown, field: string): number | undefined {
  if (value === undefined || (Number.isSafeInteger(value) && (value as number) > 0)) return value as number | undefined;
  return refuse(value, `\`${field}\``, 'a whole number from 1');
}

function modelDimensions({ node, relationship, properties, options }: Fields): number | undefined {
  const model = definitionOf(toList(node ?? relationship)[0]);
  const config = isRecord(options) ? (options.indexConfig ?? {}) : (options ?? {});
  if (!isRecord(config) || INDEX_SETTINGS.dimensions in config) return undefined;
  return model?.fields.get(toList(properties)[0] as string)?.spec.storage.dimension;
}

function readSettings(type: IndexType, fields: Fields): Fields {
  const { dimensions, metric, quantization, analyzer, eventuallyConsistent } = fields;
  if (metric !== undefined) memberOf(metric, ['cosine', 'euclidean'], '`metric`');
  const named = quantization !== undefined && typeof quantization !== 'boolean';
  if (named && !['none', 'scalar', 'binary'].includes(quantization as string)) {
    refuse(quantization, '`quantization`', "true, false, 'none', 'scalar' or 'binary'");
  }
  if (typeof (analyzer ?? '') !== 'string') refuse(analyzer, '`analyzer`', "a name such as 'english'");
  if (typeof (eventuallyConsistent ?? true) !== 'boolean') refuse(null, '`eventuallyConsistent`', 'true or false');
  return {
    [INDEX_SETTINGS.dimensions]:
      type === 'vector' ? (readCount(dimensions, 'dimensions') ?? modelDimensions(fields)) : undefined,
    [INDEX_SETTINGS.metric]: metric,
    [named ? INDEX_SETTINGS.quantization : INDEX_SETTINGS.quantized]: quantization,
    [INDEX_SETTINGS.analyzer]: analyzer,
    [INDEX_SETTINGS.eventuallyConsistent]: eventuallyConsistent,
  };
}

/**
 * `CREATE INDEX`, of any type, on nodes or on relationships.
 *
 * @example
 * ```ts
 * String(createIndex({ name: 'person_born', node: Person, properties: ['born'], ifNotExists: true }));
 * // CREATE INDEX person_born IF NOT EXISTS FOR (n:Person) ON (n.born)
 * await db.run(createIndex({ name: 'titles', type: 'fulltext', node: Movie, properties: ['title'] }));
 * ```
 */
export function createIndex<const Of extends string | AnyModel>(
  definition: IndexDefinition<Of>,
): SchemaCommand & Indexing<Of> {
  if (!isRecord(definition))
    refuse(definition, 'createIndex', "a definition: { node: 'Person', properties: ['name'] }");
  const type = memberOf(definition.type ?? 'range', INDEX_TYPES, 'The type of an index');
  const what = `A ${type} index`;
  const fields = readOptions(definition, [...COMMON_FIELDS, ...(KINDS[type].fields ?? [])], what);
  const target = readTarget(fields, KINDS[type], what);
  const filters = readProperties(fields.filterProperties, fields, '`filterProperties`');
  const settings = readSettings(type, fields);
  const command = new SchemaCommand({
    kind: 'CreateIndex',
    type,
    ...readCommon(fields, 'createIndex'),
    target,
    filterProperties: filters.length ? filters : undefined,
    options: readCommandOptions(fields.options, settings),
    capacity: readCount(fields.capacity, 'capacity'),
  });
  const [model, another] = toList(fields.node ?? fields.relationship);
  INDEXED.set(command, { model: another === undefined && model, dimensions: settings[INDEX_SETTINGS.dimensions] });
  return command;
}
