import type { Query } from '../ast/clauses.js';
import type { Expression } from '../ast/expressions.js';
import type { Scope as AnyScope } from '../ast/scope.js';
import type { Problem } from './findings.js';
import type { Graph } from './graph.js';
import type { Slot, Type } from './types.js';

export type Scope = AnyScope<Type>;

export interface AnalysisOptions {
  /** Whether a name stands for text that is filled in later. */
  readonly isPlaceholder?: ((name: string) => boolean) | undefined;
  /** Keys that any node may have, such as a tenant's. */
  readonly otherKeys?: readonly string[] | undefined;
}

/** One analysis of one query. Clauses, patterns and expressions hold each other, so each reaches the others through it. */
export interface Context extends AnalysisOptions {
  readonly graph: Graph;
  readonly root: Query;
  readonly problems: Problem[];
  readonly parameters: Map<string, Slot>;
  /** The variables that are read and were not found in scope. */
  readonly strays: object[];
  typeOf(expression: Expression, scope: Scope): Type;
  /** The scope at the end of a body. */
  after(body: Query, scope: Scope): Scope;
}
