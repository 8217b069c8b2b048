import { isDeepStrictEqual } from 'node:util';
import { CypherloomError, type Executor } from 'cypherloom';
import { connect, type Runnable } from 'cypherloom/neo4j';
import { softDelete, tenant, withPlugins, type Plugin } from 'cypherloom/plugins';
import type { Driver } from 'neo4j-driver';

// The three rules of a view. Under the plugin, a query gives the rows and leaves the graph that it does without. It does
// so again beside a hidden copy of the graph, which is joined to it by relationships of every type. That copy stays as it is.

export interface Trial {
  readonly setup: readonly Runnable[];
  /** The rows of each count. */
  readonly queries: readonly Runnable[];
  /** The labels and types that the queries name. */
  readonly names: readonly string[];
  readonly ordered?: boolean | undefined;
  readonly anyListOrder?: boolean | undefined;
}

export interface Regime {
  plugins(labels: readonly string[]): Plugin[];
  /** What SET gives the nodes of the graph, `n`, and those of the copy, `m`. */
  readonly own?: string;
  readonly hidden: string;
  /** It is played without the copy even when it has passed beside it. */
  readonly alsoAlone?: boolean;
}

const acme = { property: 'org', value: 'acme' };
const tenants = { own: "n.org = 'acme'", hidden: "m.org = 'rival'" };
const soft = (labels: readonly string[]) => softDelete({ property: 'goneAt', labels: ['Gone', ...labels] });

export const REGIMES = {
  tenant: { ...tenants, alsoAlone: true, plugins: () => [tenant(acme)] },
  'tenant with shared labels': { ...tenants, plugins: () => [tenant({ ...acme, shared: ['Common'] })] },
  softDelete: { hidden: 'm.goneAt = 1, m:Gone', plugins: (labels) => [soft(labels)] },
  'tenant and softDelete': { ...tenants, plugins: (labels) => [tenant(acme), soft(labels.slice(0, 1))] },
  /** Shows that the judge sees a leak. */
  'no plugin': { ...tenants, plugins: () => [] },
} satisfies Record<string, Regime>;

const UNSEEN = /^(?:org|elementId|(?:start|end)NodeElementId|goneAt)$/;

function canonical(value: unknown, anyListOrder = false): string {
  const inner = (item: unknown) => canonical(item, anyListOrder);
  if (Array.isArray(value)) return `[${anyListOrder ? value.map(inner).sort() : value.map(inner)}]`;
  if (typeof value !== 'object' || !value || value instanceof Date) return `${typeof value} ${String(value)}`;
  const entries = Object.entries(value).filter(([key]) => !UNSEEN.test(key));
  return `{${entries.map(([key, item]) => `${key}: ${canonical(item, anyListOrder || key === 'labels')}`).sort()}}`;
}

const quoted = (name: string) => `\`${name.replaceAll('`', '``')}\``;
const ask = <R>(tx: Executor, text: string, parameters = {}) => tx.all<R>({ text, parameters });

/** The nodes that pass a test on `#`, and the relationships between them. */
async function graphOf(tx: Executor, test: string) {
  const [a, b] = ['a', 'b'].map((name) => test.replaceAll('#', name));
  const nodes = await ask<{ a: { properties: object } }>(tx, `MATCH (a) WHERE ${a} RETURN a`);
  const links = await ask(tx, `MATCH (a)-[r]->(b) WHERE ${a} AND ${b} RETURN a, r, b`);
  const marks = nodes.map(({ a }) =>
    Object.entries(a.properties)
      .filter(([key]) => UNSEEN.test(key))
      .sort(),
  );
  return { parts: [...nodes, ...links].map((each) => canonical(each)).sort(), marks: [...new Set(marks.map(String))] };
}

async function addCopy(
  tx: Executor,
  { hidden }: Regime,
  types: readonly string[],
  nodes: readonly { id: number; labels: string[] }[],
) {
  const sets = new Map<string, bigint[]>();
  for (const { id, labels } of nodes) {
    const written = labels.map((label) => `:${quoted(label)}`).join('');
    sets.set(written, [...(sets.get(written) ?? []), BigInt(id)]);
  }
  for (const [labels, ids] of sets)
    await ask(
      tx,
      `MATCH (n) WHERE id(n) IN $ids CREATE (m${labels}) SET m = properties(n) SET m.twin = id(n), ${hidden}`,
      { ids },
    );
  for (const type of types.map(quoted)) {
    await ask(
      tx,
      `MATCH (a)-[r:${type}]->(b) MATCH (x {twin: id(a)}), (y {twin: id(b)}) CREATE (x)-[s:${type}]->(y) SET s = properties(r)`,
    );
    await ask(
      tx,
      `MATCH (m) WHERE m.twin IS NOT NULL MATCH (n) WHERE id(n) = m.twin CREATE (n)-[:${type}]->(m), (m)-[:${type}]->(n)`,
    );
  }
}

