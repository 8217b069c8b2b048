// Takes a query clause by clause, with the type of each variable in the shared scope.
import type { Clause, Let, Paging, Projection, Query } from '../ast/clauses.js';
import type { Expression } from '../ast/expressions.js';
import { failNesting, MAX_NESTING } from '../ast/nesting.js';
import { bodiesOf, type Add } from '../ast/declarations.js';
import {
  advance,
  joinBranches,
  lookUp,
  scopeOfBody,
  seeing,
  variablesIn,
  withVariable,
  withVariables,
} from '../ast/scope.js';
import type { AnalysisOptions, Context, Scope } from './context.js';
import { typeOf } from './expressions.js';
import type { Graph } from './graph.js';
import { declarePatterns } from './patterns.js';
import { expect } from './properties.js';
import { anyOf, itemOf, listOf, orNull, scalar, UNKNOWN, type Type } from './types.js';
import { checkCreated, writeItems } from './writes.js';

type Columns = ReadonlyMap<string, Type>;

/** Gives no type to what a clause declares, unless it has one already. */
const addUnknown: Add<Scope> = (scope, name) => (lookUp(scope, name) ? scope : withVariable(scope, name, UNKNOWN));

/** The scope after a clause whose variables all have one type. */
function declaring(type: Type, clause: Clause, scope: Scope): Scope {
  return advance(scope, clause, (at, name) => withVariable(at, name, type));
}

function readAll(expressions: readonly (Expression | undefined)[], scope: Scope, context: Context): void {
  for (const expression of expressions) if (expression) context.typeOf(expression, scope);
}

function readPaging({ orderBy = [], skip, limit }: Paging, scope: Scope, context: Context): void {
  readAll(
    orderBy.map(({ expression }) => expression),
    scope,
    context,
  );
  for (const count of [skip, limit]) if (count) expect(context.typeOf(count, scope), scalar('INTEGER'));
}

function afterItems(clause: Projection | Let, scope: Scope, context: Context): Scope {
  let seen = scope;
  for (const { name, expression } of clause.items) {
    // Each item of LET sees those before it.
    seen = withVariable(seen, name, context.typeOf(expression, clause.kind === 'Let' ? seen : scope));
  }
  if (clause.kind !== 'Let') {
    readPaging(clause, seen, context);
    readAll([clause.where, ...(typeof clause.groupBy === 'object' ? clause.groupBy : [])], seen, context);
  }
  return advance(scope, clause, (at, name) => withVariable(at, name, lookUp(seen, name)?.value ?? UNKNOWN));
}

/** Goes through the bodies of CALL, UNION or WHEN. A column has every branch's type. */
function afterBodies(clause: Clause, scope: Scope, context: Context): Scope {
  const ends = bodiesOf(clause).map((body) => context.after(body, scopeOfBody(scope, clause, body)));
  const mayBeNull = clause.kind === 'Call' && (clause.optional || !!clause.transactions);
  const merge = (types: (Type | undefined)[]): Type => orNull(anyOf(types.map((type) => type ?? UNKNOWN)), mayBeNull);
  const after = advance(scope, clause, addUnknown, joinBranches(ends, merge));
  return ends[0]?.columns ? after : { ...after, columns: undefined };
}

function afterClause(clause: Clause, scope: Scope, context: Context): Scope {
  switch (clause.kind) {
    case 'Match': {
      const matched = declarePatterns(clause.patterns, scope, clause.optional ? 'optional' : 'match', context);
      const after = advance(matched, clause, addUnknown);
      readAll([clause.where, clause.search?.vector, clause.search?.where, clause.search?.limit], after, context);
      return after;
    }
    case 'Create':
      checkCreated(clause, scope, context);
      return declarePatterns(clause.patterns, scope, 'write', context);
    case 'Merge':
      return writeItems(
        clause.actions.flatMap(({ items }) => items),
        declarePatterns([clause.pattern], scope, 'write', context),
        context,
      );
    case 'Set':
    case 'Remove':
    case 'MergeAction':
      return writeItems(clause.items, scope, context);
    case 'With':
    case 'Return':
    case 'Let':
      return afterItems(clause, scope, context);
    case 'Unwind':
      return declaring(itemOf(context.typeOf(clause.list, scope)), clause, scope);
    case 'Foreach':
      context.after(
        clause.body,
        seeing(withVariable(scope, clause.variable, itemOf(context.typeOf(clause.list, scope)))),
      );
      return scope;
    case 'LoadCsv':
      expect(context.typeOf(clause.url, scope), scalar('STRING'));
      return declaring(clause.headers ? UNKNOWN : listOf(scalar('STRING', true)), clause, scope);
    case 'Call':
    case 'Union':
      return afterBodies(clause, scope, context);
    case 'When':
      for (const { condition } of clause.branches) context.typeOf(condition, scope);
      return afterBodies(clause, scope, context);
    case 'Next':
      return advance(scope, clause, addUnknown);
    case 'CallProcedure':
    case 'Show': {
      readAll(clause.args ?? [], scope, context);
      const after = advance(scope, clause, addUnknown);
      readAll([clause.where], after, context);
      return after;
    }
    case 'RawClause':
      context.typeOf(clause.raw, scope);
      // It may drop any variable, and declare it anew.
      return advance(
        withVariables(
          scope,
          Array.from(variablesIn(scope).keys(), (name) => [name, UNKNOWN]),
        ),
        clause,
        addUnknown,
      );
    case 'Page':
      readPaging(clause, scope, context);
      return scope;
    case 'Where':
    case 'Filter':
      readAll([clause.condition], scope, context);
      return scope;
    case 'Delete':
      readAll(clause.targets, scope, context);
      return scope;
    case 'Use':
    case 'Finish':
      return scope;
  }
}

export interface Analysis extends Pick<Context, 'problems' | 'parameters' | 'strays'> {
  /** Absent if the query does not end with a RETURN. */
  readonly columns: Columns | undefined;
}

/** Works out the models and the types of a query's variables, parameters and columns, and what cannot fit them. */
export function analyse(root: Query, graph: Graph, options: AnalysisOptions = {}): Analysis {
  let depth = 0;
  function deeper<T>(work: () => T): T {
    if (++depth > 2 * MAX_NESTING) failNesting();
    const result = work();
    depth--;
    return result;
  }
  const context: Context = {
    ...options,
    graph,
    root,
    problems: [],
    parameters: new Map(),
    strays: [],
    typeOf: (expression, scope) => deeper(() => typeOf(expression, scope, context)),
    after: (body, start) =>
      deeper(() => body.clauses.reduce((scope, clause) => afterClause(clause, scope, context), start)),
  };
  const { columns } = context.after(root, {});
  return { problems: context.problems, parameters: context.parameters, strays: context.strays, columns };
}
