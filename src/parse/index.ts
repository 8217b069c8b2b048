/** @module cypherloom/parse */

import type { Query as QueryNode } from '../ast/clauses.js';
import type { CommandNode } from '../ast/commands.js';
import type { Expr } from '../builder/expressions/expression.js';
import { entriesOf } from '../builder/expressions/operand.js';
import { refuse } from '../builder/node.js';
import { SchemaCommand } from '../builder/query/command.js';
import { fromAst } from '../builder/query/from-ast.js';
import type { Query } from '../builder/query/query.js';
import type { LikelyNames } from './likely-names.js';
import { Reader, type ReadOptions } from './reader.js';
import { refuseMisdecoded, scriptSource } from './script.js';
import { Source } from './source.js';
import { readEach, readOnly, readStatement } from './statement.js';

export type { Finding } from '../analysis/findings.js';
export { checkCypher } from '../analysis/index.js';
export { toSource } from '../codegen/index.js';

/**
 * The options of `parse` and `parseScript`.
 *
 * @example
 * ```ts
 * const options: ParseOptions = { legacy: true, liftLiterals: true };
 * String(parse("MATCH (p {name: 'Ann'}) RETURN exists(p.born) AS known", {}, options));
 * ```
 */
export interface ParseOptions {
  /** Upgrades the syntax of Neo4j 2 to 4, such as `{name}` for a parameter, instead of refusing it. */
  readonly legacy?: boolean | undefined;
  /** Turns each number, string and boolean into a parameter, wherever Cypher takes one. */
  readonly liftLiterals?: boolean | undefined;
}

type Untyped<Names extends string> = { readonly [Name in Names]: Expr };

/** The variables that the caller names; or else any at all, among them those that the text seems to declare. */
type Variables<Names extends string, Text> = string extends Names
  ? Untyped<LikelyNames<Text>> & Untyped<string>
  : Untyped<Names>;

function readOptions(parameters: unknown, options: ParseOptions | undefined, script: boolean): ReadOptions {
  if (options !== undefined && (typeof options !== 'object' || options === null)) {
    refuse(options, 'The third argument of parse()', 'options, such as { legacy: true }');
  }
  const values =
    parameters === undefined || parameters === null ? [] : entriesOf(parameters, 'The second argument of parse()');
  return {
    parameters: values.length > 0 ? new Map(values) : undefined,
    legacy: options?.legacy,
    liftLiterals: options?.liftLiterals,
    script,
  };
}

/** A schema command passes for a query here: it prints and runs like one, and only its text tells which it is. */
function toStatement<S, R>(ast: QueryNode | CommandNode): Query<S, R> {
  return ast.kind === 'Query' ? fromAst(ast) : (new SchemaCommand(ast) as unknown as Query<S, R>);
}

/**
 * Reads one statement into an ordinary query, which keeps its meaning, parameter names and column names. It checks
 * only the syntax: `toCypher()` checks the rest, so the text may be the start of a query. A command that creates or
 * drops an index or a constraint comes back as a schema command, which prints and runs but takes no clauses.
 *
 * @example
 * ```ts
 * const adults = parse('MATCH (p:Person {city: $city})', { city: 'Oslo' })
 *   .where(({ p }) => p.prop('age').gte(18))
 *   .return('p');
 * adults.toCypher().parameters; // { city: 'Oslo', p1: 18n }
 * ```
 */
export function parse<Row = Record<string, unknown>, Names extends string = string, Text extends string = string>(
  text: Text,
  parameters?: object | null,
  options?: ParseOptions,
): Query<Variables<NoInfer<Names>, NoInfer<Text>>, NoInfer<Row>> {
  return toStatement(readOnly(new Reader(new Source(text), readOptions(parameters, options, false)), readStatement));
}

/**
 * Reads statements with semicolons between them, as `parse` reads one. It skips empty statements, and an error's line
 * counts from the start of the script.
 *
 * @example
 * ```ts
 * for (const statement of parseScript("CREATE (:Tag {name: 'a;b'}); MATCH (t:Tag) DELETE t;")) await db.run(statement);
 * ```
 */
export function parseScript(
  text: string,
  parameters?: object | null,
  options?: ParseOptions,
): Query<Untyped<string>, Record<string, unknown>>[] {
  const reader = new Reader(scriptSource(text), readOptions(parameters, options, true));
  refuseMisdecoded(reader.source, reader.tokens);
  return readEach(reader, (r) => toStatement(readStatement(r)));
}
