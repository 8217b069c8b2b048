// Takes a query clause by clause, with the type of each variable in the shared scope.
import type { Clause, Paging, Projection, Query } from '../ast/clauses.js';
import type { Expression, Reference } from '../ast/expressions.js';
import { failNesting, MAX_NESTING } from '../ast/nesting.js';
import { bodiesOf, declare, lookUp, opens, scopeInside, seeing, variablesIn, withVariable } from '../ast/scope.js';
import type { AnalysisOptions, Context, Scope } from './context.js';
import { typeOf } from './expressions.js';
import type { Graph } from './graph.js';
import { declarePatterns } from './patterns.js';
import { expect } from './properties.js';
import { anyOf, itemOf, listOf, orNull, scalar, UNKNOWN, type Type } from './types.js';
import { checkCreated, writeItems } from './writes.js';

type Columns = ReadonlyMap<string, Type>;

function withAll(scope: Scope, columns: Columns | undefined): Scope {
  let result = scope;
  for (const [name, type] of columns ?? []) result = withVariable(result, name, type);
  return result;
}

const onlyImports = ({ imports }: Scope): Scope => (imports ? seeing(imports) : {});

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

function afterProjection(clause: Projection, scope: Scope, context: Context): Scope {
  const carried = clause.star ? [...variablesIn(scope)].filter(([name]) => !lookUp(scope.imports, name)) : [];
  const columns = new Map([
    ...carried,
    ...clause.items.map(({ name, expression }) => [name, context.typeOf(expression, scope)] as const),
  ]);
  const seen = withAll(scope, columns);
  readPaging(clause, seen, context);
  readAll([clause.where, ...(typeof clause.groupBy === 'object' ? clause.groupBy : [])], seen, context);
  const after = { ...withAll(onlyImports(scope), columns), open: clause.star && scope.open };
  return clause.kind === 'Return' ? { ...after, columns } : after;
}

/** The columns of a clause's bodies, each with every branch's type. */
function columnsOf(clause: Clause, scope: Scope, context: Context): Columns | undefined {
  const ends = bodiesOf(clause).map((body) => context.after(body, scopeInside(scope, clause, body)).columns);
  return (
    ends[0] &&
    new Map(Array.from(ends[0].keys(), (name) => [name, anyOf(ends.map((end) => end?.get(name) ?? UNKNOWN))]))
  );
}

/** Gives no type to whatever else the clause declares. */
function withUnknowns(clause: Clause, scope: Scope): Scope {
  const declared = declare(clause, scope, (at, name) => (lookUp(at, name) ? at : withVariable(at, name, UNKNOWN)));
  return opens(clause) ? { ...declared, open: true } : declared;
}

function afterClause(clause: Clause, scope: Scope, context: Context): Scope {
  switch (clause.kind) {
    case 'Match': {
      const after = withUnknowns(
        clause,
        declarePatterns(clause.patterns, scope, clause.optional ? 'optional' : 'match', context),
      );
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
      return afterProjection(clause, scope, context);
    case 'Let':
      return withAll(
        scope,
        new Map(clause.items.map(({ name, expression }) => [name, context.typeOf(expression, scope)])),
      );
    case 'Unwind':
      return withVariable(scope, clause.variable, itemOf(context.typeOf(clause.list, scope)));
    case 'Foreach':
      context.after(
        clause.body,
        seeing(withVariable(scope, clause.variable, itemOf(context.typeOf(clause.list, scope)))),
      );
      return scope;
    case 'LoadCsv':
      expect(context.typeOf(clause.url, scope), scalar('STRING'));
      return withVariable(scope, clause.variable, clause.headers ? UNKNOWN : listOf(scalar('STRING', true)));
    case 'Call': {
      const columns = Array.from(
        columnsOf(clause, scope, context) ?? [],
        ([name, type]) => [name, orNull(type, clause.optional || !!clause.transactions)] as const,
      );
      return withUnknowns(clause, withAll(scope, new Map(columns)));
    }
    case 'Union':
    case 'When': {
      if (clause.kind === 'When')
        readAll(
          clause.branches.map(({ condition }) => condition),
          scope,
          context,
        );
      const columns = columnsOf(clause, scope, context);
      return { ...withAll(onlyImports(scope), columns), columns };
    }
    case 'Next':
      return withAll(onlyImports(scope), scope.columns);
    case 'CallProcedure':
    case 'Show': {
      readAll(clause.args ?? [], scope, context);
      const after = withUnknowns(clause, scope);
      readAll([clause.where], after, context);
      return after;
    }
    case 'RawClause':
      context.typeOf(clause.raw, scope);
      // It may drop any variable, and declare it anew.
      return {
        ...withAll(scope, new Map(Array.from(variablesIn(scope).keys(), (name) => [name, UNKNOWN]))),
        open: true,
      };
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
  const locals = new Map<Reference, Type>();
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
    typeOf: (expression, scope) => deeper(() => typeOf(expression, scope, context, locals)),
    after: (body, start) =>
      deeper(() => body.clauses.reduce((scope, clause) => afterClause(clause, scope, context), start)),
  };
  const { columns } = context.after(root, {});
  return { problems: context.problems, parameters: context.parameters, strays: context.strays, columns };
}
