import type { Clause, Projection, Query } from '../ast/clauses.js';
import type { Expression, Settle } from '../ast/expressions.js';
import type { ParenthesizedPath } from '../ast/patterns.js';
import type { Scope } from '../ast/scope.js';
import { traitsOf } from '../ast/traits.js';
import { fail, type ErrorCode } from '../errors.js';

/** What a variable is known to hold. */
export type Kind = 'node' | 'relationship' | 'path' | 'list' | 'value' | 'unknown';

/** A DISTINCT or aggregating projection, while its ORDER BY and WHERE are checked. */
export interface Grouping {
  readonly clause: Projection;
  readonly before: Scope<Kind>;
  /** The variables and properties that its items read. It is filled when it is first asked. */
  readonly mentions: Set<string>;
}

/** For messages: a clause that left variables behind. */
export interface Loss {
  readonly before: Scope<Kind>;
  readonly after: Scope<Kind>;
  readonly place: Place;
  readonly index: number;
  readonly earlier: Loss | undefined;
}

/** A place, with the variables that can be read there. */
export interface Position {
  readonly place: Place;
  scope: Scope<Kind>;
  grouping: Grouping | undefined;
  loss: Loss | undefined;
}

/** What a list of clauses is the body of, which decides what it may hold and how it must end. */
export type Role = 'query' | 'CALL' | 'FOREACH' | 'EXISTS' | 'COUNT' | 'COLLECT';

/** Checks a body that starts with `scope`. It gives the scope at its end, if the body has columns or may have. */
export type CheckBody = (
  body: Query,
  role: Role,
  depth: number,
  scope: Scope<Kind>,
  outer: Position,
) => Scope<Kind> | undefined;

/** What the check learns that the printer cannot. */
export interface Findings {
  /** For a body inside EXISTS, COUNT or COLLECT: the variables that `*` stands for. */
  imports?: Map<Query, string[]>;
  /** `ifGiven` left a filter with no condition. */
  vacant?: Settle | undefined;
}

/** The clause being checked. Each body has one of these, which moves along its clauses. */
export interface Place {
  readonly clauses: readonly Clause[];
  index: number;
  readonly outer: Place | undefined;
  readonly role: Role;
  readonly findings: Findings;
  /** Handed down because clauses and expressions hold each other, and their modules may not. */
  readonly checkBody: CheckBody;
  /** How many variables the body started with, until a clause drops them. */
  inherited: number;
  /** Whether the clause is a subquery that is known to return columns. */
  leavesColumns: boolean;
  /** The latest aggregate that the clause has shown. */
  aggregate: Expression | undefined;
  /** Whether the clause has shown raw text so far. */
  raw: boolean;
  /** What is done with the patterns that are being declared. A predicate may not declare variables. */
  purpose: 'Match' | 'Create' | 'Merge' | 'predicate';
  /** The quantified path that is being declared, with the variables that it has shown so far. */
  group: readonly [ParenthesizedPath, Position] | undefined;
}

/** Such as `RETURN (clause 3)`, or `SET (clause 1) inside FOREACH (clause 2)`. */
export function describe(place: Place, index = place.index): string {
  const clause = place.clauses[index]!;
  const optional = 'optional' in clause && clause.optional ? 'OPTIONAL ' : '';
  const name = `${optional}${traitsOf(clause.kind)?.keyword ?? clause.kind.toUpperCase()} (clause ${index + 1})`;
  return place.outer ? `${name} inside ${describe(place.outer)}` : name;
}

/** Throws the message, with the clause's name and number before the part that says why and what to do. */
export function refuse(place: Place, code: ErrorCode, problem: string, cure: string): never {
  fail(code, `${problem} in ${describe(place)}: ${cure}.`);
}
