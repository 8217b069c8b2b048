import type { Query } from '../ast/clauses.js';
import type { Expression, Local } from '../ast/expressions.js';
import { lookUp, withVariable, type Scope as VariablesInScope } from '../ast/scope.js';
import { arrow, type Code } from './code.js';
import { writeExpression } from './expressions.js';
import type { Module } from './module.js';
import { writeQuery, type Start, type WrittenQuery } from './queries.js';
import type { StaticType } from './static-types.js';
import { propertyKey, quote } from './text.js';
import type { Parameters } from './values.js';
import type { Written } from './written.js';

/** A variable's name, or the identity of one that has none. */
export type Key = string | Local;

/** Variables by their types. One that was declared twice has none, since TypeScript would intersect the two. */
export type Variables<K = string> = ReadonlyMap<K, StaticType | undefined>;

/** The shared scope, with those types. */
export type Types = VariablesInScope<StaticType | undefined>;

/** One callback of the source: the variables that it can take, and those of the callbacks around it. */
export class Scope {
  readonly module: Module;
  readonly parameters: Parameters;
  private readonly variables: Types;
  private readonly outer: Scope | undefined;
  private readonly used = new Set<Key>();

  constructor(module: Module, parameters: Parameters, variables: Types = {}, outer?: Scope) {
    this.module = module;
    this.parameters = parameters;
    this.variables = variables;
    this.outer = outer;
  }

  // The files that write each kind of node reach the others through these two, and so need not import each other.

  write(expression: Expression): Written {
    return writeExpression(expression, this);
  }

  query(query: Query, start?: Start): WrittenQuery {
    return writeQuery(query, this, start);
  }

  /** A callback inside this one, which takes a query's variables. */
  inner(variables: Types): Scope {
    return new Scope(this.module, this.parameters, variables, this);
  }

  /** A callback inside this one, which takes the listed variables. */
  taking(variables: Variables<Key>): Scope {
    return this.inner([...variables].reduce<Types>((types, [key, type]) => withVariable(types, key, type), {}));
  }

  /** A scope that sees no outer variable. */
  isolated(): Scope {
    return new Scope(this.module, this.parameters);
  }

  private owner(key: Key): Scope | undefined {
    return lookUp(this.variables, key) ? this : this.outer?.owner(key);
  }

  has(key: Key): boolean {
    return this.owner(key) !== undefined;
  }

  /** The callback's parameter for a variable, or `variable(name)` where the builder's types offer none. */
  variable(key: Key): Written {
    const owner = this.owner(key);
    const type = lookUp(owner?.variables, key)?.value;
    if (!type) return { code: this.module.call('variable', [quote(key as string)]), type: 'unknown' };
    owner!.used.add(key);
    return { code: this.module.identifier(key), type };
  }

  /** `{ a, b }` for the variables used so far, if any were. */
  destructuring(): string | undefined {
    const entries = Array.from(this.used as Set<string>, (name) => {
      const identifier = this.module.identifier(name);
      // Here esbuild would rewrite a key that holds both kinds of quote as a template, which is no key.
      const key = name.includes("'") && name.includes('"') ? `[${quote(name)}]` : propertyKey(name);
      return key === identifier ? identifier : `${key}: ${identifier}`;
    });
    return entries.length > 0 ? `{ ${entries.join(', ')} }` : undefined;
  }

  /** The value itself, unless it uses this scope's variables. */
  valueOrCallback(value: Code): Code {
    return this.used.size > 0 ? this.callback(value) : value;
  }

  callback(value: Code): Code {
    return arrow(this.destructuring() ?? '', value);
  }

  /** A callback that takes its variables by position. */
  lambda(keys: readonly Key[], value: Code): Code {
    const needed = keys.slice(0, keys.findLastIndex((key) => this.used.has(key)) + 1);
    return arrow(
      needed.map((key) => (this.used.has(key) ? this.module.identifier(key) : this.module.reserve('_'))).join(', '),
      value,
    );
  }
}
