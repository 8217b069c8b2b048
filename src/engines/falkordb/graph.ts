import { values, type RawRow, type Summary } from '../../execute/index.js';
import type { Send } from './connections.js';
import { needsOf, summaryIn, valueOf, type Cell, type Names } from './replies.js';

export interface Result {
  /** They can be read once. */
  readonly rows: Iterable<RawRow>;
  readonly count?: number;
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

/** One graph, on one connection. */
export class Graph {
  constructor(
    readonly name: string,
    readonly send: Send,
  ) {}

  async #ask(text: string, writes: boolean, exact: boolean, timeout?: number): Promise<Reply> {
    const words = [
      writes ? 'GRAPH.QUERY' : 'GRAPH.RO_QUERY',
      this.name,
      text,
      '--compact',
      ...(timeout ? ['TIMEOUT', String(Math.ceil(timeout))] : []),
    ];
    try {
      return (await this.send(words, exact)) as Reply;
    } catch (error) {
      if (writes || !/Invalid graph operation on empty key/.test((error as Error).message)) throw error;
      // A graph that nobody has written to does not exist yet.
      await this.send(['GRAPH.QUERY', this.name, 'RETURN 1']);
      return (await this.send(words, exact)) as Reply;
    }
  }

  /** A write is sent once. A read is sent again if it has an integer past 2^53, since exact replies are slower to take in. */
  async query(text: string, writes: boolean, timeout?: number, exact = writes): Promise<Result> {
    const reply = await this.#ask(text, writes, exact, timeout);
    const [columns, rows] = reply.length === 3 ? reply : [[], []];
    const needs = { names: false, exact: false };
    for (const cells of rows) needsOf(cells, needs);
    if (needs.exact && !exact) return this.query(text, writes, timeout, true);
    // They are never kept: another client may delete the graph, and the next one numbers its names anew.
    const names = needs.names ? await this.#names() : NO_NAMES;
    const keys = columns.map(([, name]) => name);
    return { rows: taking(rows, keys, names), count: rows.length, summary: summaryIn(reply.at(-1) as string[]) };
  }

  async #names(): Promise<Names> {
    const [, [cells]] = (await this.#ask(NAMES, false, false)) as [unknown, Cell[][], unknown];
    const [labels, types, keys] = cells!.map(([, list]) => (list as Cell[]).map(([, name]) => name as string));
    return { labels: labels!, types: types!, keys: keys! };
  }

  /** The rows of a read, as plain data. */
  async read<R>(text: string): Promise<R[]> {
    const { rows } = await this.query(text, false);
    return Array.from(
      rows,
      (row) => Object.fromEntries(row.keys.map((key, at) => [key, values.plainValue(row.get(at), undefined)])) as R,
    );
  }
}
