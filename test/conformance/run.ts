import { existsSync } from 'node:fs';
import { isDeepStrictEqual, parseArgs } from 'node:util';
import { CypherloomError } from 'cypherloom';
import type { CypherText } from 'cypherloom';
import { embedded } from 'cypherloom/embedded';
import { connect } from 'cypherloom/neo4j';
import { checkCypher, parse, toSource } from 'cypherloom/parse';
import { strict } from 'cypherloom/plugins';
import type { Session } from 'neo4j-driver';
import * as forum from '../analysis/forum.js';
import { stageOn } from '../plugins/judge.js';
import { VERSIONS, type ServerAddress } from '../server/launcher.js';
import { driverFor, provisionServers, wipe } from '../server/provision.js';
import { answersOf, ENGINE_NAMES, judgeEngine } from './engines.js';
import { outcomeOf } from './outcome.js';
import { judgeReadOnly, judgeViews } from './plugins.js';
import { miss, report } from './report.js';
import { cheats, compileErrors, printedBy, withFloats } from './road.js';
import { isStructuralError, readScenarios } from './scenarios.js';
import type { Scenario } from './scenarios.js';

const USAGE = `Usage: npm run conformance -- [scenarios.jsonl] [part of an id] [options]
  --only text|plugins|embedded   one part of the checks on Neo4j
  --engine ${ENGINE_NAMES.join('|')}   compare this engine with Neo4j instead; may be repeated
  --every N   take every Nth scenario to the servers
  --verbose   show each refusal and difference of an engine`;
const REFUSED_SHARE = 0.95;
const MOST_SUSPICIOUS = 0.03;

/** How many scenarios pass a test that throws on a miss. */
async function tally(scenarios: readonly Scenario[], test: (scenario: Scenario) => unknown): Promise<number> {
  let passed = 0;
  for (const scenario of scenarios) {
    try {
      await test(scenario);
      passed++;
    } catch (error) {
      miss(scenario.id, error);
    }
  }
  return passed;
}

function isRefused({ query }: Scenario): boolean {
  try {
    void parse(query).toCypher();
    return false;
  } catch (error) {
    if (error instanceof CypherloomError) return true;
    throw error;
  }
}

function isSuspicious({ query, parameters = {} }: Scenario): boolean {
  try {
    void parse(query, Object.fromEntries(Object.keys(parameters).map((name) => [name, 1]))).toCypher({
      plugins: [strict()],
    });
    return false;
  } catch (error) {
    if (error instanceof CypherloomError && error.code === 'SUSPICIOUS_QUERY') return true;
    throw error;
  }
}

/** Runs the statements after the scenario's setup, in a transaction that is rolled back. */
async function play(session: Session, scenario: Scenario, statements: readonly CypherText[]) {
  // What DELETE meets is committed, for the reason that `stageOn` gives.
  const commits = /DELETE/.test(scenario.query);
  if (commits) for (const statement of scenario.setup) await session.run(statement);
  const transaction = await session.beginTransaction();
  try {
    if (!commits) for (const statement of scenario.setup) await transaction.run(statement);
    const outcomes = [];
    for (const statement of statements) {
      const result = transaction.run(statement);
      outcomes.push(outcomeOf(await result.keys(), await result, scenario));
    }
    return outcomes;
  } finally {
    await transaction.close();
    if (commits) await session.run('MATCH (n) DETACH DELETE n');
  }
}

/** Compares the original text with what the generated source prints. The source goes into `sources`. */
async function compare(session: Session, scenario: Scenario, sources: Map<string, string>): Promise<void> {
  const parameters: Record<string, unknown> = {};
  for (const [name, literal] of Object.entries(scenario.parameters ?? {})) {
    parameters[name] = (await session.run(`RETURN ${literal}`)).records[0]!.get(0);
  }
  const originals = [scenario.query, scenario.control ?? []].flat().map((text) => ({ text, parameters }));
  const printed = originals.map(({ text }) => {
    const source = toSource(parse(text, withFloats(parameters) as object));
    sources.set(source, scenario.id);
    return printedBy(source);
  });
  const expected = await play(session, scenario, originals);
  const actual = await play(session, scenario, printed);
  if (!isDeepStrictEqual(actual, expected)) {
    const shown = [scenario.query, expected, printed[0]!.text, actual].map((part) => JSON.stringify(part));
    throw new Error(['another result', ...shown].join('\n  '));
  }
}

