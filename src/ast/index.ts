// What `cypherloom/engine` shows of the tree, for a dialect's rewrites. Bundled declarations cannot hold a type here.
export { chainOf, runsOf, termsOf } from './chain.js';
export { asDeclared, INDEX_SETTINGS } from './commands.js';
export {
  binary,
  caseOf,
  invoke,
  isLock,
  isNull,
  joined,
  kept,
  literal,
  map,
  match,
  namerBeside,
  not,
  onlyIf,
  parameter,
  path,
  project,
  property,
  variable,
} from './constructors.js';
export { isAggregate, isTemporalFunction } from './functions.js';
export { isCallOf, isElement, isKind, isProjection } from './guards.js';
export { failNesting, MAX_NESTING } from './nesting.js';
export { bracket, isOrdering, NUMBER_PRECEDENCE, PRECEDENCE, PREDICATE_PRECEDENCE } from './operators.js';
export { OPAQUE } from './raw-text.js';
export { bodiesOf, declareIn, hasColumns, nameOf } from './declarations.js';
export { lookUp, scopeAfter, scopeAtEnd, scopeInside, variablesIn, withVariable } from './scope.js';
export { isWrite, readsAfterWrite } from './traits.js';
export { aggregates, childrenOf, holds, sameTree, transformTree, uses, walkTree, withChildren } from './walk.js';
