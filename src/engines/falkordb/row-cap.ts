// FalkorDB sends at most RESULTSET_SIZE rows, and cuts off the rest without a word.
import { ast, fail, type Job, type NodeOf } from '../../execute/index.js';
import type { Graph, Result } from './graph.js';

/** The setting can change while the server runs. */
const FRESH_MS = 1000;

/** What one server's cap is known to be. */
export class RowCap {
  /** The cap, or where `isExact` is false, a number of rows that gets through. */
  #known = { rows: 0, isExact: false, at: -Infinity };

  /** Whether so many rows are sure to get through. */
  async allows(graph: Graph, rows: number): Promise<boolean> {
    if (performance.now() - this.#known.at > FRESH_MS) {
      const setting = await graph.line.setting('RESULTSET_SIZE');
      const cap = setting !== undefined && setting < 0 ? Infinity : setting;
      this.#known = { rows: cap ?? 0, isExact: cap !== undefined, at: performance.now() };
    }
    return rows <= this.#known.rows;
  }

  /** Whether a result of so many rows may have had more. A user who cannot read the setting finds out by asking for more. */
  async isReachedBy(graph: Graph, count: number): Promise<boolean> {
    if (await this.allows(graph, count + 1)) return false;
    if (this.#known.isExact) return count === this.#known.rows;
    const asked = Math.max(count + 1, 100);
    const { count: rows } = await graph.query(`UNWIND range(1, ${asked}) AS row RETURN null`);
    this.#known = { rows, isExact: rows < asked, at: performance.now() };
    return rows === count;
  }
}

/** The LIMIT that ends a statement, which bounds all its rows. */
function limitOf({ text, parameters }: Job): number {
  const code = text.replace(ast.OPAQUE, (part) => (part[0] === '/' ? ' ' : '`'));
  const [, digits, name] = /\bLIMIT\s+(?:(\d+)|\$(\w+))[\s;]*$/i.exec(code) ?? [];
  if (/\bUNION\b/i.test(code)) return Infinity;
  return Number(name === undefined ? (digits ?? Infinity) : parameters[name]);
}

/** Throws if the server may have left out a row that the caller needs. */
export async function refuseIfCut(cap: RowCap, graph: Graph, job: Job, { count }: Result): Promise<void> {
  if (count >= (job.rowsNeeded ?? Infinity) || !(await cap.isReachedBy(graph, count)) || limitOf(job) <= count) return;
  const problem = `FalkorDB sends at most ${count} rows, by its setting RESULTSET_SIZE`;
  fail('LIMIT_EXCEEDED', `${problem}. Ask for fewer at a time, or raise that.`);
}

/** The columns of a query's last RETURN, if those are all its rows. */
export function columnsOf(query: NodeOf<'Query'>): string[] | undefined {
  const ending = query.clauses.at(-1);
  if (ending?.kind !== 'Return' || ending.star) return undefined;
  return ending.items.map(({ name }) => name);
}

/** A write cannot be asked again for the rest of its rows, so it returns them all in one. */
export function packRows(query: NodeOf<'Query'>, columns: readonly string[]): NodeOf<'Query'> {
  const ending = query.clauses.at(-1) as NodeOf<'Return'>;
  const rows = ast.invoke('collect', { kind: 'List', items: columns.map(ast.variable) });
  const packing = ast.project('Return', [[ast.namerBeside(query)('rows').name, rows]]);
  return { ...query, clauses: [...query.clauses.slice(0, -1), { ...ending, kind: 'With' }, packing] };
}
