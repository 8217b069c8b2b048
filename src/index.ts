export type { AstNode } from './ast/walk.js';
export { addLabels, assign, assignProps, removeLabels, replaceProps } from './build/assignments.js';
export { union, unionAll, when } from './build/branches.js';
export type { Conditional } from './build/branches.js';
export type { CaseExpr } from './build/case.js';
export { caseOf, caseWhen } from './build/case.js';
export { compose, fragment } from './build/compose.js';
export {
  all,
  allReduce,
  any,
  listComprehension,
  none,
  patternComprehension,
  reduce,
  single,
} from './build/comprehensions.js';
export type { Expr, Variable } from './build/expression.js';
export * from './build/functions/index.js';
export { transform, walk } from './build/inspect.js';
export { labelAnd, labelAny, labelNot, labelOr } from './build/labels.js';
export { and, not, or } from './build/logic.js';
export { mapProjection } from './build/map-projection.js';
export { bfs, weightedShortest } from './build/path-search.js';
export { allShortestPaths, node, shortestPath } from './build/pattern.js';
export type { Pattern } from './build/pattern.js';
export { prepare } from './build/prepare.js';
export type { PreparedQuery } from './build/prepare.js';
export type { Query, RowOf } from './build/query.js';
export { rel } from './build/relationship.js';
export type { Relationship } from './build/relationship.js';
export { show, terminateTransactions } from './build/show.js';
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
} from './build/start.js';
export { collectOf, countOf, exists } from './build/subqueries.js';
export { cypher, interpolate } from './build/template.js';
export type { Template } from './build/template.js';
export type { Condition, Operand } from './build/types.js';
export { float, literal, param, variable } from './build/values.js';
export { CypherloomError } from './errors.js';
export type { ErrorCode } from './errors.js';
export type { Executor } from './execute/executor.js';
export * from './model/index.js';
export type { CypherText, Dialect, PrintOptions } from './print/options.js';
export type { NodeValue, PathValue, PointValue, RelationshipValue, VectorValue } from './values/graph.js';
