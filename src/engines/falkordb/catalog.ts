import { createHash } from 'node:crypto';
import type { Graph } from './graph.js';

// FalkorDB indexes single properties, and has no names. What was asked for under which name is kept in a Redis hash beside
// the graph, from name to JSON. The server's own lists decide what exists; the hash only names and groups it.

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

/** The braces put it on the graph's node in a cluster. */
export const hashOf = ({ name }: Graph): string => `cypherloom:schema:{${name}}`;

interface Shown {
  readonly label: string;
  readonly properties: string[];
  readonly entitytype: string;
  readonly status: string;
}

function common({ label, entitytype, status }: Shown): Omit<Part, 'type' | 'properties'> {
  return { label, status, entity: entitytype === 'NODE' ? 'node' : 'relationship' };
}

export async function readConstraints(graph: Graph): Promise<Part[]> {
  const rows = await graph.read<Shown & { type: string }>('CALL db.constraints()');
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
  const indexes = await graph.read<Index>(
    'CALL db.indexes() YIELD label, properties, types, options, entitytype, status',
  );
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

/** What the graph has: the items that were named here and are whole, and then what other clients made. */
export async function readItems(graph: Graph): Promise<Item[]> {
  const parts = new Map(
    (await readParts(graph)).filter(({ status }) => status !== 'FAILED').map((part) => [identityOf(part), part]),
  );
  const stored = ((await graph.send(['HVALS', hashOf(graph)])) as string[]).map((json) => JSON.parse(json) as Item);
  const items = stored.filter((item) => partsOf(item).every((part) => parts.has(identityOf(part))));
  const covered = new Set(items.flatMap(partsOf).map(identityOf));
  for (const [identity, { status: _, ...part }] of parts) {
    if (covered.has(identity)) continue;
    items.push({ ...part, name: nameFor(part) });
    for (const own of partsOf(part)) covered.add(identityOf(own));
  }
  return items.sort((a, b) => (a.name < b.name ? -1 : 1));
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
