import { administrationOf } from '../../dialects/commands.js';
import { dialectOf } from '../../dialects/index.js';
import type { Executor } from '../../execute/executor.js';
import { HISTORY_LABELS } from '../../migrate/history/records.js';
import { spell } from '../../print/names.js';

export interface PropertyFacts {
  /** How many entities have it. */
  count: number;
  /** As `valueType` gives them, without NOT NULL; and BYTES, BIGINT for an integer past 2^53, and ISO DATETIME
   * for one that a `Date` cannot hold. */
  readonly types: Set<string>;
  /** The shortest and the longest of its lists. */
  readonly lengths: Set<number>;
}

/** What the nodes of one label, or the relationships of one type, hold. */
export interface Facts {
  count: number;
  readonly properties: Map<string, PropertyFacts>;
}

export interface LabelSet {
  readonly labels: readonly string[];
  /** The keys that any of its nodes has. */
  readonly keys: Set<string>;
}

export interface Survey {
  readonly node: Map<string, Facts>;
  readonly relationship: Map<string, Facts>;
  /** Each combination of labels that a node has. */
  readonly labelSets: LabelSet[];
  readonly ends: { type: string; source: string[]; target: string[] }[];
}

export function factsOf(all: Map<string, Facts>, name: string): Facts {
  if (!all.has(name)) all.set(name, { count: 0, properties: new Map() });
  return all.get(name)!;
}

export function propertyOf({ properties }: Facts, key: string): PropertyFacts {
  if (!properties.has(key)) properties.set(key, { count: 0, types: new Set(), lengths: new Set() });
  return properties.get(key)!;
}

function isBig(integer: string): string {
  return `${integer} > ${Number.MAX_SAFE_INTEGER} OR ${integer} < ${Number.MIN_SAFE_INTEGER}`;
}

/** A `Date` is sent as whole milliseconds at the offset Z, and Cypher holds any other zone to be another value. */
function isNoDate(datetime: string): string {
  return `${datetime}.nanosecond % 1000000 <> 0 OR ${datetime}.timezone <> 'Z' OR abs(${datetime}.year) > 270000`;
}

const WIDER: Readonly<Record<string, string>> = { INTEGER: 'BIGINT', 'ZONED DATETIME': 'ISO DATETIME' };

/** Reads every node and relationship, since a sample could take an optional property for a required one. */
export async function survey(db: Executor, onStage: (stage: string) => void): Promise<Survey> {
  const read = <R>(text: string, parameters = {}): Promise<R[]> => db.all<R>({ text, parameters }, { access: 'read' });
  const described = administrationOf(dialectOf(db)).describe?.('value');
  const found = { node: new Map<string, Facts>(), relationship: new Map<string, Facts>() };
  const labelSets = new Map<string, LabelSet>();
  const labelSetOf = (labels: readonly string[]): LabelSet => {
    const id = JSON.stringify(labels.toSorted());
    if (!labelSets.has(id)) labelSets.set(id, { labels, keys: new Set() });
    return labelSets.get(id)!;
  };
  for (const entity of ['node', 'relationship'] as const) {
    onStage(`Reading the ${entity}s`);
    const pattern = (filler: string): string => (entity === 'node' ? `(${filler})` : `()-[${filler}]->()`);
    const start = `MATCH ${pattern('e')} WITH e, ${entity === 'node' ? 'labels(e)' : '[type(e)]'} AS names`;
    type Group = {
      names: string[];
      key: string;
      type: string;
      big: boolean;
      total: number;
      lengths: (number | null)[];
    };
    const own = ({ names }: Group): boolean =>
      entity !== 'node' || !names.some((name) => HISTORY_LABELS.includes(name));
    for (const { names, total } of (await read<Group>(`${start} RETURN names, count(*) AS total`)).filter(own)) {
      if (entity === 'node') labelSetOf(names);
      for (const name of names) factsOf(found[entity], name).count += total;
    }
    const typed = described
      ? `WITH names, key, e[key] AS value WITH names, key, ${described.type} AS type, ${described.length} AS length, false AS big`
      : `WITH names, key, e[key] AS value, valueType(e[key]) AS type
      WITH names, key, type, CASE WHEN type STARTS WITH 'LIST' THEN size(value) END AS length, CASE
        WHEN type STARTS WITH 'INTEGER' THEN ${isBig('value')}
        WHEN type STARTS WITH 'LIST<INTEGER' THEN any(item IN value WHERE ${isBig('item')})
        WHEN type STARTS WITH 'ZONED DATETIME' THEN ${isNoDate('value')}
        WHEN type STARTS WITH 'LIST<ZONED DATETIME' THEN any(item IN value WHERE ${isNoDate('item')})
        ELSE false END AS big`;
    const byType = `${start} UNWIND keys(e) AS key ${typed}
      RETURN names, key, type, big, count(*) AS total, [min(length), max(length)] AS lengths`;
    for (const { names, key, type, big, total, lengths } of (await read<Group>(byType)).filter(own)) {
      if (entity === 'node') labelSetOf(names).keys.add(key);
      for (const name of names) {
        const property = propertyOf(factsOf(found[entity], name), key);
        property.count += total;
        for (const length of lengths) if (length !== null) property.lengths.add(length);
        property.types.add(
          type
            .replaceAll(' NOT NULL', '')
            .replace(/INTEGER|ZONED DATETIME/, (narrow) => (big ? WIDER[narrow]! : narrow)),
        );
      }
    }
    // Neo4j calls a byte array a list of integers.
    for (const [name, { properties }] of found[entity]) {
      for (const [key, { types }] of properties) {
        if (described || !types.has('LIST<INTEGER>')) continue;
        const sample = `MATCH ${pattern(`e:${spell(name).key}`)} WHERE valueType(e[$key]) STARTS WITH 'LIST<INTEGER'`;
        types.delete('LIST<INTEGER>');
        const values = db.stream<{ value: unknown }>(
          { text: `${sample} RETURN e[$key] AS value`, parameters: { key } },
          { access: 'read' },
        );
        for await (const { value } of values) types.add(ArrayBuffer.isView(value) ? 'BYTES' : 'LIST<INTEGER>');
      }
    }
  }
  const ends = 'MATCH (a)-[r]->(b) RETURN DISTINCT type(r) AS type, labels(a) AS source, labels(b) AS target';
  return { ...found, labelSets: [...labelSets.values()], ends: await read(ends) };
}
