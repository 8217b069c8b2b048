import type { Query } from '../ast/clauses.js';
import type { Expression } from '../ast/expressions.js';
import type { Pattern } from '../ast/patterns.js';
import { fail } from '../errors.js';
import type { Dialect } from '../print/dialect.js';
import { printPart, printQuery, type CypherText } from '../print/index.js';
import type { Plugin } from '../print/plugin.js';
import { failKeyword, keyword } from '../print/printer.js';
import { DIALECTS } from './named.js';
import { neo4j } from './neo4j/index.js';
import type { DialectName, PrintOptions } from './options.js';

export const DIALECT_NAMES = /* @__PURE__ */ Object.keys(DIALECTS) as DialectName[];

const OPTIONS = ['dialect', 'inline', 'integers', 'singleLine', 'check', 'plugins', 'tuned'];

export function toDialect(given: DialectName | Dialect = 'neo4j'): Dialect {
  if (typeof (given as Dialect | null)?.name === 'string') return given as Dialect;
  const name = keyword(given ?? 'neo4j', DIALECT_NAMES, `dialect \`${String(given)}\``) as DialectName;
  return DIALECTS[name] ?? failNotInCore(name);
}

function failNotInCore(name: DialectName): never {
  const cure = `Pass the object \`${name}\` from cypherloom/engine, or build the query with the main entry`;
  fail('INVALID_ARGUMENT', `cypherloom/core knows only the Neo4j dialects by name. ${cure}.`);
}

export function arePlugins(value: unknown): boolean {
  return Array.isArray(value) && [...value].every((plugin?: Plugin) => typeof plugin?.rewrite === 'function');
}

/** The dialect that some options ask for, once they are checked. */
export function dialectIn(options: PrintOptions | undefined): Dialect {
  if (options === undefined) return neo4j;
  if (typeof options !== 'object' || !options) failKeyword('options', 'Pass an object, such as { dialect }.');
  for (const key of Object.keys(options)) keyword(key, OPTIONS, `option \`${key}\``);
  keyword(options.integers ?? 'bigint', ['bigint', 'number'], 'value of integers');
  for (const flag of ['inline', 'singleLine', 'check', 'tuned'] as const) {
    keyword(options[flag] ?? true, [true, false], `value of ${flag}`);
  }
  if (options.plugins !== undefined && !arePlugins(options.plugins))
    failKeyword('plugins', 'Pass a list, as in [readOnly()].');
  return toDialect(options.dialect);
}

/** Prints a whole query. It runs no checks of scope or order. */
export function print(query: Query, options?: PrintOptions): CypherText {
  return printQuery(query, dialectIn(options), options);
}

export function printNode(node: Expression | Pattern): string {
  return printPart(node, neo4j);
}

export const OWN_DIALECT: unique symbol = /* @__PURE__ */ Symbol.for('cypherloom.dialect');

/** The dialect to print in for an executor. Its `dialect` is always a released name, and its engine may have another. */
export function dialectOf(db: {
  readonly dialect: DialectName;
  readonly [OWN_DIALECT]?: DialectName | Dialect;
}): Dialect {
  return toDialect(db[OWN_DIALECT] ?? db.dialect);
}
