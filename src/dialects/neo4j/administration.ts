import { asDeclared, INDEX_SETTINGS, type SchemaItem } from '../../ast/commands.js';
import type { Administration } from '../../print/administration.js';
import { printNeo4jCommand } from './commands.js';

type Row = Record<string, unknown>;

/** Each Cypher version spells these in its own way, as in UNIQUENESS and NODE_PROPERTY_UNIQUENESS. */
const CONSTRAINT_WORDS = [
  [/UNIQUE/, 'unique'],
  [/PROPERTY_EXISTENCE/, 'exists'],
  [/_KEY$/, 'key'],
  [/PROPERTY_TYPE$/, 'type'],
] as const;

function constraintType(shown: unknown): string {
  return CONSTRAINT_WORDS.find(([words]) => words.test(String(shown)))?.[1] ?? String(shown);
}

function names(value: unknown): string[] {
  return [value ?? []].flat().map(String);
}

/** The message is a Java stack trace, which quotes the value that was refused. */
function reasonIn(message: string): string {
  return message.replace(/^[\w.$]+(?:Exception|Error): /, '').replace(/(?:, value:|\n)[^]*/, '');
}

function itemOf(kind: SchemaItem['kind'], row: Row): SchemaItem {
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
    ...(row.state === 'POPULATING' && { isPopulating: true }),
    ...(row.state === 'FAILED' && { failure: reasonIn(String(row.failureMessage)) }),
  };
}

export const neo4jAdministration: Administration = {
  folder: 'neo4j',
  keepsNames: true,
  indexesConstraints: true,
  explains: true,
  fillsIndexesLater: true,
  unrepeatable: [],
  searches: {
    fulltextSearch: ['db.index.fulltext.queryNodes', 'db.index.fulltext.queryRelationships', 'score'],
    vectorSearch: ['db.index.vector.queryNodes', 'db.index.vector.queryRelationships', 'score'],
    relationship: 'relationship',
    takesOptions: true,
  },
  now: 'timestamp()',
  printCommand: printNeo4jCommand,
  async readSchema(rowsOf) {
    const constraints = await rowsOf('SHOW CONSTRAINTS');
    const indexes = await rowsOf('SHOW INDEXES YIELD * WHERE owningConstraint IS NULL');
    return [...constraints.map((row) => itemOf('constraint', row)), ...indexes.map((row) => itemOf('index', row))];
  },
  canRequire: () => true,
  isRepeat: (code, message) =>
    code.endsWith('EquivalentSchemaRuleAlreadyExists') ||
    (code.endsWith('DropFailed') && /no such (?:index|constraint)/i.test(message)),
};