async function runOn(server: ServerAddress, scenarios: readonly Scenario[], sources: Map<string, string>) {
  const [isOldest, isNewest] = [server === servers[0], server === servers.at(-1)];
  const driver = driverFor(server);
  const session = driver.session();
  try {
    await wipe(driver);
    const engine = `Neo4j ${server.version}`;
    if (includes('text'))
      report(
        `Same result on ${engine}`,
        await tally(scenarios, (scenario) => compare(session, scenario, sources)),
        scenarios.length,
      );
    // The plugins print one text for every server, so the newest judges them all, and the others `tenant` on paths and writes.
    const forViews = isNewest ? scenarios : scenarios.filter(({ query }) => /\*.*\]|DELETE|MERGE/.test(query));
    if (includes('plugins'))
      await judgeViews(engine, stageOn(driver, server), session, forViews, { isBrief: !isNewest });
    // The server with less to do takes the rest.
    if (!isOldest) return;
    if (includes('plugins')) await judgeReadOnly(engine, session, scenarios);
    if (includes('embedded'))
      await judgeViews('the embedded engine', embedded(), session, scenarios, { mayRefuse: true });
  } finally {
    await session.close();
    await driver.close();
  }
}

/** What needs no server. */
async function checkOffline(): Promise<void> {
  const invalid = scenarios.filter(isStructuralError);
  const accepted = invalid.filter((scenario) => !isRefused(scenario));
  report('Refused without a server', invalid.length - accepted.length, invalid.length);
  if (accepted.length > 0) console.log(`  Left to the server: ${accepted.map(({ id }) => id).join(', ')}`);
  if (invalid.length - accepted.length < REFUSED_SHARE * invalid.length)
    miss('refusals', `below ${100 * REFUSED_SHARE}%`);

  const procedural = scenarios.filter(({ needsProcedure }) => needsProcedure);
  report(
    'Parsed, of those that need a test procedure',
    await tally(procedural, ({ query }) => parse(query)),
    procedural.length,
  );

  const matching = scenarios.filter(({ neo4j, query }) => neo4j === 'runs' && /\bMATCH\b/i.test(query));
  // A crash here would end the run.
  const findings = scenarios.flatMap(({ query }) => checkCypher(query, forum));
  console.log(
    `checkCypher read ${scenarios.length} queries, and had ${findings.length} findings against another graph's models`,
  );
  const flagged = matching.filter(isSuspicious);
  report('Flagged by strict, of those that hold a MATCH', flagged.length, matching.length);
  if (!filter && flagged.length > MOST_SUSPICIOUS * matching.length)
    miss('strict', flagged.map(({ query }) => query).join('\n'));
}

async function checkOnNeo4j(): Promise<void> {
  const sources = new Map<string, string>();
  await Promise.all(servers.map((server) => runOn(server, runnable, sources)));
  if (!includes('text')) return;
  const faults = compileErrors(sources.keys());
  for (const source of sources.keys())
    if (cheats(source)) faults.set(source, 'It holds raw text, a cast or the parser.');
  for (const [source, fault] of faults) miss(sources.get(source)!, `${fault}\n${source}`);
  report('Generated modules that compile under strict', sources.size - faults.size, sources.size);
}

async function checkEngines(names: readonly string[]): Promise<void> {
  const driver = driverFor(servers.at(-1)!);
  const answers = await wipe(driver)
    .then(() => answersOf(connect(driver), runnable))
    .finally(() => driver.close());
  await Promise.all(names.map((name) => judgeEngine(name, runnable, answers, values.verbose)));
}

const { positionals, values } = parseArgs({
  allowPositionals: true,
  options: {
    only: { type: 'string' },
    engine: { type: 'string', multiple: true },
    every: { type: 'string', default: '1' },
    verbose: { type: 'boolean' },
  },
});
const path =
  positionals.find((each) => each.endsWith('.jsonl')) ?? process.env.CYPHERLOOM_TCK ?? '../shared/tck/scenarios.jsonl';
const filter = positionals.find((each) => each !== path) ?? '';
const includes = (part: string) => (values.only ?? part) === part;
const isUnderstood =
  (values.engine ?? []).every((name) => ENGINE_NAMES.includes(name)) &&
  /^[1-9]\d*$/.test(values.every) &&
  ['text', 'plugins', 'embedded'].some(includes);
if (!isUnderstood || !existsSync(path)) {
  console.error(isUnderstood ? `No such file: ${path}.\n${USAGE}` : USAGE);
  process.exit(2);
}
const scenarios = readScenarios(path).filter(({ id }) => id.includes(filter));
if (scenarios.length === 0) miss(path, 'no scenario to run');
const runnable = scenarios.filter(({ neo4j }) => neo4j === 'runs').filter((_, at) => at % Number(values.every) === 0);

if (!values.engine) await checkOffline();
const { servers, skipped, stop } = await provisionServers(values.engine && VERSIONS.slice(-1));
try {
  for (const { version, reason } of skipped) miss(`Neo4j ${version}`, `not run: ${reason}`);
  if (servers.length) await (values.engine ? checkEngines(values.engine) : checkOnNeo4j());
} finally {
  await stop();
}
