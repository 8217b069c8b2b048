import type { Query as QueryNode } from '../../ast/clauses.js';
import { failNesting, MAX_NESTING } from '../../ast/nesting.js';
import { bodiesOf } from '../../ast/declarations.js';
import { bindAll, NO_VARIABLES, type Scope, type Shapes } from '../scope/scope.js';
import { wrap, type Query } from './query.js';
import { add, addNext, columnsOf, shapesIn, start, type State } from './state.js';
import type { RowRules } from './statement.js';

function replay({ clauses, prefix }: QueryNode, scope: Scope, depth: number): State {
  if (depth > MAX_NESTING) failNesting();
  let state: State = { ...start(scope, NO_VARIABLES), frame: { base: NO_VARIABLES, prefix } };
  for (const clause of clauses) {
    const [body] = bodiesOf(clause);
    const inner = clause.kind === 'Call' ? NO_VARIABLES : state.scope;
    const columns = body && columnsOf(replay(body, inner, depth + 1));
    state = clause.kind === 'Next' ? addNext(state, clause) : add(state, clause, undefined, columns);
  }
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

/** The variables that a fragment starts with, which its tree does not declare. */
export function neededBy(state: State): Shapes {
  while (state.previous) state = state.previous;
  return shapesIn(state.scope);
}

/** What is known of `state` that still holds for a tree made from it. */
export function knowledgeOf(state: State, ast: QueryNode): Knowledge {
  const [names, needed] = [shapesIn(replay(ast, NO_VARIABLES, 0).scope), neededBy(state)];
  return {
    shapes: new Map([...shapesIn(state.scope)].filter(([name]) => names.has(name) || needed.has(name))),
    rules: state.rules,
  };
}
