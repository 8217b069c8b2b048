// Runs one job inside the sandbox.
import { CypherloomError, type CypherText } from 'cypherloom';
import { checkCypher, type Finding } from 'cypherloom/parse';
import { strict, tenant } from 'cypherloom/plugins';
import { describeModels } from 'cypherloom/schema';
import { convert } from './runner/convert.js';
import { pictureOf } from './runner/pattern.js';
import { record, type Found } from './runner/recording.js';
import { SAMPLES } from './runner/samples.js';
import { show, typeOf } from './runner/values.js';
import type { Job, Outcome } from './sandbox.js';

function describeFindings(findings: readonly Finding[]): string {
  return findings.map(({ line, rule, message }) => `Line ${line}, ${rule}: ${message}`).join('\n');
}

/** The page's choices come on top of those in the code. */
function print({ query, options }: Found, job: Job): CypherText {
  const plugins = [...(options?.plugins ?? [])];
  if (job.strict) plugins.push(strict());
  if (job.tenant) plugins.push(tenant({ property: 'org', value: 'acme' }));
  const dialect = job.dialect === 'neo4j' ? options?.dialect : job.dialect;
  return query.toCypher({ ...options, dialect, plugins });
}

function describeParameters({ parameters }: CypherText, { names = [], values }: Found): string {
  const describe = (name: string, value: unknown): string => `${name}: ${show(value)} :: ${typeOf(value)}`;
  const given = names.map((name) => (values ? describe(name, values[name]) : `${name}: given by each call`));
  return [...given, ...Object.entries(parameters).map(([name, value]) => describe(name, value))].join('\n');
}

function build(job: Job): Outcome {
  const { found, models: own, logged } = record(job.source);
  const lines = logged.map((values) =>
    values.map((value) => (typeof value === 'string' ? value : show(value))).join(' '),
  );
  if (!found && lines.length > 0) return { text: lines.join('\n') };
  if (!found) throw new Error('End with a query, or make one the default export.');
  const printed = print(found, job);
  const models = (own.length > 0 ? own : SAMPLES) as typeof SAMPLES;
  return {
    text: printed.text,
    parameters: describeParameters(printed, found),
    findings: describeFindings(checkCypher(found.query, models)),
    models: describeModels(models),
    picture: JSON.stringify(pictureOf(found.query.ast)),
  };
}

function run(job: Job): Outcome {
  if (job.direction === 'build') return build(job);
  const { source, trees } = convert(job.source);
  // Old syntax is converted, and so is no fault here.
  const findings = checkCypher(job.source, SAMPLES).filter(({ rule }) => rule !== 'syntax');
  return {
    text: source,
    findings: describeFindings(findings),
    models: describeModels(SAMPLES),
    picture: JSON.stringify(pictureOf(trees)),
  };
}

addEventListener('message', ({ data }: MessageEvent<Job>) => {
  postMessage('started');
  try {
    postMessage(run(data));
  } catch (error) {
    postMessage({ error: error instanceof CypherloomError ? `${error.code}: ${error.message}` : String(error) });
  }
});
