import { INDEX_SETTINGS } from '../ast/commands.js';
import type { Statement } from '../builder/query/statement.js';
import type { CypherText, Dialect } from '../dialects/options.js';

/** What this folder needs of an executor. */
export interface SchemaExecutor {
  readonly dialect: Dialect;
  all(query: CypherText): Promise<unknown[]>;
  run(command: Statement): Promise<unknown>;
}

/** An index or a constraint, as a database has it or a model needs it. Properties go by their stored names. */
export interface SchemaItem {
  readonly kind: 'index' | 'constraint';
  /** An `IndexType` or a `ConstraintType`, unless the server has a newer one. */
  readonly type: string;
  readonly name?: string | undefined;
  readonly entity: 'node' | 'relationship';
  readonly labels: readonly string[];
  readonly properties: readonly string[];
  readonly propertyType?: string | undefined;
  readonly dimensions?: number | undefined;
  /** What a vector index holds besides its vector. */
  readonly filterProperties?: readonly string[] | undefined;
  /** Neo4j's `indexConfig`. */
  readonly settings?: Readonly<Record<string, unknown>> | undefined;
}

type Row = Record<string, unknown>;

/** Each Cypher version spells these in its own way, as in UNIQUENESS and NODE_PROPERTY_UNIQUENESS. */
const CONSTRAINT_WORDS = [
  [/UNIQUE/i, 'unique'],
  [/PROPERTY_EXISTENCE|^exists$/, 'exists'],
  [/_KEY$/, 'key'],
  [/PROPERTY_TYPE$|^data_type$/, 'type'],
] as const;

function constraintType(shown: unknown): string {
  return CONSTRAINT_WORDS.find(([words]) => words.test(String(shown)))?.[1] ?? String(shown);
}

function names(value: unknown): string[] {
  return [value ?? []].flat().map(String);
}

/** A type in the spelling of a model's constraint. Neo4j shows `VECTOR<FLOAT64>(2)` as `VECTOR<FLOAT NOT NULL>(2)`. */
export function asDeclared(type: string): string {
  return type.replace(
    /VECTOR<(\w+)(?: NOT NULL)?>/g,
    (_, item: string) => `VECTOR<${/\d$/.test(item) ? item : `${item}64`}>`,
  );
}

function neo4jItem(kind: SchemaItem['kind'], row: Row): SchemaItem {
  const settings = (row.options as { indexConfig?: Row } | null | undefined)?.indexConfig;
  const properties = names(row.properties);
  const others = row.type === 'VECTOR' ? properties.splice(1) : [];
  return {
    kind,
    type: kind === 'index' ? String(row.type).toLowerCase() : constraintType(row.type),
    name: String(row.name),
    entity: row.entityType === 'RELATIONSHIP' ? 'relationship' : 'node',
    labels: names(row.labelsOrTypes),
    properties,
    filterProperties: others.length ? others : undefined,
    propertyType: typeof row.propertyType === 'string' ? asDeclared(row.propertyType) : undefined,
    dimensions: settings?.[INDEX_SETTINGS.dimensions] as number | undefined,
    settings,
  };
}

function memgraphIndex(row: Row): SchemaItem {
  const shown = String(row['index type']);
  const properties = names(row.property);
  const special = /vector|text|point/.exec(shown)?.[0].replace('text', 'fulltext');
  const type = special ?? (properties.length ? 'range' : 'lookup');
  const entity = shown.startsWith('edge') ? 'relationship' : 'node';
  return { kind: 'index', type, entity, labels: names(row.label), properties };
}

function memgraphConstraint(row: Row): SchemaItem {
  const type = constraintType(row['constraint type']);
  const propertyType = type === 'type' ? String(row.data_type).replace(/^(LOCAL|ZONED)(?=[DT])/, '$1 ') : undefined;
  const [labels, properties] = [names(row.label), names(row.properties)];
  return { kind: 'constraint', type, entity: 'node', labels, properties, propertyType };
}

/** A database's constraints, then its indexes, less those that belong to a constraint. */
export async function readCatalog(db: SchemaExecutor): Promise<SchemaItem[]> {
  const show = async (text: string): Promise<Row[]> => (await db.all({ text, parameters: {} })) as Row[];
  if (db.dialect === 'memgraph') {
    const constraints = await show('SHOW CONSTRAINT INFO');
    return [...constraints.map(memgraphConstraint), ...(await show('SHOW INDEX INFO')).map(memgraphIndex)];
  }
  const constraints = await show('SHOW CONSTRAINTS');
  const indexes = await show('SHOW INDEXES YIELD * WHERE owningConstraint IS NULL');
  return [...constraints.map((row) => neo4jItem('constraint', row)), ...indexes.map((row) => neo4jItem('index', row))];
}
