import type { Clause, Query as QueryNode } from '../../ast/clauses.js';
import { MAX_NESTING, failNesting } from '../../ast/nesting.js';
import { wrap } from './query.js';
import type { Query } from './query.js';
import { NO_VARIABLES, bind, bindAll, bindPattern, restart } from '../scope/scope.js';
import type { Scope, Shapes } from '../scope/scope.js';
import { add, columnsOf, shapesIn, start } from './state.js';
import type { State } from './state.js';
import type { RowRules } from './statement.js';

function bindNames(scope: Scope, names: Iterable<string | undefined>): Scope {
  for (const name of names) if (name !== undefined) scope = bind(scope, name);
  return scope;
}

function namesOf(items: '*' | readonly { readonly name: string }[] | undefined): string[] {
  return typeof items === 'object' ? items.map(({ name }) => name) : [];
}

function scopeAfter(state: State, clause: Clause, depth: number): Scope {
  const { scope } = state;
  const columns = (body: QueryNode | undefined, inner: Scope): Iterable<string> =>
    (body && columnsOf(replay(body, inner, depth + 1)))?.keys() ?? [];
  switch (clause.kind) {
    case 'Match':
    case 'Create': {
      const bound = clause.patterns.reduce((inner, pattern) => bindPattern(inner, pattern, undefined), scope);
      return clause.kind === 'Match' ? bindNames(bound, [clause.search?.score]) : bound;
    }
    case 'Merge':
      return bindPattern(scope, clause.pattern, undefined);
    case 'With':
      return bindNames(clause.star ? scope : restart(NO_VARIABLES, scope), namesOf(clause.items));
    case 'Return':
    case 'Let':
      return bindNames(scope, namesOf(clause.items));
    case 'Unwind':
    case 'LoadCsv':
      return bind(scope, clause.variable);
    case 'Call':
      return bindNames(scope, [...columns(clause.body, NO_VARIABLES), clause.transactions?.status]);
    case 'CallProcedure':
    case 'Show':
      return bindNames(scope, namesOf(clause.yields));
    case 'Union':
      return bindNames(NO_VARIABLES, columns(clause.branches[0], scope));
    case 'When':
      return bindNames(NO_VARIABLES, columns(clause.branches[0]?.body, scope));
    case 'Next':
      return bindNames(restart(NO_VARIABLES, scope), columnsOf(state)?.keys() ?? []);
    case 'Page':
    case 'Where':
    case 'Filter':
    case 'Use':
    case 'Finish':
    case 'Set':
    case 'MergeAction':
    case 'Remove':
    case 'Delete':
    case 'Foreach':
    case 'RawClause':
      return scope;
  }
}

function replay({ clauses, prefix }: QueryNode, scope: Scope, depth: number): State {
  if (depth > MAX_NESTING) failNesting();
  let state: State = { ...start(scope, NO_VARIABLES), frame: { base: NO_VARIABLES, prefix } };
  for (const clause of clauses) state = add(state, clause, scopeAfter(state, clause, depth));
  return state;
}

/** What a tree cannot say of itself. */
export interface Knowledge {
  /** The shapes of the variables, or the columns, after the last clause. */
  readonly shapes?: Shapes | undefined;
  readonly rules?: RowRules | undefined;
}

/** A query that goes on from a tree. Its callbacks see the variables that the tree leaves in scope. */
export function fromAst<S = never, R = never>(ast: QueryNode, { shapes, rules }: Knowledge = {}): Query<S, R> {
  const state = replay(ast, NO_VARIABLES, 0);
  return wrap({ ...state, scope: bindAll(state.scope, shapes), rules });
}

/** What is known of `state` that still holds for a tree made from it. */
export function knowledgeOf(state: State, ast: QueryNode): Knowledge {
  const names = shapesIn(replay(ast, NO_VARIABLES, 0).scope);
  // A fragment's tree does not declare the variables that it starts with.
  let first = state;
  while (first.previous) first = first.previous;
  const needed = shapesIn(first.scope);
  return {
    shapes: new Map([...shapesIn(state.scope)].filter(([name]) => names.has(name) || needed.has(name))),
    rules: state.rules,
  };
}
