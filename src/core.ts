/** @module cypherloom/core */

// The package builds this entry apart from the others, with the Neo4j dialects alone. See `tsup.config.ts`.

export type { NodeContext } from './ast/context.js';
export type { AstNode } from './ast/walk.js';
export { addLabels, assign, assignProps, removeLabels, replaceProps } from './builder/clauses/assignments.js';
export { union, unionAll, when } from './builder/query/branches.js';
export type { Conditional } from './builder/query/branches.js';
export type { CaseExpr } from './builder/expressions/case.js';
export { caseOf, caseWhen } from './builder/expressions/case.js';
export { compose, fragment } from './builder/query/compose.js';
export {
  all,
  allReduce,
  any,
  listComprehension,
  none,
  patternComprehension,
  reduce,
  single,
} from './builder/expressions/comprehensions.js';
export type { Expr, Variable } from './builder/expressions/expression.js';
export * from './builder/functions/index.js';
export { transform, walk } from './builder/query/inspect.js';
export { labelAnd, labelAny, labelNot, labelOr } from './builder/patterns/labels.js';
export { and, not, or } from './builder/expressions/logic.js';
export { mapProjection } from './builder/expressions/map-projection.js';
export { narrow } from './builder/expressions/narrow.js';
export { ifGiven } from './builder/expressions/optional.js';
export { sortBy } from './builder/expressions/sorting.js';
export { bfs, weightedShortest } from './builder/patterns/path-search.js';
export { allShortestPaths, node, shortestPath } from './builder/patterns/pattern.js';
export type { Pattern } from './builder/patterns/pattern.js';
export { prepare } from './builder/query/prepare.js';
export type { PreparedQuery } from './builder/query/prepare.js';
export type { Query, RowOf } from './builder/query/query.js';
export { rel } from './builder/patterns/relationship.js';
export type { Relationship } from './builder/patterns/relationship.js';
export { show, terminateTransactions } from './builder/query/show.js';
export {
  call,
  callProcedure,
  create,
  foreach,
  loadCsv,
  match,
  merge,
  optionalMatch,
  query,
  unwind,
} from './builder/query/start.js';
export { collectOf, countOf, exists } from './builder/expressions/subqueries.js';
export { cypher, interpolate } from './builder/expressions/template.js';
export type { Template } from './builder/expressions/template.js';
export type { Condition, Operand } from './builder/expressions/types.js';
export { float, literal, param, variable } from './builder/expressions/values.js';
export { CypherloomError } from './errors.js';
export type { ErrorCode } from './errors.js';
export type { DialectName, DialectName as Dialect, PrintOptions } from './dialects/options.js';
export type { CypherText } from './print/index.js';
export type { NodeValue, PathValue, PointValue, RelationshipValue, VectorValue } from './values/graph.js';
export { t } from './values/t.js';
export { defineFunction, defineProcedure } from './builder/routines.js';
