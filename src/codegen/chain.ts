import type { Clause } from '../ast/clauses.js';
import { drops } from '../ast/declarations.js';
import { isProjection } from '../ast/guards.js';
import type { Expression } from '../ast/expressions.js';
import { advance, lookUp, seeing, variablesIn, withVariable, withVariables } from '../ast/scope.js';
import { array, method, type Code } from './code.js';
import type { Scope, Types, Variables } from './scope.js';
import type { StaticType } from './static-types.js';
import { quote } from './text.js';
import { asCondition, asOperand, fitted } from './written.js';

/** The clauses that also have a function to start a query with. */
const STARTERS = /^(?:match|optionalMatch|create|merge|unwind|foreach|call|callProcedure|loadCsv)$/;

/** A query's calls so far, and what the builder's types know after them. */
export class Chain {
  /** Absent before the first call of a query that starts from nothing. */
  code: Code | undefined;
  /** The static type of each variable that the next callback can take. */
  private types: Types;
  /** The callbacks around the query, whose variables it can use too. */
  outer: Scope;

  /** `imports` are those of the variables that WITH does not drop. */
  constructor(outer: Scope, code: Code | undefined, variables: Variables, imports?: Variables) {
    this.outer = outer;
    this.code = code;
    this.types = withVariables(seeing(withVariables({}, imports)), variables);
  }

  get variables(): Variables {
    return variablesIn(this.types);
  }

  get imports(): Variables {
    return variablesIn(this.types.imports);
  }

  get columns(): Variables | undefined {
    return this.types.columns;
  }

  has(name: string): boolean {
    return !!lookUp(this.types, name);
  }

  typeOf(name: string): StaticType | undefined {
    return lookUp(this.types, name)?.value;
  }

  add(name: string, args: readonly Code[] = []): void {
    const { module } = this.outer;
    const starts = !this.code && STARTERS.test(name);
    this.code = starts ? module.call(name, args) : method(this.code ?? module.call('query'), name, args);
  }

  scope(): Scope {
    return this.outer.inner(this.types);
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
    const known = expression.kind === 'Variable' && expression.name !== '*' && this.has(expression.name);
    return known ? expression.name : undefined;
  }

  /** For a call that takes only the name of a variable in scope. The check, not the compiler, judges any other. */
  name(name: string): string {
    return this.has(name) ? quote(name) : `${quote(name)} as never`;
  }

  /** Goes past a clause. `types` are for the variables that the builder takes it to declare, and `columns` those it takes in. */
  pass(clause: Clause, types?: Variables, columns?: Variables): void {
    // A projection replaces a variable. Elsewhere TypeScript would intersect two types, so it has none.
    const typeIn = (scope: Types, name: string, type: StaticType | undefined): StaticType | undefined => {
      const earlier = lookUp(scope, name);
      return earlier && earlier.value !== type ? undefined : type;
    };
    const replaces = isProjection(clause) && !drops(clause);
    const add = (scope: Types, name: string): Types => {
      if (!types?.has(name)) return scope;
      return withVariable(scope, name, replaces ? types.get(name) : typeIn(scope, name, types.get(name)));
    };
    const kept = drops(clause) ? seeing(this.types.imports) : this.types;
    const incoming = Array.from(columns ?? [], ([name, type]) => [name, typeIn(kept, name, type)] as const);
    this.types = advance(this.types, clause, add, { columns: new Map(incoming) });
  }
}
