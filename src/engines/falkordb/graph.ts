import { randomUUID } from 'node:crypto';
import { values, type RawRow, type Summary } from '../../execute/index.js';
import { isReply, isReplyLike } from './client.js';
import type { Line, Sending } from './line.js';
import { needsOf, summaryIn, valueOf, type Cell, type Names } from './replies.js';

export interface Result {
  /** They can be read once. */
  readonly rows: Iterable<RawRow>;
  readonly count: number;
  readonly summary: Summary;
}

type Reply = [columns: [unknown, string][], rows: Cell[][], statistics: string[]] | [statistics: string[]];

const NAMES =
  'CALL { CALL db.labels() YIELD label RETURN collect(label) AS labels } ' +
  'CALL { CALL db.relationshipTypes() YIELD relationshipType RETURN collect(relationshipType) AS types } ' +
  'CALL { CALL db.propertyKeys() YIELD propertyKey RETURN collect(propertyKey) AS keys } RETURN labels, types, keys';
const NO_NAMES: Names = { labels: [], types: [], keys: [] };

class Row implements RawRow {
  constructor(
    readonly keys: readonly string[],
    private readonly cells: readonly Cell[],
    private readonly names: Names,
  ) {}

  get(index: number): unknown {
    const cell = this.cells[index]!;
    return valueOf(cell[0], cell[1], this.names);
  }
}

/** Lets go of each row as it is read. Most of a large read's time goes to collecting garbage, and so to what is still held. */
function* taking(rows: Cell[][], keys: readonly string[], names: Names): Generator<RawRow> {
  rows.reverse();
  for (let cells; (cells = rows.pop());) yield new Row(keys, cells, names);
}

function unpack([row]: Cell[][]): Cell[][] {
  const rows = (row?.[0]?.[1] ?? []) as Cell[];
  return rows.map(([, cells]) => cells as Cell[]);
}

const NO_GRAPH = /Invalid graph operation on empty key/;

export interface Running {
  readonly writes?: boolean;
  /** The one row holds a list of all the rows, each a list of these columns. */
  readonly packed?: readonly string[] | undefined;
}

/** One graph, for one call. */
export class Graph {
  constructor(
    readonly name: string,
    readonly line: Line,
    private readonly timeout: number | undefined,
  ) {}

  async #ask(key: string, text: string, sending: Sending): Promise<Reply> {
    const words = [sending.writes ? 'GRAPH.QUERY' : 'GRAPH.RO_QUERY', key, text, '--compact'];
    const within = (timeout: number | undefined): Promise<Reply> =>
      this.line.send(timeout ? [...words, 'TIMEOUT', String(Math.ceil(timeout))] : words, sending) as Promise<Reply>;
    try {
      return await within(this.timeout);
    } catch (error) {
      if (!isReplyLike(error, /cannot exceed the TIMEOUT_MAX/)) throw error;
      // The server's own limit is the tighter one.
      return within(await this.line.setting('TIMEOUT_MAX'));
    }
  }

  /** A graph that nobody has written to does not exist, and can be asked nothing. An empty one is lent to answer for it. */
  async #askEmptyGraph(text: string, exact: boolean): Promise<Reply> {
    const scratch = `${this.name}:cypherloom:${randomUUID()}`;
    const remove = (): Promise<unknown> => this.line.send(['GRAPH.DELETE', scratch]);
    const refusal = await remove().catch((error: unknown) => (isReply(error) ? error : Promise.reject(error)));
    // A user who may have no other graph cannot have misspelt this one.
    const key = isReplyLike(refusal, NO_GRAPH) ? scratch : this.name;
    await this.line.send(['GRAPH.QUERY', key, 'RETURN 1']);
    try {
      return await this.#ask(key, text, { exact });
    } finally {
      if (key === scratch) await remove();
    }
  }

  async #askToRead(text: string, exact: boolean): Promise<Reply> {
    try {
      return await this.#ask(this.name, text, { exact });
    } catch (error) {
      if (!isReplyLike(error, NO_GRAPH)) throw error;
      return this.#askEmptyGraph(text, exact);
    }
  }

  /** A write is sent once. A read is sent again if it has an integer past 2^53, since exact replies are slower to take in. */
  async query(text: string, { writes = false, packed }: Running = {}, exact = writes): Promise<Result> {
    const reply = writes ? await this.#ask(this.name, text, { writes, exact }) : await this.#askToRead(text, exact);
    if (writes) this.line.noteStored();
    const [columns, sent] = reply.length === 3 ? reply : [[], []];
    const rows = packed ? unpack(sent) : sent;
    const needs = { names: false, exact: false };
    for (const cells of rows) needsOf(cells, needs);
    if (needs.exact && !exact) return this.query(text, { packed }, true);
    // They are never kept: another client may delete the graph, and the next one numbers its names anew.
    const names = needs.names ? await this.#names() : NO_NAMES;
    const keys = packed ?? columns.map(([, name]) => name);
    return { rows: taking(rows, keys, names), count: rows.length, summary: summaryIn(reply.at(-1) as string[]) };
  }

  /** Changes the schema. */
  async change(text: string): Promise<void> {
    await this.#ask(this.name, text, { writes: true });
  }

  async #names(): Promise<Names> {
    const [, [cells]] = (await this.#ask(this.name, NAMES, {})) as [unknown, Cell[][], unknown];
    const [labels, types, keys] = cells!.map(([, list]) => (list as Cell[]).map(([, name]) => name as string));
    return { labels: labels!, types: types!, keys: keys! };
  }

  /** The items of a read that returns one list, as plain data. One row passes any cap on rows. */
  async list<Item>(text: string): Promise<Item[]> {
    try {
      const [, [cells]] = (await this.#ask(this.name, text, {})) as [unknown, [Cell][], unknown];
      return values.plainValue(valueOf(...cells![0], NO_NAMES), undefined) as Item[];
    } catch (error) {
      if (isReplyLike(error, NO_GRAPH)) return [];
      throw error;
    }
  }
}
