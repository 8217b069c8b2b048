import { setTimeout as sleep } from 'node:timers/promises';
import { unsupported } from '../../dialects/falkordb/refusal.js';
import { escapeName } from '../../dialects/falkordb/values.js';
import { ast, fail, summaryOf, type commandIn, type Summary } from '../../execute/index.js';
import { identityOf, isConstraint, nameFor, partsOf, readParts, type Item, type Part } from './catalog.js';
import { isReply } from './client.js';
import type { Graph } from './graph.js';
import { forgetInHash, keepInHash, readCatalog, readItems, recordOf } from './names.js';
import { refuseFatalValues } from './unique.js';

// Neo4j's schema commands, carried out with FalkorDB's.

type Command = NonNullable<ReturnType<typeof commandIn>>;
type Creation = Extract<Command, { kind: 'CreateIndex' | 'CreateConstraint' }>;

const { dimensions: DIMENSIONS, metric: METRIC } = ast.INDEX_SETTINGS;

function plainOf(node: unknown): unknown {
  const { kind, entries, value } = (node ?? {}) as {
    kind?: string;
    entries?: { key: string; value: unknown }[];
    value?: unknown;
  };
  return kind === 'Map'
    ? Object.fromEntries(entries!.map((entry) => [entry.key, plainOf(entry.value)]))
    : kind
      ? value
      : node;
}

/** Whether its options are FalkorDB's own, so that the text goes to the server as it is. */
export function isNative(command: Command): boolean {
  const options = 'options' in command && !command.name && (plainOf(command.options) as object | undefined);
  return !!options && !('indexConfig' in options);
}

function itemOf(command: Creation): Item {
  const { type, target } = command;
  if (type === 'lookup' || type === 'type' || type === 'text' || type === 'point')
    unsupported(
      `A ${type} ${type === 'type' ? 'constraint' : 'index'}`,
      'It has range, full-text and vector indexes, and unique, exists and key constraints.',
    );
  if (target.labels.length > 1 || ('filterProperties' in command && command.filterProperties))
    unsupported('An index on several labels, or with filter properties,');
  const { indexConfig = {}, ...options } = (plainOf(command.options) ?? {}) as {
    indexConfig?: Record<string, unknown>;
  };
  const { [DIMENSIONS]: length, [METRIC]: metric = 'cosine', ...others } = indexConfig;
  const [unknown] = Object.keys({ ...options, ...others });
  if (unknown !== undefined) unsupported(`The setting ${unknown}`, 'Leave it out.');
  if (type === 'vector' && (!(Number(length) > 0) || !/^(?:cosine|euclidean)$/i.test(String(metric))))
    unsupported('A vector index without dimensions, or with a metric other than cosine or euclidean,');
  const settings =
    type === 'vector' ? { [DIMENSIONS]: Number(length), [METRIC]: String(metric).toUpperCase() } : undefined;
  const item = { type, entity: target.entity, label: target.labels[0]!, properties: target.properties, settings };
  return { ...item, name: (plainOf(command.name) as string | undefined) ?? nameFor(item) };
}

/** Makes or drops one part. Another client may just have done the same. */
async function change(
  graph: Graph,
  verb: 'CREATE' | 'DROP',
  { type, entity, label, properties, settings }: Part,
): Promise<void> {
  const [name, key] = [label, properties[0]!].map((each) => `\`${escapeName(each)}\``);
  // Neo4j's standard analyzer neither stems nor drops words.
  const options =
    verb === 'DROP' || type === 'range'
      ? ''
      : type === 'vector'
        ? ` OPTIONS {dimension: ${Number(settings![DIMENSIONS])}, similarityFunction: '${settings![METRIC] === 'COSINE' ? 'cosine' : 'euclidean'}'}`
        : ' OPTIONS {nostem: true, stopwords: []}';
  const index = `${verb} ${type === 'range' ? '' : `${type.toUpperCase()} `}INDEX FOR ${entity === 'node' ? `(n:${name})` : `()-[n:${name}]-()`} ON (n.${key})`;
  const constraint = [
    verb,
    graph.name,
    type === 'unique' ? 'UNIQUE' : 'MANDATORY',
    entity.toUpperCase(),
    label,
    'PROPERTIES',
    String(properties.length),
    ...properties,
  ];
  const send = (options: string): Promise<unknown> =>
    isConstraint({ type })
      ? graph.line.send(['GRAPH.CONSTRAINT', ...constraint], { writes: true })
      : graph.change(index + options);
  try {
    // The stop words belong to the label, and can be given only once.
    await send(options).catch((error: Error) =>
      /stopwords/i.test(error.message) ? send(' OPTIONS {nostem: true}') : Promise.reject(error),
    );
  } catch (error) {
    if (!/already (?:indexed|exists)|no such (?:index|constraint)/i.test((error as Error).message)) throw error;
  }
}

