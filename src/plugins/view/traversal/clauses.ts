// Goes through a body clause by clause, and puts together what the passes make of each.
import type * as C from '../../../ast/clauses.js';
import { keepIf, onlyIf } from '../../../ast/constructors.js';
import { bodiesOf } from '../../../ast/declarations.js';
import { isProjection } from '../../../ast/guards.js';
import { failNesting, MAX_NESTING } from '../../../ast/nesting.js';
import {
  advance,
  joinBranches,
  ownVariables,
  scopeOfBody,
  seeing,
  withVariable,
  withVariables,
  type Scope,
} from '../../../ast/scope.js';
import { isWrite } from '../../../ast/traits.js';
import { childrenOf, withChildren, type AstNode } from '../../../ast/walk.js';
import { adding, HELPER, itemOf, merged, UNKNOWN, type Known } from '../known.js';
import type { ClausePlace, Place, Rewritten } from '../view.js';
import { UNLINKINGS } from '../writes.js';
import { reachesGraph, rewriteChildren, rewritePart } from './expressions.js';
import { rewritePattern, whereOf } from './patterns.js';
import { distrusting, rewriteCondition } from './places.js';
import { rewriteProjection } from './projections.js';

/** A clause with its parts rewritten, and the scope after it. */
type Step = [C.Clause, Scope<Known>];

/** No expression can write, so only clauses are searched. */
function deletes(clause: C.Clause): boolean {
  const pending = [clause];
  for (const each of pending) {
    if (each.kind === 'Delete') return true;
    for (const { clauses } of each.kind === 'Foreach' ? [each.body] : bodiesOf(each)) {
      for (const inner of clauses) pending.push(inner);
    }
  }
  return false;
}

function past(clause: C.Clause, { scope, reading, declared }: ClausePlace, bodies?: Scope<Known>): Scope<Known> {
  return advance(scope, clause, adding(clause.kind, reading, declared), bodies);
}

function rewriteMatch(clause: C.Match, place: ClausePlace): C.Match {
  const { optional, mode, hints } = clause;
  // The passes use up this list of names, and a search has to know later what the clause declared.
  const matching = { place: clause.search ? { ...place, declared: new Set(place.declared) } : place, conditions: [] };
  const patterns = clause.patterns.map((pattern) => rewritePattern(pattern, matching));
  const where = whereOf(matching, clause.where);
  if (!clause.search) return { kind: 'Match', optional, patterns, where, mode, hints };
  return { ...clause, patterns, where, search: rewriteChildren(clause.search, distrusting(place)) };
}

/** A pattern that writes is no read of the graph, but the expressions in it may be. */
function rewriteWritten<T extends AstNode>(node: T, place: Place): T {
  if (node.kind !== 'Pattern' && node.kind !== 'ParenthesizedPath') return rewriteChildren(node, distrusting(place));
  const children = childrenOf(node);
  if (!children.some((child) => reachesGraph(child, place.rewriting))) return node;
  return withChildren(
    node,
    children.map((child) => rewriteWritten(child, place)),
  ) as T;
}

/** For the clauses whose own variables are in scope in their parts. */
function rewriteDeclaring(clause: C.Match | C.Create | C.Merge, place: ClausePlace): C.Clause {
  if (clause.kind === 'Match') return rewriteMatch(clause, place);
  if (clause.kind === 'Create')
    return { ...clause, patterns: clause.patterns.map((each) => rewriteWritten(each, place)) };
  const pattern = rewriteWritten(clause.pattern, place);
  return { ...clause, pattern, actions: clause.actions.map((action) => rewriteChildren(action, place)) };
}

function rewriteBodies(clause: C.Call | C.Union | C.When, place: ClausePlace): Step {
  const ends: Scope<Known>[] = [];
  // A body that has its own `*` takes in none of the variables around it, known or not.
  const keepsOwn = clause.kind === 'Union' || (clause.kind === 'Call' && !clause.imports);
  const outer = keepsOwn ? place.scope : { ...place.scope, open: false };
  const rewrite = (given: C.Query): C.Query => {
    const { body, end } = rewriteBody(given, place, scopeOfBody(outer, clause, given));
    ends.push(end);
    return body;
  };
  if (clause.kind === 'Call') {
    const body = rewrite(clause.body);
    const transactions = clause.transactions && rewriteChildren(clause.transactions, distrusting(place));
    return [{ ...clause, body, transactions }, past(clause, place, ends[0]?.columns && ends[0])];
  }
  const rewritten: C.Clause =
    clause.kind === 'Union'
      ? { ...clause, branches: clause.branches.map(rewrite) }
      : {
          ...clause,
          branches: clause.branches.map((each) => ({
            ...each,
            condition: rewritePart(each.condition, place),
            body: rewrite(each.body),
          })),
          otherwise: clause.otherwise && rewrite(clause.otherwise),
        };
  return [rewritten, past(clause, place, { columns: joinBranches(ends, merged).columns })];
}

