// Runs one job inside the sandbox.
import * as cypherloom from 'cypherloom';
import * as parsing from 'cypherloom/parse';
import * as plugins from 'cypherloom/plugins';
import * as schema from 'cypherloom/schema';
import type { Job, Outcome } from './sandbox.js';

/** The query inside each prepared one, which can be printed without its arguments. */
const bodies = new WeakMap<object, unknown>();

function prepare(types: never, build: (parameters: never) => never, options?: never): object {
  let body: unknown;
  const prepared = cypherloom.prepare(types, (parameters) => (body = build(parameters as never)), options);
  bodies.set(prepared, body);
  return prepared;
}

const MODULES = new Map<string, object>([
  ['cypherloom', { ...cypherloom, prepare }],
  ['cypherloom/parse', parsing],
  ['cypherloom/plugins', plugins],
  ['cypherloom/schema', schema],
]);

function load(name: string): object {
  if (!MODULES.has(name)) throw new Error(`The playground has only ${[...MODULES.keys()].join(', ')}.`);
  return MODULES.get(name)!;
}

function show(value: unknown): string {
  if (typeof value === 'bigint') return `${value}n`;
  if (Array.isArray(value)) return `[${value.map(show).join(', ')}]`;
  if (value instanceof Date) return value.toISOString();
  if (typeof value !== 'object' || !value) return typeof value === 'string' ? JSON.stringify(value) : String(value);
  return `{ ${Object.entries(value)
    .map(([key, item]) => `${key}: ${show(item)}`)
    .join(', ')} }`;
}

function run({ direction, source, dialect, tenant, strict }: Job): Outcome {
  if (direction === 'convert')
    return { text: parsing.toSource(parsing.parse(source, {}, { legacy: true, liftLiterals: true })) };
  const exports: { default?: object } = {};
  new Function('require', 'exports', source)(load, exports);
  const query = (bodies.get(exports.default!) ?? exports.default) as Partial<cypherloom.Query> | undefined;
  if (typeof query?.toCypher !== 'function') throw new Error('End with a query, or make one the default export.');
  const chosen = [strict && plugins.strict(), tenant && plugins.tenant({ property: 'org', value: 'acme' })];
  const { text, parameters } = query.toCypher({ dialect, plugins: chosen.filter((each) => !!each) });
  const lines = Object.entries(parameters).map(([name, value]) => `${name}: ${show(value)}`);
  return { text, parameters: lines.join('\n') };
}

addEventListener('message', ({ data }: MessageEvent<Job>) => {
  postMessage('started');
  try {
    postMessage(run(data));
  } catch (error) {
    postMessage({
      error: error instanceof cypherloom.CypherloomError ? `${error.code}: ${error.message}` : String(error),
    });
  }
});
