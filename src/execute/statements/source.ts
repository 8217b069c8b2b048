import type { Query } from '../../ast/clauses.js';
import { parameterNames } from '../../ast/raw-text.js';
import { printChecked, withPluginsApplied } from '../../builder/query/printing.js';
import { preparedOf } from '../../builder/query/stamp.js';
import { DESCRIBE, type Description, type Prepared, type Statement } from '../../builder/query/statement.js';
import { printCommand } from '../../dialects/commands.js';
import { dialectIn, toDialect } from '../../dialects/index.js';
import type { PrintOptions } from '../../dialects/options.js';
import { fail } from '../../errors.js';
import type { Dialect } from '../../print/dialect.js';
import { printQuery, type CypherText } from '../../print/index.js';
import type { Occasion, Plugin } from '../../print/plugin.js';
import { isObject } from '../../values/driver-values.js';
import { setKey } from '../../values/parameter.js';
import { plainText } from './plain-text.js';

/** How an executor wants a query printed. */
export interface Form {
  readonly dialect: Dialect;
  readonly plugins: readonly Plugin[];
  readonly tuned: boolean;
  readonly rewritesText?: boolean | undefined;
}

export interface Printed extends CypherText {
  /** The tree as the plugins left it, if there are any. */
  readonly rewritten?: Query | undefined;
}

/** Whatever an executor was given. */
export interface Source {
  readonly description: Description | undefined;
  /** Those that it was prepared with, or that `withPlugins` gave it. */
  readonly plugins: readonly Plugin[];
  /** `change` gives another tree to print in place of a built query's, and `variant` names all that it rests on. */
  print(form: Form, change?: Query, variant?: string): Printed;
}

const SOURCE: unique symbol = Symbol.for('cypherloom.source');
/** For each prepared query, by dialect and shapes of plugins. A tenant's value is no part of a shape. */
const printedForms = /* @__PURE__ */ new WeakMap<Prepared, Map<string, Printed & { readonly names: string[] }>>();
const MAX_FORMS = 32;

function refuseQuery(query: unknown): never {
  const cure =
    typeof query === 'string'
      ? 'Wrap text as { text, parameters }, or use the cypher template'
      : typeof query === 'function'
        ? 'Call a prepared query with its arguments first'
        : 'Build one with match, create or a model';
  fail('INVALID_ARGUMENT', `An executor runs a query, a prepared query's call or { text, parameters }. ${cure}.`);
}

function isTuned({ tuned, dialect }: Form): boolean {
  return tuned && !!dialect.features?.tuning;
}

function treeFor(description: Description, { tuned, dialect, plugins }: Form, ast = description.ast!): Query {
  return (tuned && description.tune?.(ast, dialect, plugins)) || ast;
}

/** Adds those of the `given` values that are named and have none yet. */
function supplied(printed: Printed, given: Record<string, unknown>, names: Iterable<string>): Printed {
  const { parameters } = printed;
  for (const name of names)
    if (Object.hasOwn(given, name) && !Object.hasOwn(parameters, name)) setKey(parameters, name, given[name]);
  return printed;
}

function printTree(
  ast: Query,
  { plugins, check }: PrintOptions,
  occasion: Occasion,
  given?: Record<string, unknown>,
): Printed {
  const rewritten = plugins?.length ? withPluginsApplied(ast, plugins, occasion) : undefined;
  return { ...printChecked(rewritten ?? ast, { check }, occasion, given), rewritten };
}

function builtSource(statement: Statement): Source {
  const description = statement[DESCRIBE]();
  return {
    description,
    plugins: [],
    print(form, change) {
      const { dialect, plugins } = form;
      if (!description.ast) return statement.toCypher({ dialect, plugins });
      return printTree(
        treeFor(description, form, change),
        { plugins },
        { dialect, reusable: false, tuned: isTuned(form) },
      );
    },
  };
}

function textSource(plain: CypherText): Source {
  return {
    description: undefined,
    plugins: [],
    print({ dialect, plugins, rewritesText }) {
      for (const plugin of plugins) plugin.admit?.(plain);
      if (!rewritesText) return plain;
      const raw = { kind: 'Raw', texts: [plain.text], values: [] } as const;
      const printed = printQuery(
        { kind: 'Query', clauses: [{ kind: 'RawClause', raw }] },
        dialect,
        undefined,
        undefined,
        plain.parameters,
      );
      return supplied(printed, plain.parameters, parameterNames(printed.text));
    },
  };
}

