import { dialectOf } from '../../dialects/index.js';
import type { Executor } from '../../execute/executor.js';
import { fromInteger, isInteger } from '../../execute/results/plain-values.js';
import { spell } from '../../print/names.js';
import { driverKind } from '../../values/driver-values.js';
import { DURATION } from '../../values/duration-storage.js';
import { POINT } from '../../values/point-storage.js';
import { BYTES } from '../../values/scalar-storage.js';
import type { Storage } from '../../values/storage.js';
import { DATE, ISO_DATETIME, LOCAL_DATETIME, LOCAL_TIME, TIME } from '../../values/temporal-storage.js';
import { HISTORY_LABELS, rowsOf } from './records.js';
import { rawValues } from '../raw-values.js';

/** A node of the history, the progress or the lock, as JSON data. */
export interface StoredNode {
  readonly id: number;
  readonly labels: readonly string[];
  /** A value that JSON lacks is `{ [its kind]: its plain form }`. */
  readonly properties: Readonly<Record<string, unknown>>;
  readonly relationships: number;
}

export const FILTER_ADVICE = 'WHERE NOT n:SchemaMigration AND NOT n:SchemaMigrationState';

const STORAGES: Readonly<Record<string, Pick<Storage, 'read' | 'write'>>> = {
  Date: DATE,
  Time: TIME,
  LocalTime: LOCAL_TIME,
  LocalDateTime: LOCAL_DATETIME,
  DateTime: ISO_DATETIME,
  Duration: DURATION,
  Point: POINT,
  Integer: { read: String, write: (text) => BigInt(text as string) },
  Float: { read: String, write: Number },
  Bytes: { read: (bytes) => [...(BYTES.read(bytes) as Uint8Array)], write: (list) => Int8Array.from(list as number[]) },
};

function toJson(stored: unknown): unknown {
  const value = isInteger(stored) ? fromInteger(stored) : stored;
  if (Array.isArray(value)) return value.map(toJson);
  if (typeof value === 'string' || typeof value === 'boolean') return value;
  const isNumber = typeof value === 'number' || typeof value === 'bigint';
  if (isNumber && Number.isSafeInteger(Number(value))) return Number(value);
  const kind = isNumber
    ? typeof value === 'bigint'
      ? 'Integer'
      : 'Float'
    : ArrayBuffer.isView(value)
      ? 'Bytes'
      : driverKind(Object(value));
  return kind && STORAGES[kind] ? { [kind]: STORAGES[kind].read(value) } : String(value);
}

function toParameter(json: unknown): unknown {
  if (Array.isArray(json)) return json.map(toParameter);
  if (typeof json !== 'object') return typeof json === 'number' ? BigInt(json) : json;
  const [kind, plain] = Object.entries(json!)[0]!;
  return STORAGES[kind]!.write(plain);
}

function mapValues(map: object, change: (value: unknown) => unknown): Record<string, unknown> {
  const entries = Object.entries(map).sort(([a], [b]) => (a < b ? -1 : 1));
  return Object.fromEntries(entries.map(([key, value]) => [key, change(value)]));
}

async function readNodes(db: Executor, found: string, parameters?: Record<string, unknown>): Promise<StoredNode[]> {
  const text = `${found} RETURN [id(n), labels(n), properties(n), size([(n)--() | 1])] AS values`;
  return (await rawValues(db, text, parameters)).map(([id, labels, properties, relationships]) => ({
    id: toJson(id) as number,
    labels: (labels as string[]).toSorted(),
    properties: mapValues(properties as object, toJson),
    relationships: toJson(relationships) as number,
  }));
}

export async function takeSnapshot(db: Executor): Promise<StoredNode[]> {
  const nodes: StoredNode[] = [];
  for (const label of HISTORY_LABELS) nodes.push(...(await readNodes(db, `MATCH (n:${label})`)));
  return [...new Map(nodes.map((node) => [node.id, node])).values()];
}

export function isLock({ labels, properties }: StoredNode): boolean {
  return properties.id === 'lock' && labels.includes('SchemaMigrationState');
}

/** The lease is renewed all the time, so it is no change. */
function contentOf(node: StoredNode): string {
  return JSON.stringify(isLock(node) ? { ...node, properties: { ...node.properties, expires: 0 } } : node);
}

/** The nodes of `some` that `others` does not hold just as they are. */
export function differing(some: readonly StoredNode[], others: readonly StoredNode[]): StoredNode[] {
  const known = new Set(others.map(contentOf));
  return some.filter((node) => !known.has(contentOf(node)));
}

export function isSame(a: readonly StoredNode[], b: readonly StoredNode[]): boolean {
  return a.length === b.length && differing(a, b).length === 0;
}

/** A deleted node's id is used again, so a node that has lost its label must show what it was. */
function isRemainOf({ properties }: StoredNode, node: StoredNode): boolean {
  const mark = JSON.stringify(properties.checksum ?? properties.owner ?? properties.executed_at);
  return (
    node.labels.some((label) => HISTORY_LABELS.includes(label)) ||
    Object.values(node.properties).some((value) => JSON.stringify(value) === mark)
  );
}

/**
 * Makes the history as it was `before`. A node of the user's that took one of its labels only loses that label. With
 * `own`, the lock of the runner that repairs, the lock of the runner that died is not put back.
 */
export async function restore(
  tx: Executor,
  before: readonly StoredNode[],
  now: readonly StoredNode[],
  own?: StoredNode,
): Promise<void> {
  const at = (id: number, clauses: string, parameters = {}): Promise<unknown> =>
    rowsOf(tx, `MATCH (n) WHERE id(n) = $id ${clauses}`, { ...parameters, id: BigInt(id) });
  const labelled = (labels: readonly string[]): string =>
    labels.map((label) => spell(label, dialectOf(tx).quoting).label).join('');
  const remains = new Map<StoredNode, StoredNode | undefined>();
  for (const node of differing(before, now)) {
    const [found] = await readNodes(tx, 'MATCH (n) WHERE id(n) = $id', { id: BigInt(node.id) });
    remains.set(node, found && found.id !== own?.id && isRemainOf(node, found) ? found : undefined);
  }
  const stale = own && before.find(isLock);
  // First, so that no version is held twice on the way.
  for (const { id } of differing(now, before)) if (id !== own?.id) await at(id, `REMOVE n${labelled(HISTORY_LABELS)}`);
  for (const [node, found] of remains) {
    const values = { properties: mapValues(node.properties, toParameter) };
    if (node === stale) {
      if (found) await at(found.id, 'DETACH DELETE n');
    } else if (!found) await rowsOf(tx, `CREATE (n${labelled(node.labels)}) SET n = $properties`, values);
    else {
      if (found.relationships > 0 && node.relationships === 0) await at(found.id, 'MATCH (n)-[r]-() DELETE r');
      if (found.labels.length) await at(found.id, `REMOVE n${labelled(found.labels)}`);
      await at(found.id, `SET n = $properties SET n${labelled(node.labels)}`, values);
    }
  }
}
