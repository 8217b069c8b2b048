// Runs the visitor's code against the library, and notes what it made.
import * as cypherloom from 'cypherloom';
import * as parsing from 'cypherloom/parse';
import * as plugins from 'cypherloom/plugins';
import * as schema from 'cypherloom/schema';
import type { MODULES } from '../modules.js';

/** What there is to print. A prepared query has options of its own, and arguments that only a call gives values. */
export interface Found {
  readonly query: cypherloom.Query;
  readonly options?: cypherloom.PrintOptions | undefined;
  readonly names?: readonly string[];
  readonly values?: Readonly<Record<string, unknown>>;
}

export interface Recording {
  readonly found: Found | undefined;
  readonly models: readonly object[];
  readonly logged: readonly unknown[][];
}

function isQuery(value: unknown): value is cypherloom.Query {
  return value instanceof Object && 'toCypher' in value;
}

/** The manual's examples print their query and export none, so the last one that was printed stands in. */
function onPrinting(note: (found: Found) => void): () => void {
  const prototype: cypherloom.Query = Object.getPrototypeOf(cypherloom.query());
  const { toCypher, toString } = prototype;
  prototype.toCypher = function (this: cypherloom.Query, options) {
    const printed = toCypher.call(this, options);
    note({ query: this, options });
    return printed as never;
  };
  prototype.toString = function (this: cypherloom.Query) {
    const text = toString.call(this);
    note({ query: this });
    return text;
  };
  return () => Object.assign(prototype, { toCypher, toString });
}

export function record(source: string): Recording {
  const prepared = new Map<unknown, Found>();
  const models: object[] = [];
  const logged: unknown[][] = [];
  let last: Found | undefined;
  const note = (key: unknown, found: Found): void => {
    prepared.set(key, found);
    last = found;
  };

  function prepare(
    types: never,
    build: (inputs: unknown) => cypherloom.Query,
    options?: cypherloom.PrintOptions,
  ): unknown {
    let query!: cypherloom.Query;
    const print = cypherloom.prepare(types, (inputs) => (query = build(inputs)), options) as (
      values: unknown,
    ) => cypherloom.CypherText;
    const found = { query, options, names: Object.keys(types) };
    const call = (values: unknown): unknown => {
      const result = print(values);
      note(result, { ...found, values: result.parameters });
      return result;
    };
    note(call, found);
    return call;
  }
  const noting =
    (define: (...args: never[]) => object) =>
    (...args: never[]): object => {
      const model = define(...args);
      models.push(model);
      return model;
    };
  const { defineNode, defineRelationship } = cypherloom;
  const modules: Record<keyof typeof MODULES, object> = {
    cypherloom: {
      ...cypherloom,
      prepare,
      defineNode: noting(defineNode),
      defineRelationship: noting(defineRelationship),
    },
    'cypherloom/parse': parsing,
    'cypherloom/plugins': plugins,
    'cypherloom/schema': schema,
  };
  const load = (name: keyof typeof MODULES): object => {
    if (!Object.hasOwn(modules, name)) throw new Error(`The playground has only ${Object.keys(modules).join(', ')}.`);
    return modules[name];
  };

  const exports: { default?: unknown } = {};
  const stopNoting = onPrinting((found) => (last = found));
  const log = (...values: unknown[]): number => logged.push(values);
  // An example shows a pattern or an expression by turning it into a string.
  const texts: string[][] = [];
  const showing = new Proxy(String, {
    apply(_, __, [value]: unknown[]): string {
      texts.push([String(value)]);
      return String(value);
    },
  });
  new Function('require', 'exports', 'console', 'String', source)(load, exports, { log }, showing);
  stopNoting();
  const exported = isQuery(exports.default) ? { query: exports.default } : prepared.get(exports.default);
  return { found: exported ?? last, models, logged: logged.length > 0 ? logged : texts };
}
