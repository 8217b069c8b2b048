import { isDeepStrictEqual } from 'node:util';
import { CypherloomError, walk, type AstNode, type Query } from 'cypherloom';
import { parse } from 'cypherloom/parse';
import { readOnly } from 'cypherloom/plugins';
import type { Session } from 'neo4j-driver';
import { judge, play, REGIMES, type Regime, type Stage, type Trial } from '../plugins/judge.js';
import { miss, report } from './report.js';
import { withFloats } from './road.js';
import type { Scenario } from './scenarios.js';

const MOST_REFUSED = 0.02;
const LEAST_SEEN_LEAKING = 0.6;
/** The regimes that take only every so many scenarios. */
const EVERY: Record<string, number> = { 'tenant with shared labels': 3, 'tenant and softDelete': 7, 'no plugin': 5 };

/** It lists a node's keys, or gives what depends on the clock, on chance, or on the order in which rows happen to come. */
function isLeftOut({ query, control = '', error }: Scenario): boolean {
  // It fails at its commit, which never comes.
  if (error?.detail === 'DeleteConnectedNode') return true;
  const text = `${query} ${control}`;
  // Several rows write one property, and the first or the last wins.
  if (/ON (?:CREATE|MATCH) SET \w+\.\w+ = \w+\.\w+/.test(text)) return true;
  return /\bkeys\(|\brand\(/.test(text) || (/\b(?:SKIP|LIMIT)\b/i.test(text) && !/ORDER BY|LIMIT 0/i.test(text));
}

async function trialOf(scenario: Scenario, session: Session): Promise<Trial | undefined> {
  const parameters: Record<string, unknown> = {};
  for (const [name, literal] of Object.entries(scenario.parameters ?? {}))
    parameters[name] = (await session.run(`RETURN ${literal}`)).records[0]!.get(0);
  const queries = [scenario.query, scenario.control ?? []]
    .flat()
    .map((text) => parse(text, withFloats(parameters) as object) as Query);
  const nodes: AstNode[] = [];
  for (const query of queries) walk(query, (node) => void nodes.push(node));
  if (!nodes.some(({ kind }) => kind === 'Pattern')) return undefined;
  return {
    setup: scenario.setup.map((text) => ({ text })),
    queries,
    names: [...new Set(nodes.flatMap((node) => (node.kind === 'Label' ? node.name : [])))],
    ordered: scenario.ordered,
    // A list that is collected without ORDER BY has an arbitrary order.
    anyListOrder: scenario.anyListOrder || /collect\(|\[\(|= \(/i.test(scenario.query),
  };
}

/** Judges the views by each scenario that reads or writes the graph. `session` reads the scenarios' parameters. */
export async function judgeViews(
  engine: string,
  db: Stage,
  session: Session,
  scenarios: readonly Scenario[],
  { mayRefuse = false, isBrief = false } = {},
) {
  const counts = new Map(
    Object.keys(REGIMES).map((name) => [name, { all: 0, same: 0, refused: 0, changed: 0, leak: 0 }]),
  );
  for (const [at, scenario] of scenarios.entries()) {
    const trial = isLeftOut(scenario) ? undefined : await trialOf(scenario, session);
    const expected =
      trial && (await play(db, trial).catch((error: unknown) => void (mayRefuse || miss(scenario.id, error))));
    // The embedded engine gives ids for the entities in a sorted list of mixed types, so no two plays agree.
    if (
      !expected ||
      (mayRefuse && /ORDER BY/.test(scenario.query) && !isDeepStrictEqual(expected, await play(db, trial)))
    )
      continue;
    for (const [name, regime] of Object.entries<Regime>(REGIMES)) {
      const isControl = name === 'no plugin';
      if ((isControl && mayRefuse) || at % (EVERY[name] ?? 1) || (isBrief && name !== 'tenant')) continue;
      let verdict = await judge(
        db,
        trial,
        isControl ? { hidden: regime.hidden, plugins: regime.plugins } : regime,
        expected,
        isControl ? 1500 : undefined,
      );
      // The server reuses ids, and with them the order of a scan changes. A fault of the plugin's shows every time.
      if (!isControl && (verdict.is === 'changed' || verdict.is === 'leak'))
        verdict = await judge(db, trial, regime, await play(db, trial));
      counts.get(name)!.all++;
      counts.get(name)![verdict.is]++;
      if (!isControl && verdict.is !== 'same' && verdict.is !== 'refused')
        miss(
          scenario.id,
          `${verdict.is} under ${name} on ${engine}\n${scenario.query}\n  ${verdict.detail.slice(0, 900)}`,
        );
    }
  }
  for (const [name, { all, same, refused, changed, leak }] of counts) {
    if (!all) continue;
    if (name === 'no plugin') {
      report(`Seen to leak with no plugin, on ${engine}`, leak, all);
      if (all > 50 && leak < LEAST_SEEN_LEAKING * all) miss(name, 'the judge sees too few leaks');
      continue;
    }
    report(`Same under ${name}, on ${engine} (${refused} refused, ${changed} changed, ${leak} leaked)`, same, all);
    if (!mayRefuse && all > 50 && refused > MOST_REFUSED * all) miss(name, 'too many are refused');
  }
}

/** The server says whether a query writes, when it plans it. */
export async function judgeReadOnly(engine: string, session: Session, scenarios: readonly Scenario[]) {
  let agreed = 0;
  for (const { id, query, parameters = {} } of scenarios) {
    const { summary } = await session.run(`EXPLAIN ${query}`);
    let isRefused = false;
    try {
      void parse(query, Object.fromEntries(Object.keys(parameters).map((name) => [name, 1]))).toCypher({
        plugins: [readOnly()],
      });
    } catch (error) {
      if (!(error instanceof CypherloomError) || error.code !== 'REFUSED_BY_PLUGIN') throw error;
      isRefused = true;
    }
    if (isRefused === (summary.queryType !== 'r')) agreed++;
    else miss(id, `readOnly ${isRefused ? 'refuses' : 'passes'} a query of type ${summary.queryType}`);
  }
  report(`readOnly agrees with ${engine}`, agreed, scenarios.length);
}