function rewriteForeach(clause: C.Foreach, place: ClausePlace): C.Foreach {
  const list = rewritePart(clause.list, place);
  const start = withVariable(
    seeing({ ...place.scope, open: false }),
    clause.variable,
    itemOf(clause.list, place.scope),
  );
  return { ...clause, list, body: rewriteBody(clause.body, { ...place, reading: {} }, start, true).body };
}

/** Raw text may drop any variable, and declare it anew. */
function forgetting(scope: Scope<Known>): Scope<Known> {
  const own = [...ownVariables(scope)].filter(([, known]) => known !== HELPER);
  return withVariables(
    scope,
    own.map(([name]) => [name, UNKNOWN]),
  );
}

function rewriteParts(clause: C.Clause, given: C.Clause, place: ClausePlace): Step {
  switch (clause.kind) {
    case 'Match':
    case 'Create':
    case 'Merge': {
      const scope = past(clause, place);
      return [rewriteDeclaring(clause, { ...place, scope }), scope];
    }
    case 'With':
    case 'Return':
      return rewriteProjection(clause, place, isProjection(given) && given.star);
    case 'Foreach':
      return [UNLINKINGS.has(clause) ? clause : rewriteForeach(clause, place), place.scope];
    case 'Call':
    case 'Union':
    case 'When':
      return rewriteBodies(clause, place);
    case 'CallProcedure': {
      const args = clause.args?.map((each) => rewritePart(each, place));
      const scope = past(clause, place);
      return [{ ...clause, args, where: clause.where && rewriteCondition(clause.where, { ...place, scope }) }, scope];
    }
    case 'Where':
    case 'Filter':
      return [{ ...clause, condition: rewriteCondition(clause.condition, place) }, place.scope];
    case 'RawClause': {
      const forgetful = { ...place, scope: forgetting(place.scope) };
      return [rewriteChildren(clause, distrusting(forgetful)), past(clause, forgetful)];
    }
    case 'Set':
    case 'Remove':
    case 'Delete':
    case 'MergeAction':
    case 'Unwind':
      return [rewriteChildren(clause, place), past(clause, place)];
    case 'Show':
    case 'Page':
    case 'Let':
    case 'LoadCsv':
    case 'Use':
    case 'Next':
    case 'Finish':
      return [rewriteChildren(clause, distrusting(place)), past(clause, place)];
  }
}

function rewriteClause(given: C.Clause, place: ClausePlace): [Rewritten, Scope<Known>] {
  const { passes } = place.rewriting;
  let entered = given;
  for (const pass of passes) entered = pass.enterClause?.(entered, place) ?? entered;
  const [clause, scope] = rewriteParts(entered, given, place);
  const after = scope === place.scope ? place : { ...place, scope };
  let rewritten: Rewritten | undefined;
  for (const pass of passes) rewritten ??= pass.leaveClause?.(clause, after);
  const helpers = isProjection(clause) ? [] : place.helpers.map((name) => [name, HELPER] as const);
  return [rewritten ?? { clauses: [clause] }, withVariables(scope, helpers)];
}

/** Adds a rewritten clause to a body. It gives the list that the clauses after it go into. */
function append({ clauses, loop, when, then = [] }: Rewritten, body: C.Clause[], place: ClausePlace): C.Clause[] {
  let into = body;
  if (loop) {
    const [{ name }, list] = loop;
    into = [];
    body.push({ kind: 'Foreach', variable: name, list, body: { kind: 'Query', clauses: into } });
  }
  for (const clause of clauses) into.push(clause);
  const isFiltered = when && (then.length > 0 || !place.isLast);
  if (isFiltered && place.inForeach) {
    // FOREACH takes no WITH, so there the rest of the body moves into a conditional one.
    const rest = [...then];
    into.push(onlyIf(when, place.rewriting.newVariable(), rest));
    return rest;
  }
  if (isFiltered) into.push(keepIf(when));
  for (const clause of then) into.push(clause);
  return into;
}

export function rewriteBody(
  query: C.Query,
  outer: Place,
  start: Scope<Known>,
  inForeach = false,
): { body: C.Query; end: Scope<Known> } {
  const { rewriting, trustsScope } = outer;
  const depth = outer.depth + 2;
  if (depth > 2 * MAX_NESTING + 2) failNesting();
  let { reading, mayFollowDelete } = outer;
  let scope = start;
  const clauses: C.Clause[] = [];
  let into = clauses;
  for (const [at, clause] of query.clauses.entries()) {
    // A write ends a reading. The list of a FOREACH is read before it writes.
    if (isWrite(clause.kind) && clause.kind !== 'Foreach') reading = {};
    if (rewriting.view.survives) mayFollowDelete ||= deletes(clause);
    const place: ClausePlace = {
      rewriting,
      scope,
      reading,
      trustsScope,
      mayFollowDelete,
      depth,
      declared: new Set(),
      helpers: [],
      previous: query.clauses[at - 1],
      inForeach,
      isLast: (query.clauses[at + 1]?.kind ?? 'Next') === 'Next',
    };
    const [rewritten, after] = rewriteClause(clause, place);
    into = append(rewritten, into, place);
    scope = after;
    if (clause.kind === 'Foreach') reading = {};
  }
  return { body: { ...query, clauses }, end: scope };
}