/** What the text of a prepared query rests on, unless it has to be printed for each call. */
function keyOf({ dialect, tuned }: Form, plugins: readonly Plugin[], variant: string | undefined): string | undefined {
  const names = plugins.flatMap(({ parameters }) => Object.keys(parameters ?? {}));
  if (dialect.rewrite || plugins.some(({ shape }) => shape === undefined) || new Set(names).size < names.length)
    return undefined;
  return JSON.stringify([dialect.name, tuned, variant, plugins.map(({ name, shape }) => [name, shape])]);
}

function preparedSource(call: CypherText, prepared: Prepared): Source {
  const { description, options = {} } = prepared;
  const printedIn = toDialect(options.dialect);
  return {
    description,
    plugins: options.plugins ?? [],
    print(form, change, variant) {
      const { dialect } = form;
      // Text with its version in front suits a server that takes either.
      const fits = printedIn.name === dialect.name || (dialect === toDialect() && printedIn.name.startsWith('cypher'));
      if (fits && !dialect.rewrite && !change && !form.plugins.length && !(form.tuned && description.tune)) return call;
      const plugins = [...(options.plugins ?? []), ...form.plugins];
      if (!description.ast) return printCommand(description.command!, { dialect, plugins });

      const key = keyOf(form, plugins, variant);
      const forms = printedForms.get(prepared) ?? printedForms.set(prepared, new Map()).get(prepared)!;
      let printed = key === undefined ? undefined : forms.get(key);
      if (!printed) {
        const occasion = {
          dialect: fits && !dialect.rewrite ? printedIn : dialect,
          reusable: true,
          tuned: isTuned(form),
        };
        const fresh = printTree(
          treeFor(description, { ...form, plugins }, change),
          { plugins, check: options.check },
          occasion,
          call.parameters,
        );
        printed = { ...fresh, names: [...parameterNames(fresh.text)] };
        if (key === undefined || !occasion.reusable) return supplied(fresh, call.parameters, printed.names);
        if (forms.size >= MAX_FORMS) forms.clear();
        forms.set(key, printed);
      }
      const parameters = { ...printed.parameters };
      for (const plugin of plugins) Object.assign(parameters, plugin.parameters);
      return supplied({ ...printed, parameters }, call.parameters, printed.names);
    },
  };
}

export function sourceOf(query: unknown): Source {
  if (!isObject(query)) refuseQuery(query);
  if (SOURCE in query) return (query[SOURCE] as () => Source)();
  if (DESCRIBE in query) return builtSource(query as unknown as Statement);
  if (typeof query.text !== 'string') refuseQuery(query);
  const prepared = preparedOf(query);
  return prepared ? preparedSource(query as unknown as CypherText, prepared) : textSource(plainText(query));
}

/** A query that brings its plugins along, so that any executor applies them, a user's own too. */
export class Plugged<R> implements Statement<R> {
  declare readonly '~row'?: R;
  readonly #query: unknown;
  readonly #plugins: readonly Plugin[];

  constructor(query: unknown, plugins: readonly Plugin[]) {
    this.#query = query;
    this.#plugins = plugins;
  }

  [SOURCE](): Source {
    const { description, plugins, print } = sourceOf(this.#query);
    return {
      description,
      plugins: [...plugins, ...this.#plugins],
      print: (form, change, variant) =>
        print({ ...form, plugins: [...this.#plugins, ...form.plugins] }, change, variant),
    };
  }

  toCypher(options?: PrintOptions): CypherText {
    const [dialect, query] = [dialectIn(options), this.#query];
    const plugins = [...this.#plugins, ...(options?.plugins ?? [])];
    if (isObject(query) && DESCRIBE in query)
      return (query as unknown as Statement).toCypher({ ...options, dialect, plugins });
    const { text, parameters } = sourceOf(query).print({ dialect, plugins, tuned: options?.tuned ?? false });
    return { text, parameters };
  }

  [DESCRIBE](): Description {
    return sourceOf(this.#query).description ?? {};
  }
}