/**
 * The server builds in the background, and a constraint holds only once it is done. Any change rebuilds all the indexes of
 * the label, and the old ones are listed until then. Gives the parts that the data breaks.
 */
async function untilBuilt(graph: Graph, parts: readonly Part[]): Promise<Part[]> {
  const wanted = new Set(parts.map(identityOf));
  for (let pause = 2; ; pause = Math.min(pause * 2, 500)) {
    const near = (await readParts(graph)).filter(({ label }) => label === parts[0]!.label);
    if (near.every(({ status }) => status === 'OPERATIONAL' || status === 'FAILED'))
      return near.filter((part) => part.status === 'FAILED' && wanted.has(identityOf(part)));
    await sleep(pause);
  }
}

async function remember(graph: Graph, item: Item): Promise<void> {
  const record = recordOf(item);
  if (!record) return keepInHash(graph, item);
  await change(graph, 'CREATE', record);
  await untilBuilt(graph, [record]);
}

async function forget(graph: Graph, item: Item): Promise<void> {
  const record = recordOf(item);
  if (record) await change(graph, 'DROP', record);
  await forgetInHash(graph, item);
}

/** Drops the parts of an item that no other needs. */
async function dropParts(graph: Graph, item: Item, others: readonly Item[]): Promise<void> {
  const needed = new Set(others.flatMap(partsOf).map(identityOf));
  for (const part of partsOf(item).reverse()) if (!needed.has(identityOf(part))) await change(graph, 'DROP', part);
  await forget(graph, item);
  await untilBuilt(graph, partsOf(item));
}

function refuse(serverCode: string, message: string): never {
  fail('DATABASE_ERROR', message, { serverCode });
}

async function create(graph: Graph, item: Item, ifNotExists: boolean): Promise<boolean> {
  const { items, recorded, stale } = await readCatalog(graph);
  const same = items.find((other) => identityOf(other) === identityOf(item));
  // A search of FalkorDB's covers all the full-text properties of a label.
  const clash = items.find(
    (other) =>
      other.name === item.name ||
      (item.type === 'fulltext' &&
        other.type === 'fulltext' &&
        other.label === item.label &&
        other.entity === item.entity),
  );
  const existing = same ?? clash;
  if (existing && (existing.name === item.name || existing.name !== nameFor(existing) || !same)) {
    if (!same && clash!.name !== item.name)
      unsupported('A second full-text index on one label', 'Put all its properties in one.');
    if (!ifNotExists)
      refuse(same ? 'EquivalentSchemaRuleAlreadyExists' : 'NameAlreadyExists', `\`${existing.name}\` already exists.`);
    // A name that only the hash has is moved into the graph.
    if (!recorded.some(({ name }) => name === existing.name) && existing.name !== nameFor(existing))
      await remember(graph, existing);
    await untilBuilt(graph, partsOf(existing));
    return false;
  }
  if (item.type === 'unique' || item.type === 'key') await refuseFatalValues(graph, item);
  // Another client may be halfway through making this very item, so its record stays.
  const isInTheWay = (old: Item): boolean => (old.name === item.name) !== (identityOf(old) === identityOf(item));
  for (const old of stale.filter(isInTheWay)) await forget(graph, old);
  // First, so that a client that dies halfway leaves no part without its name.
  await remember(graph, item);
  try {
    for (const part of partsOf(item)) await change(graph, 'CREATE', part);
  } catch (error) {
    // A refusal says that nothing was stored.
    if (isReply(error)) await dropParts(graph, item, items).catch(() => forget(graph, item));
    throw error;
  }
  if (!(await untilBuilt(graph, partsOf(item))).length) return !same;
  await dropParts(graph, item, items);
  return refuse(
    'ConstraintCreationFailed',
    `The constraint \`${item.name}\` cannot be created, since stored data breaks it.`,
  );
}

export async function runCommand(graph: Graph, command: Command): Promise<Summary> {
  if (command.kind === 'CreateIndex' || command.kind === 'CreateConstraint') {
    const count = Number(await create(graph, itemOf(command), command.ifNotExists));
    return summaryOf(command.kind === 'CreateIndex' ? { indexesAdded: count } : { constraintsAdded: count });
  }
  if (!('ifExists' in command)) return unsupported('DROP ALL', 'Call dropSchema(db).');
  const [items, name, isIndex] = [await readItems(graph), plainOf(command.name), command.kind === 'DropIndex'];
  const item = items.find((each) => each.name === name && isConstraint(each) !== isIndex);
  if (!item && !command.ifExists)
    refuse('DropFailed', `There is no such ${isIndex ? 'index' : 'constraint'}: \`${String(name)}\`.`);
  if (item)
    await dropParts(
      graph,
      item,
      items.filter((each) => each !== item),
    );
  return summaryOf({ [isIndex ? 'indexesRemoved' : 'constraintsRemoved']: Number(!!item) });
}
