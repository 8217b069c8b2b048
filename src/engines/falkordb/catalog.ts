import { createHash } from 'node:crypto';
import type { Graph } from './graph.js';

// FalkorDB indexes single properties, and has no names. `names.ts` keeps what was asked for under which name. The server's own
// lists decide what exists; the names only label and group it.

/** An index or a constraint. */
export interface Item {
  readonly name: string;
  readonly type: 'range' | 'fulltext' | 'vector' | 'unique' | 'exists' | 'key';
  readonly entity: 'node' | 'relationship';
  readonly label: string;
  readonly properties: readonly string[];
  /** Neo4j's `indexConfig`. */
  readonly settings?: Readonly<Record<string, unknown>> | undefined;
}

/** One thing that the server has: an index on one property, or a constraint. */
export interface Part extends Omit<Item, 'name' | 'type'> {
  readonly type: Exclude<Item['type'], 'key'>;
  readonly status?: string;
}

export const isConstraint = ({ type }: Pick<Item, 'type'>): boolean => /^(?:unique|exists|key)$/.test(type);
export const identityOf = ({ type, entity, label, properties }: Omit<Item, 'name'>): string =>
  JSON.stringify([type, entity, label, isConstraint({ type }) ? properties.toSorted() : properties]);

/** The name of what was given none. */
export function nameFor(item: Omit<Item, 'name'>): string {
  return `${isConstraint(item) ? 'constraint' : 'index'}_${createHash('sha256').update(identityOf(item)).digest('hex').slice(0, 8)}`;
}

/** What an item needs on the server, in the order in which to make it. */
export function partsOf({ type, entity, label, properties, settings }: Omit<Item, 'name'>): Part[] {
  const each = (type: Part['type']): Part[] =>
    properties.map((key) => ({ type, entity, label, properties: [key], settings }));
  const unique: Part[] = [...each('range'), { type: 'unique', entity, label, properties }];
  return type === 'unique' ? unique : type === 'key' ? [...unique, ...each('exists')] : each(type);
}

interface Shown {
  readonly label: string;
  readonly properties: string[];
  readonly entitytype: string;
  readonly status: string;
}

function common({ label, entitytype, status }: Shown): Omit<Part, 'type' | 'properties'> {
  return { label, status, entity: entitytype === 'NODE' ? 'node' : 'relationship' };
}

function listing(procedure: string, names: string): string {
  const fields = names.split(' ');
  const map = fields.map((field) => `${field}: ${field}`).join(', ');
  return `CALL ${procedure}() YIELD ${fields.join(', ')} RETURN collect({${map}})`;
}

export async function readConstraints(graph: Graph): Promise<Part[]> {
  const rows = await graph.list<Shown & { type: string }>(
    listing('db.constraints', 'type label properties entitytype status'),
  );
  return rows.map((row) => ({
    ...common(row),
    type: row.type === 'UNIQUE' ? 'unique' : 'exists',
    properties: row.properties,
  }));
}

export async function readParts(graph: Graph): Promise<Part[]> {
  type Index = Shown & {
    types: Record<string, string[]>;
    options: Record<string, { dimension?: number; similarityFunction?: string }>;
  };
  const indexes = await graph.list<Index>(listing('db.indexes', 'label properties types options entitytype status'));
  return [
    ...(await readConstraints(graph)),
    ...indexes.flatMap((row) =>
      row.properties.flatMap((key) =>
        row.types[key]!.map((type): Part => {
          const { dimension, similarityFunction } = row.options[key] ?? {};
          const settings =
            type === 'VECTOR'
              ? { 'vector.dimensions': dimension, 'vector.similarity_function': similarityFunction?.toUpperCase() }
              : undefined;
          return { ...common(row), type: type.toLowerCase() as 'range', properties: [key], settings };
        }),
      ),
    ),
  ];
}

const SHOWN_TYPES = { unique: 'UNIQUENESS', exists: 'PROPERTY_EXISTENCE', key: 'KEY' };

/** An item as a row of Neo4j's SHOW INDEXES or SHOW CONSTRAINTS. */
export function shown({ name, type, entity, label, properties, settings }: Item): Record<string, unknown> {
  const entityType = entity.toUpperCase();
  const common = { entityType, labelsOrTypes: [label], properties: [...properties] };
  if (!(type in SHOWN_TYPES))
    return {
      name,
      state: 'ONLINE',
      populationPercent: 100,
      type: type.toUpperCase(),
      ...common,
      owningConstraint: null,
      options: { indexConfig: settings ?? {} },
    };
  const word = SHOWN_TYPES[type as 'key'];
  return {
    name,
    type: type === 'unique' && entity === 'node' ? word : `${entityType}_${word}`,
    ...common,
    ownedIndex: null,
    propertyType: null,
  };
}
