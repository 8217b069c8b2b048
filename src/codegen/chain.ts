import type { Clause } from '../ast/clauses.js';
import type { Expression } from '../ast/expressions.js';
import { declare, drops, exportsOf } from '../ast/scope.js';
import { array, method, type Code } from './code.js';
import type { Scope, Variables } from './scope.js';
import type { StaticType } from './static-types.js';
import { quote } from './text.js';
import { asCondition, asOperand, fitted } from './written.js';

/** The clauses that also have a function to start a query with. */
const STARTERS = /^(?:match|optionalMatch|create|merge|unwind|foreach|call|callProcedure|loadCsv)$/;

/** A query's calls so far, and what the builder's types know after them. */
export class Chain {
  /** Absent before the first call of a query that starts from nothing. */
  code: Code | undefined;
  /** The variables that the next callback can take. */
  variables: Variables;
  /** A subquery's imports, which WITH does not drop. */
  kept: Variables;
  columns: Variables | undefined;
  /** The callbacks around the query, whose variables it can use too. */
  outer: Scope;

  constructor(outer: Scope, code: Code | undefined, variables: Variables, kept: Variables) {
    this.outer = outer;
    this.code = code;
    this.variables = variables;
    this.kept = kept;
  }

  add(name: string, args: readonly Code[] = []): void {
    const { module } = this.outer;
    const starts = !this.code && STARTERS.test(name);
    this.code = starts ? module.call(name, args) : method(this.code ?? module.call('query'), name, args);
  }

  scope(): Scope {
    return this.outer.inner(this.variables);
  }

  /** One argument, as a callback if it uses variables. */
  argument(write: (at: Scope) => Code): Code {
    const at = this.scope();
    return at.valueOrCallback(write(at));
  }

  /** Arguments of one kind, in one callback if any uses variables. */
  several<T>(items: readonly T[], write: (item: T, at: Scope) => Code): Code[] {
    const at = this.scope();
    const codes = items.map((item) => write(item, at));
    if (at.destructuring() === undefined) return codes;
    return [at.callback(codes.length > 1 ? array(codes) : codes[0]!)];
  }

  condition(condition: Expression): Code {
    return this.argument((at) => asCondition(at.write(condition)));
  }

  where(condition: Expression | undefined): void {
    if (condition) this.add('where', [this.condition(condition)]);
  }

  /** SKIP, LIMIT and their like. */
  count(count: Expression): Code {
    return asOperand(fitted(this.outer.write(count), 'number'));
  }

  /** The name of the variable that an expression is, if the builder takes that name in its place. */
  nameOf(expression: Expression): string | undefined {
    const known = expression.kind === 'Variable' && expression.name !== '*' && this.variables.has(expression.name);
    return known ? expression.name : undefined;
  }

  /** For a call that takes only the name of a variable in scope. The check, not the compiler, judges any other. */
  name(name: string): string {
    return this.variables.has(name) ? quote(name) : `${quote(name)} as never`;
  }

  /** Goes past a clause. `types` are for the variables that the builder takes it to declare, and `columns` those it takes in. */
  pass(clause: Clause, types?: Variables, columns?: Variables): void {
    if (drops(clause)) this.variables = new Map(this.kept);
    const { variables, kept } = this;
    // A projection replaces a variable. Elsewhere TypeScript would intersect two types, so it has none.
    const replaces = !drops(clause) && (clause.kind === 'With' || clause.kind === 'Return');
    const add = (name: string, type: StaticType | undefined): void =>
      void variables.set(name, !replaces && variables.has(name) && variables.get(name) !== type ? undefined : type);
    columns?.forEach((type, name) => add(name, type));
    declare(clause, types, (_, name) => (types?.has(name) && add(name, types.get(name)), types));
    const names = exportsOf(
      clause,
      () => variables.keys(),
      (name) => kept.has(name),
    );
    this.columns = names && new Map(names.map((name) => [name, variables.get(name)]));
  }
}
