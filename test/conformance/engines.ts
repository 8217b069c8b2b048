// Plays each scenario through an executor, and compares its rows and the graph afterwards with Neo4j's.
import * as fs from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import { CypherloomError, type Executor, type Query } from 'cypherloom';
import { embedded } from 'cypherloom/embedded';
import { connect as connectFalkorDB } from 'cypherloom/falkordb';
import { connect } from 'cypherloom/neo4j';
import { parse } from 'cypherloom/parse';
import type { FalkorVersion } from '../server/falkordb-install.js';
import { startFalkorDB } from '../server/falkordb.js';
import { miss } from './report.js';
import type { Scenario } from './scenarios.js';

export interface Answer {
  readonly rows: string[][];
  readonly graph: string[];
}

/** A value as text, without what engines may choose: ids, and the order of keys and labels. */
function canonical(value: unknown, anyListOrder = false): string {
  const inner = (item: unknown) => canonical(item, anyListOrder);
  if (Array.isArray(value)) return `[${anyListOrder ? value.map(inner).sort() : value.map(inner)}]`;
  if (typeof value !== 'object' || !value) return typeof value === 'string' ? JSON.stringify(value) : String(value);
  const entries = Object.entries(value).filter(([key]) => !('elementId' in value) || !/elementId$/i.test(key));
  return `{${entries.map(([key, item]) => `${key}: ${canonical(item, anyListOrder || key === 'labels')}`).sort()}}`;
}

/** Their answers rest on the clock or on chance, and so are compared only by whether they come. */
const isUnsteady = ({ query }: Scenario) =>
  /\brand\(\) *(?:AS|$)|\b(?:local)?(?:date|time|datetime)\(\)(?!.*\.in)/i.test(query);

async function play(db: Executor, scenario: Scenario): Promise<Answer> {
  const options = { temporals: 'iso' } as const;
  for (const text of scenario.setup) await db.run(parse(text), options);
  const rows: string[][] = [];
  for (const text of [scenario.query, scenario.control ?? []].flat()) {
    const found = (await db.all<object>(withParameters(text, scenario), options)).map((row) =>
      Object.entries(row)
        .map(([column, value]) => `${column}: ${isUnsteady(scenario) ? '' : canonical(value, scenario.anyListOrder)}`)
        .sort()
        .join(' | '),
    );
    rows.push(scenario.ordered ? found : found.sort());
  }
  const nodes = await db.all(parse('MATCH (n) RETURN n'), options);
  const links = nodes.length ? await db.all(parse('MATCH (a)-[r]->(b) RETURN a, r, b'), options) : [];
  return { rows, graph: [...nodes, ...links].map((row) => canonical(row)).sort() };
}

function withParameters(text: string, { parameters = {} }: Scenario): Query {
  const entries = Object.entries(parameters).map(([name, literal]) => [name, valueOf(literal)]);
  return parse(text, Object.fromEntries(entries));
}

