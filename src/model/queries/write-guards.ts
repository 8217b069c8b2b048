import type { Clause, Match, Merge, Query } from '../../ast/clauses.js';
import { caseOf, invoke, isNull, joined, keepIf, literal } from '../../ast/constructors.js';
import type { Expression, Variable } from '../../ast/expressions.js';
import { LOST_RACE, type Guard, type Guarded } from '../../builder/query/statement.js';
import { elementOf, lock, lockAhead, retest, stillMatches } from './locking.js';

// A write by key alone has no condition to lose, and prints with no lock. But its entity can be deleted, or get another
// key, while the write waits. Neo4j then drops the write in silence, or applies it to the renamed entity.

type Finder = Match | Merge;

/** A write with links stands in a subquery. */
function inSubquery(ast: Query, guard: (body: Query) => Guarded | undefined): Guarded | undefined {
  for (const [at, clause] of ast.clauses.entries()) {
    if (clause.kind !== 'Call') continue;
    const body = guard(clause.body)?.ast;
    if (body) return { ast: { ...ast, clauses: ast.clauses.with(at, { ...clause, body }) } };
  }
  return undefined;
}

/** Replaces the last clause of a kind that finds `subject`. */
function around<Kind extends Finder['kind']>(
  ast: Query | false,
  kind: Kind,
  subject: Variable,
  replace: (clause: Extract<Finder, { kind: Kind }>) => Clause[],
): Guarded | undefined {
  if (!ast) return undefined;
  const finds = (clause: Finder): boolean =>
    clause.kind === kind && !!elementOf(clause.kind === 'Match' ? clause.patterns[0]! : clause.pattern, subject);
  const clauses = [...ast.clauses];
  const at = clauses.map((clause) => finds(clause as Finder)).lastIndexOf(true);
  if (at < 0) return inSubquery(ast, (body) => around(body, kind, subject, replace));
  clauses.splice(at, 1, ...replace(clauses[at] as Extract<Finder, { kind: Kind }>));
  return { ast: { ...ast, clauses } };
}

/** Cypher has no way to raise an error, but a text that is no date fails the statement and shows in its message. */
export function startAgainUnless(condition: Expression): Clause {
  return keepIf(isNull(invoke('date', caseOf([[condition, literal(null)]], literal(LOST_RACE)))));
}

function failIfLost(merge: Merge, subject: Variable): Clause {
  return startAgainUnless(joined('AND', stillMatches(elementOf(merge.pattern, subject)!))!);
}

/** An update passes over an entity that it lost. */
export function updateGuard(subject: Variable): Guard {
  return (ast, { readCommitted }) =>
    around(readCommitted && ast, 'Match', subject, (found) => {
      const isNode = elementOf(found.patterns[0]!, subject)?.kind === 'NodePattern';
      return [found, ...retest(found, subject, isNode && found.where ? [found.where] : [])];
    });
}

/**
 * An upsert that lost its entity starts again, since it must then create one. Where the executor cannot start again, it
 * first waits for other writers, which makes that rare. An engine with no locks must be shown the clash on the `ends`.
 */
export function mergeGuard(subject: Variable, ends: readonly Variable[] = []): Guard {
  return (ast, { readCommitted, repeatable }) =>
    around((readCommitted || ends.length > 0) && ast, 'Merge', subject, (merge) =>
      readCommitted
        ? [...(repeatable ? [] : [lockAhead(merge, subject)]), merge, lock(subject), failIfLost(merge, subject)]
        : [lock(...ends), merge],
    );
}
