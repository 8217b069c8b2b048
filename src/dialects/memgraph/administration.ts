import type { SchemaItem } from '../../ast/commands.js';
import type { Administration } from '../../print/administration.js';
import { isMemgraphType, printMemgraphCommand } from './commands.js';

type Row = Record<string, unknown>;

const COMMAND =
  /^\s*(?:SHOW|DROP|PROFILE|ANALYZE|STORAGE\s+MODE|(?:EN|DIS)ABLE\s+TTL|STOP\s+TTL|FREE\s+MEMORY|SET\s+DATABASE\s+SETTING|CREATE\s+(?:\w+\s+){0,3}(?:INDEX|CONSTRAINT)(?!\s*=)|USING\b[^]{0,500}?\bPERIODIC\s+COMMIT)\b/i;

function names(value: unknown): string[] {
  return [value ?? []].flat().map(String);
}

function indexOf(row: Row): SchemaItem {
  const shown = String(row['index type']);
  const properties = names(row.property);
  const special = /vector|text|point/.exec(shown)?.[0].replace('text', 'fulltext');
  const type = special ?? (properties.length ? 'range' : 'lookup');
  const entity = shown.startsWith('edge') ? 'relationship' : 'node';
  // From 3.11, a vector index shows `:A`.
  const labels = names(row.label).map((label) => (type === 'vector' ? label.replace(/^:/, '') : label));
  return { kind: 'index', type, entity, labels, properties };
}

/** It shows `BOOL` and `LOCAL DATE TIME`. */
function asDeclared(type: string): string {
  return type
    .replace(/^BOOL$/, 'BOOLEAN')
    .replace('DATE TIME', 'DATETIME')
    .replace(/^(LOCAL|ZONED)(?=[DT])/, '$1 ');
}

function constraintOf(row: Row): SchemaItem {
  const type = String(row['constraint type']).replace('data_type', 'type');
  const propertyType = type === 'type' ? asDeclared(String(row.data_type)) : undefined;
  const [labels, properties] = [names(row.label), names(row.properties)];
  return { kind: 'constraint', type, entity: 'node', labels, properties, propertyType };
}

export const memgraphAdministration: Administration = {
  folder: 'memgraph',
  keepsNames: false,
  indexesConstraints: false,
  // Its errors have one code, so a missing index cannot be told from a mistake.
  explains: false,
  unrepeatable: ['type'],
  searches: {
    fulltextSearch: ['text_search.search_all', 'text_search.search_all_edges', 'score'],
    vectorSearch: ['vector_search.search', 'vector_search.search_edges', 'similarity'],
    relationship: 'edge',
    takesOptions: false,
  },
  now: 'timestamp() / 1000',
  printCommand: printMemgraphCommand,
  readSchema: async (rowsOf) => [
    ...(await rowsOf('SHOW CONSTRAINT INFO')).map(constraintOf),
    ...(await rowsOf('SHOW INDEX INFO')).map(indexOf),
  ],
  canRequire: ({ type, entity, propertyType = '' }) =>
    entity === 'node' && (type === 'exists' || (type === 'type' && isMemgraphType(propertyType))),
  isRepeat: (_, message) => /already exists|(?:does not|doesn't) exist/i.test(message),
  commitsAlone: (code, isCommand) =>
    COMMAND.test(code) ? 'On Memgraph, this command' : isCommand ? 'On Memgraph, a schema command' : undefined,
};