/** Where a trial is played: in a transaction that is rolled back or, with each statement committed, on a new graph each time. */
export type Stage = Executor | (() => Executor | Promise<Executor>);

/**
 * A stage on a server. DELETE on Neo4j 5.26 passes over some relationships that the same transaction has made, and which
 * ones rests on their ids. So there each statement is committed, and the last trial's graph stays behind.
 */
export function stageOn(driver: Driver, { version }: { version: string }): Stage {
  if (!version.startsWith('5.')) return connect(driver);
  return () => driver.executeQuery('MATCH (n) DETACH DELETE n').then(() => connect(driver));
}

export async function play(db: Stage, trial: Trial, regime?: Regime, beside = false, timeout = 30_000) {
  await using tx: Executor = typeof db === 'function' ? await db() : await db.begin({ timeout });
  for (const statement of trial.setup) await tx.run(statement);
  const nodes = regime
    ? await ask<{ id: number; labels: string[] }>(tx, 'MATCH (n) RETURN id(n) AS id, labels(n) AS labels')
    : [];
  if (regime?.own) await ask(tx, `MATCH (n) SET ${regime.own}`);
  if (beside) {
    const types = await ask<{ type: string }>(tx, 'MATCH ()-[r]->() RETURN DISTINCT type(r) AS type');
    await addCopy(
      tx,
      regime!,
      [
        ...new Set([
          'JOINS',
          ...types.map(({ type }) => type).sort(),
          ...trial.names.filter((name) => /^[A-Z_\d]+$/.test(name)),
        ]),
      ],
      nodes,
    );
  }
  const copy = beside && (await graphOf(tx, '#.twin IS NOT NULL'));
  // The server reuses ids, so the order of its nodes rests on what it ran before.
  const stored = nodes.flatMap(({ labels }) => labels).sort();
  const under = regime ? withPlugins(tx, regime.plugins([...new Set([...stored, ...trial.names])])) : tx;
  const rows: string[][] = [];
  for (const query of trial.queries) {
    const found = (await under.all<object>(query)).map(
      (row) =>
        `${Object.keys(row)} ${canonical(Object.values(row).map((each) => canonical(each, trial.anyListOrder)))}`,
    );
    rows.push(trial.ordered ? found : found.sort());
  }
  const { parts, marks } = await graphOf(tx, '#.twin IS NULL AND #.goneAt IS NULL');
  return {
    rows,
    graph: parts,
    stamped: !regime?.own || marks.every((mark) => mark === 'org,acme'),
    copyKept: !copy || isDeepStrictEqual(copy, await graphOf(tx, '#.twin IS NOT NULL')),
  };
}

export type Verdict = { is: 'same' } | { is: 'refused' | 'changed' | 'leak'; detail: string };

/** `expected` is what `play` gives with no regime. */
export async function judge(
  db: Stage,
  trial: Trial,
  regime: Regime,
  expected: unknown,
  timeout?: number,
): Promise<Verdict> {
  // After a difference, playing alone tells a leak from a changed result.
  let verdict: Verdict = { is: 'same' };
  for (const beside of [true, false]) {
    const is = beside ? 'leak' : 'changed';
    try {
      const actual = await play(db, trial, regime, beside, timeout);
      if (!isDeepStrictEqual(actual, expected))
        verdict = { is, detail: `${JSON.stringify(actual)}\n  and not ${JSON.stringify(expected)}` };
    } catch (error) {
      if (!(error instanceof CypherloomError)) throw error;
      const isRefusal = error.code === 'REFUSED_BY_PLUGIN' || error.code === 'UNSUPPORTED_FEATURE';
      verdict = { is: isRefusal ? 'refused' : is, detail: `${error.message}\n${error.query ?? ''}` };
    }
    if (verdict.is === 'same' && !regime.alsoAlone) break;
  }
  return verdict;
}