/** The kit's parameters are JSON, apart from the quotes. */
function valueOf(literal: string): unknown {
  return JSON.parse(literal.replaceAll("'", '"').replace(/([{,]\s*)(\w+):/g, '$1"$2":'));
}

/** Neo4j's answers. Each scenario runs in a transaction that is rolled back. */
export async function answersOf(db: Executor, scenarios: readonly Scenario[]): Promise<Map<string, Answer>> {
  const answers = new Map<string, Answer>();
  for (const scenario of scenarios) {
    await using tx = await db.begin();
    answers.set(scenario.id, await play(tx, scenario));
  }
  return answers;
}

interface Subject {
  /** Runs `work` on an empty graph. */
  fresh<T>(work: (db: Executor) => Promise<T>): Promise<T>;
  stop(): Promise<void>;
}

async function startFalkorSubject(version: FalkorVersion): Promise<Subject> {
  const server = await startFalkorDB({ version, module: ['TIMEOUT_MAX', '10000', 'TIMEOUT_DEFAULT', '10000'] });
  let count = 0;
  return {
    async fresh(work) {
      await using db = connectFalkorDB(`${server.url}/tck${count++}`, { timeout: 10_000 });
      try {
        return await work(db);
      } catch (error) {
        // Some queries crash the server, or hang it.
        if (error instanceof CypherloomError && /CONNECTION_FAILED|TIMEOUT/.test(error.code)) await server.restart();
        throw error;
      } finally {
        if (count % 200 === 0) await server.restart();
      }
    },
    stop: server.stop,
  };
}

const ENGINES: Record<string, () => Promise<Subject>> = {
  embedded: async () => ({
    async fresh(work) {
      await using db = embedded();
      return await work(db);
    },
    async stop() {},
  }),

  falkordb: () => startFalkorSubject('4.16.3'),
  'falkordb-4.22': () => startFalkorSubject('4.22.1'),

  async memgraph() {
    const url = process.env.CYPHERLOOM_TEST_MEMGRAPH_URL;
    if (!url) throw new Error('Set CYPHERLOOM_TEST_MEMGRAPH_URL to a Memgraph server whose data may be deleted.');
    const db = connect(url, { dialect: 'memgraph' });
    return {
      fresh: (work) => db.run({ text: 'MATCH (n) DETACH DELETE n' }).then(() => work(db)),
      stop: () => db.close(),
    };
  },
};

export const ENGINE_NAMES = Object.keys(ENGINES);

/** Of the clause scenarios, the least share that is the same and the most that differ; and of all, the most that differ. */
const TARGETS: Record<string, [number, number, number]> = { embedded: [0.92, 5, 59], falkordb: [0.88, 5, 59] };
const KNOWN = new URL('known-differences.json', import.meta.url);

export async function judgeEngine(
  name: string,
  scenarios: readonly Scenario[],
  answers: ReadonlyMap<string, Answer>,
  verbose = false,
) {
  const family = name.split('-')[0]!;
  const known: Record<string, string[]> = JSON.parse(fs.readFileSync(KNOWN, 'utf8'))[family] ?? {};
  const listed = new Set(Object.values(known).flat());
  const counts = { clauses: { same: 0, refused: 0, different: 0 }, all: { same: 0, refused: 0, different: 0 } };
  const subject = await ENGINES[name]!();
  try {
    for (const scenario of scenarios) {
      const { id, area, query } = scenario;
      const expected = answers.get(id)!;
      const actual = await subject.fresh((db) => play(db, scenario)).catch((error: unknown) => error as Error);
      if (
        actual instanceof Error &&
        (!(actual instanceof CypherloomError) || /CONNECTION_FAILED|TIMEOUT/.test(actual.code))
      )
        miss(id, actual);
      const verdict = actual instanceof Error ? 'refused' : isDeepStrictEqual(actual, expected) ? 'same' : 'different';
      counts.all[verdict]++;
      if (area.startsWith('clauses')) counts.clauses[verdict]++;
      if (verbose && actual instanceof Error)
        console.log(`REFUSED ${id}: ${JSON.stringify(query)}\n  ${actual.message}`);
      if (verdict === 'different' && (verbose || !listed.has(id))) {
        const part = isDeepStrictEqual((actual as Answer).rows, expected.rows) ? 'graph' : 'rows';
        const shown = [actual as Answer, expected].map((answer) => JSON.stringify(answer[part]).slice(0, 600));
        miss(id, `other ${part} on ${name}: ${JSON.stringify(query)}\n  ${shown.join('\n  and not ')}`);
      }
      if (verdict !== 'different' && listed.has(id)) console.log(`No longer differs on ${name}: ${id}`);
    }
  } finally {
    await subject.stop();
  }
  const total = (part: 'clauses' | 'all') => Object.values(counts[part]).reduce((a, b) => a + b);
  for (const part of ['clauses', 'all'] as const) {
    const { same, refused, different } = counts[part];
    const share = ((100 * same) / (total(part) || 1)).toFixed(1);
    console.log(
      `${name}, of ${part === 'all' ? 'all' : 'the clause'} ${total(part)} scenarios: ${same} same (${share}%), ${refused} refused, ${different} different`,
    );
  }
  const [least = 0, mostOfClauses = Infinity, most = Infinity] = TARGETS[family] ?? [];
  const isWhole = total('clauses') > 800;
  if (
    isWhole &&
    (counts.clauses.same < least * total('clauses') ||
      counts.clauses.different > mostOfClauses ||
      counts.all.different > most)
  )
    miss(
      name,
      `below its target: ${100 * least}% of the clause scenarios the same, at most ${mostOfClauses} of them different, and ${most} of all`,
    );
}
