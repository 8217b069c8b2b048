// The one record of the variables in scope, and the one step from a clause to the next. Each user chooses `T`, what it
// knows of a variable: the checks keep its kind, the plugins its labels, `toSource` its static type, the analysis its models.
import { bind, bindingOf, lengthOf, valuesSince, type Binding, type Name } from './bindings.js';
import type * as C from './clauses.js';
import { bodiesOf, declare, drops, hasColumns, importsByWith, opens, type Add, type Declarer } from './declarations.js';
import { failNesting, MAX_NESTING } from './nesting.js';

/** The variables at one place in a query, each with a value. A scope is never changed. */
export interface Scope<T = unknown> {
  readonly latest?: Binding<T> | undefined;
  /** What no clause drops: a subquery's imports, or all that surrounds a subquery expression. */
  readonly imports?: Scope<T> | undefined;
  /** It may hold variables that only the server knows of. */
  readonly open?: boolean | undefined;
  /** At the start of `CALL { WITH x … }`, where each branch of a union imports by its own WITH. */
  readonly awaitsWith?: boolean | undefined;
  /** After a clause that exports: its columns. */
  readonly columns?: ReadonlyMap<string, T> | undefined;
  /** Every variable is a column or an import, as after `RETURN *`, so NEXT has nothing to drop. */
  readonly exportsAll?: boolean;
}

/** What to know of each variable, besides its name. */
export interface Tracking<T> {
  valueOf(by: Declarer, before: Scope<T>, clause: C.Clause, name: string): T;
  /** The value of a column that several branches return. */
  merge(values: T[]): T;
}

export function withVariable<T>({ latest, imports, open }: Scope<T>, name: Name, value: T): Scope<T> {
  return { latest: bind(latest, name, value), imports, open };
}

export function withVariables<T>(scope: Scope<T>, variables: Iterable<readonly [string, T]> = []): Scope<T> {
  for (const [name, value] of variables) scope = withVariable(scope, name, value);
  return scope;
}

/** In the order in which they were first declared. */
export function variablesIn<T>(scope: Scope<T> | undefined): Map<string, T> {
  return valuesSince(scope?.latest);
}

/** The variables that a WITH can drop. */
export function ownVariables<T>({ latest, imports }: Scope<T>): Map<string, T> {
  return valuesSince(latest, imports?.latest);
}

export function lookUp<T>(scope: Scope<T> | undefined, name: Name): Binding<T> | undefined {
  return bindingOf(scope?.latest, name);
}

/** Tells a variable without its name: how many were declared after it. Nothing if it is not in scope. */
export function distanceIn(scope: Scope, name: string): number | undefined {
  const binding = lookUp(scope, name);
  return binding && lengthOf(scope.latest) - binding.length;
}

/** A scope that keeps all of `outer` throughout. */
export function seeing<T>(outer: Scope<T> | undefined): Scope<T> {
  return { latest: outer?.latest, imports: outer, open: outer?.open };
}

/** What a body of CALL, UNION or WHEN starts with. */
export function scopeOfBody<T>(scope: Scope<T>, clause: C.Clause, body: C.Query): Scope<T> {
  if (clause.kind === 'Union') return scope.awaitsWith && !importsByWith(body) ? {} : scope;
  if (clause.kind !== 'Call' || clause.imports === '*') return seeing(scope);
  // In `CALL { WITH x … }`, only a first WITH sees the variables.
  if (!clause.imports) return importsByWith(body) ? { latest: scope.latest, open: scope.open, awaitsWith: true } : {};
  // The checks report an import that is not in scope. Others meet it first, and know nothing of it.
  const imported = clause.imports.map((name) => [name, lookUp(scope, name)?.value as T] as const);
  return seeing(withVariables({}, imported));
}

/** What several branches hand on together, given the scope at the end of each. */
export function joinBranches<T>(ends: readonly (Scope<T> | undefined)[], merge: (values: T[]) => T): Scope<T> {
  const columns = new Map<string, T>();
  for (const name of ends[0]?.columns?.keys() ?? []) {
    columns.set(name, merge(ends.map((end) => end?.columns?.get(name) as T)));
  }
  return { columns, open: ends.some((end) => end?.open) };
}

/**
 * The scope after one clause. `add` records each variable that the clause's own text declares, and `bodies` has the
 * columns of its subquery or its branches. With `pathLast`, a path is added after what it is made of.
 */
export function advance<T>(
  before: Scope<T>,
  clause: C.Clause,
  add: Add<Scope<T>>,
  bodies?: Scope<T>,
  pathLast?: boolean,
): Scope<T> {
  const { kind } = clause;
  const { imports } = before;
  if (kind === 'Next' && before.exportsAll) return { latest: before.latest, imports, open: before.open };
  const incoming = kind === 'Next' ? before : bodies;
  const kept = drops(clause) ? seeing(imports) : before;
  const open = kept.open || incoming?.open || opens(clause);
  const start = incoming || open || kept.columns ? { latest: kept.latest, imports, open } : kept;
  const after = declare(clause, incoming ? withVariables(start, incoming.columns) : start, add, pathLast);
  if (!hasColumns(kind)) return after;

  const listed = valuesSince(after.latest, kept.latest);
  // A RETURN that lists its columns hands on nothing unknown, and `*` leaves out a subquery's imports.
  if (kind === 'Return' && !clause.star) return { latest: after.latest, imports, open: false, columns: listed };
  let columns: Map<string, T> | undefined;
  return {
    latest: after.latest,
    imports,
    open,
    exportsAll: true,
    // Listed only when asked for: a long chain of `RETURN * NEXT` would copy the scope at each step.
    get columns() {
      columns ??= new Map([...ownVariables(after)].filter(([name]) => !lookUp(imports, name) || listed.has(name)));
      return columns;
    },
  };
}

/** What a body of a clause starts with. */
export function scopeInside<T>(scope: Scope<T>, clause: C.Clause, body: C.Query, tracking?: Tracking<T>): Scope<T> {
  if (clause.kind !== 'Foreach') return scopeOfBody(scope, clause, body);
  const item = tracking?.valueOf(clause, scope, clause, clause.variable) as T;
  return seeing(withVariable(scope, clause.variable, item));
}

/** Goes past a clause and through its bodies, for a user that has nothing to do on the way. */
export function scopeAfter<T>(scope: Scope<T>, clause: C.Clause, tracking?: Tracking<T>, depth = 0): Scope<T> {
  if (depth > MAX_NESTING) failNesting();
  const step = (at: Scope<T>, each: C.Clause): Scope<T> => scopeAfter(at, each, tracking, depth + 1);
  const ends = bodiesOf(clause).map((body) => body.clauses.reduce(step, scopeOfBody(scope, clause, body)));
  const bodies = ends.length ? joinBranches(ends, (values) => tracking?.merge(values) as T) : undefined;
  const add: Add<Scope<T>> = (at, name, by) => withVariable(at, name, tracking?.valueOf(by, scope, clause, name) as T);
  return advance(scope, clause, add, bodies);
}

/** The scope at the end of some clauses. */
export function scopeAtEnd<T>(clauses: readonly C.Clause[], start: Scope<T> = {}, tracking?: Tracking<T>): Scope<T> {
  return clauses.reduce((scope, clause) => scopeAfter(scope, clause, tracking), start);
}
