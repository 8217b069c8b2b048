// The names of indexes and constraints are kept in the graph's own schema, each as the property that a constraint requires of
// a relationship type which nothing has. So they need no other Redis key, follow GRAPH.COPY, and outlast a delete of all nodes.
import { unsupported } from '../../dialects/falkordb/refusal.js';
import { identityOf, nameFor, partsOf, readParts, type Item, type Part } from './catalog.js';
import { isReplyLike } from './client.js';
import type { Graph } from './graph.js';

const RECORD_TYPE = 'CYPHERLOOM_NAME';
/** FalkorDB never forgets a property's key, and sends them all with each read of a node, so long ones would add up. */
const MAX_RECORD_LENGTH = 512;

/** The constraint that records an item's name, unless that is too long. */
export function recordOf({ name, type, entity, label, properties }: Item): Part | undefined {
  // From 4.22 on, a constraint's property must look like an identifier.
  const key = `_${Buffer.from(JSON.stringify([name, type, entity, label, properties])).toString('hex')}`;
  if (key.length > MAX_RECORD_LENGTH) return undefined;
  return { type: 'exists', entity: 'relationship', label: RECORD_TYPE, properties: [key] };
}

function isRecord({ type, entity, label }: Part): boolean {
  return type === 'exists' && entity === 'relationship' && label === RECORD_TYPE;
}

type Recorded = [name: string, type: Item['type'], entity: Item['entity'], label: string, properties: string[]];

function itemIn({ properties: [key] }: Part): Item {
  const [name, type, entity, label, properties] = JSON.parse(Buffer.from(key!.slice(1), 'hex').toString()) as Recorded;
  return { name, type, entity, label, properties };
}

/** A Redis hash beside the graph has the long names, and all those of release 0.2.0. It gives nothing to a user who may not use it. */
async function sendToHash(graph: Graph, command: string, ...words: string[]): Promise<unknown> {
  try {
    return await graph.line.send([command, `cypherloom:schema:{${graph.name}}`, ...words]);
  } catch (error) {
    if (isReplyLike(error, /^(?:NOPERM|ERR unknown command)/)) return undefined;
    throw error;
  }
}

export async function keepInHash(graph: Graph, item: Item): Promise<void> {
  if ((await sendToHash(graph, 'HSET', item.name, JSON.stringify(item))) !== undefined) return;
  unsupported('Without hash commands, so long a name for an index or a constraint', 'Shorten it.');
}

export async function forgetInHash(graph: Graph, { name }: Item): Promise<void> {
  await sendToHash(graph, 'HDEL', name);
}

export interface Catalog {
  /** The items that were named here and are whole, and then what other clients made. */
  readonly items: Item[];
  /** Those whose names the graph itself records. */
  readonly recorded: Item[];
  /** Names whose index or constraint is gone, or was never finished. */
  readonly stale: Item[];
}

export async function readCatalog(graph: Graph): Promise<Catalog> {
  const all = (await readParts(graph)).filter(({ status }) => status !== 'FAILED');
  const parts = new Map(all.filter((part) => !isRecord(part)).map((part) => [identityOf(part), part]));
  const recorded = all.filter(isRecord).map(itemIn);
  const hashed = (((await sendToHash(graph, 'HVALS')) ?? []) as string[]).map((json) => JSON.parse(json) as Item);
  const isWhole = (item: Item): boolean => partsOf(item).every((part) => parts.has(identityOf(part)));
  const withSettings = (item: Item): Item => ({ ...item, settings: parts.get(identityOf(item))?.settings });
  const named = [...hashed, ...recorded];
  const items = [...new Map(named.filter(isWhole).map((item) => [item.name, withSettings(item)])).values()];
  const covered = new Set(items.flatMap(partsOf).map(identityOf));
  for (const [identity, { status: _, ...part }] of parts) {
    if (covered.has(identity)) continue;
    items.push({ ...part, name: nameFor(part) });
    for (const own of partsOf(part)) covered.add(identityOf(own));
  }
  items.sort((a, b) => (a.name < b.name ? -1 : 1));
  return { items, recorded, stale: named.filter((item) => !isWhole(item)) };
}

export async function readItems(graph: Graph): Promise<Item[]> {
  return (await readCatalog(graph)).items;
}
