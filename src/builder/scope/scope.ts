import type { Pattern } from '../../ast/patterns.js';
import { declareIn, type Add, type Declarer } from '../../ast/declarations.js';
import { handle, type Expr } from '../expressions/expression.js';
import { returned } from '../expressions/operand.js';
import { shapeOf } from '../node.js';
import { refined } from './entity.js';
import { alsoHiding, HIDING_NONE } from './hidden-variables.js';
import { listOf, type Shape } from './shape.js';

/** The object that a callback receives. */
export type Variables = Record<string, Expr>;

/** The shapes of the variables that a pattern or a clause declares. */
export type Shapes = ReadonlyMap<string, Shape | undefined>;

/** The variables in scope, newest first, as a list that queries grown from one base share. */
export interface Scope {
  /** Absent on the empty scope, and on the mark that a WITH leaves. */
  readonly name: string | undefined;
  readonly shape: Shape | undefined;
  /** It adds to what is known of any variable of this name, as a pattern does, instead of replacing it. */
  readonly refines: boolean;
  readonly parent: Scope | undefined;
  readonly depth: number;
  /** What the latest WITH left behind. */
  readonly dropped: Scope | undefined;
  /** Some variable in scope has a shape. */
  readonly shaped: boolean;
  /** Caches. None changes what the scope means. */
  variable: Expr | undefined;
  variables: Variables | undefined;
  readonly shared: Shared | undefined;
}

/** One object of variables that the large scopes of a query take turns with, so that 100,000 clauses stay linear. */
interface Shared {
  readonly variables: Variables;
  /** The scopes that `variables` now holds, by depth, each with the variable that it hid. */
  readonly applied: (readonly [Scope, Expr | undefined])[];
}

const SMALL = 32;

function extend(
  parent: Scope | undefined,
  name: string | undefined,
  shape: Shape | undefined,
  refines: boolean,
  dropped: Scope | undefined,
): Scope {
  const depth = parent ? parent.depth + 1 : 0;
  const shared = depth > SMALL ? (parent!.shared ?? { variables: new HIDING_NONE.Class(), applied: [] }) : undefined;
  const shaped = shape !== undefined || (parent !== undefined && parent.shaped);
  return { name, shape, refines, parent, depth, dropped, shaped, variable: undefined, variables: undefined, shared };
}

export const NO_VARIABLES: Scope = /* @__PURE__ */ extend(undefined, undefined, undefined, false, undefined);

export function bind(scope: Scope, name: string, shape?: Shape, refines = false): Scope {
  return extend(scope, name, shape, refines, scope.dropped);
}

export function isBound(scope: Scope | undefined, name: string): boolean {
  while (scope && scope.name !== name) scope = scope.parent;
  return !!scope;
}

export function bindAll(scope: Scope, shapes: Shapes | undefined): Scope {
  shapes?.forEach((shape, name) => (scope = bind(scope, name, shape)));
  return scope;
}

/** The scope at the start of a WITH: only `base`, which is what a subquery imported. */
export function restart(base: Scope, dropped: Scope): Scope {
  return extend(base, undefined, undefined, false, dropped);
}

/** How the builder records a variable, with the shape that `shapes` has for its name. */
export function binder(shapes: Shapes | undefined): Add<Scope> {
  return shapes ? (scope, name, by) => bindDeclared(scope, name, by, shapes.get(name)) : bindPlain;
}

const bindPlain: Add<Scope> = (scope, name, by) => bindDeclared(scope, name, by, undefined);

function bindDeclared(scope: Scope, name: string, by: Declarer, shape: Shape | undefined): Scope {
  const isElement = by.kind === 'NodePattern' || by.kind === 'RelationshipPattern';
  // A bound variable takes on a model that the pattern requires of it, and none from OPTIONAL MATCH.
  return isElement && by.bound && !shape?.required
    ? scope
    : bind(scope, name, shape, isElement || by.kind === 'YieldItem');
}

/** The variables of a pattern alone. */
export function scopeOfPattern(pattern: Pattern, shapes: Shapes | undefined): Scope {
  return declareIn(pattern, NO_VARIABLES, binder(shapes));
}

/** The same variables as lists, as a quantifier makes them. */
export function asLists(shapes: Shapes | undefined): Shapes | undefined {
  return shapes && mapShapes(shapes, listOf);
}

export function mapShapes(shapes: Shapes, change: (shape: Shape | undefined) => Shape | undefined): Shapes {
  return new Map(Array.from(shapes, ([name, shape]) => [name, change(shape)]));
}

/** The shapes of two patterns of one clause, which may give a variable two models. */
export function joinShapes(a: Shapes | undefined, b: Shapes | undefined): Shapes | undefined {
  if (!a || !b) return a ?? b;
  const joined = new Map(a);
  for (const [name, shape] of b) {
    const known = a.get(name);
    joined.set(name, known ? refined(known, shape) : shape);
  }
  return joined;
}

function variableOf(binding: Scope): Expr {
  binding.variable ??= handle({ kind: 'Variable', name: binding.name! }, binding.shape);
  return binding.variable;
}

function apply(variables: Variables, binding: Scope): void {
  const { name } = binding;
  if (name === undefined) return;
  // Until a model is involved, one binding of a name is as good as another.
  const known =
    binding.refines && binding.parent!.shaped && Object.hasOwn(variables, name) ? shapeOf(variables[name]) : undefined;
  variables[name] = known ? handle({ kind: 'Variable', name }, refined(known, binding.shape)) : variableOf(binding);
}

function fill(variables: Variables, scope: Scope): Variables {
  if (scope.depth > 1) fill(variables, scope.parent!);
  apply(variables, scope);
  return variables;
}

/** The shape of the variable of this name. */
export function shapeIn(scope: Scope, name: string): Shape | undefined {
  return scope.shaped ? shapeOf(variablesOf(scope)[name]) : undefined;
}

/** Undoes the bindings that `scope` does not share with the last one asked, and applies its own. */
function moveTo(scope: Scope, { variables, applied }: Shared): Variables {
  const missing: Scope[] = [];
  for (let at: Scope | undefined = scope; at && applied[at.depth]?.[0] !== at; at = at.parent) missing.push(at);
  while (applied.length > scope.depth + 1 - missing.length) {
    const [{ name }, hidden] = applied.pop()!;
    if (hidden) variables[name!] = hidden;
    else if (name !== undefined) delete variables[name];
  }
  for (const at of missing.reverse()) {
    applied.push([at, at.name === undefined ? undefined : variables[at.name]]);
    apply(variables, at);
  }
  return variables;
}

/** The variables in scope, as enumerable properties. */
export function variablesOf(scope: Scope): Variables {
  if (scope.shared) return moveTo(scope, scope.shared);
  scope.variables ??= gather(scope);
  return scope.variables;
}

/**
 * The variables in scope, and hidden behind them the latest ones that WITH dropped. Plain JavaScript that uses one of
 * those then gets the check's message instead of a TypeError, and an ORDER BY that may see one can.
 */
function gather(scope: Scope): Variables {
  let hiding = HIDING_NONE;
  let others: Scope[] | undefined;
  let left = SMALL;
  for (let at = scope.dropped; at && left > 0; at = at.name === undefined ? at.dropped : at.parent) {
    left--;
    if (at.name === undefined) continue;
    // A class is shared by all queries, so it cannot hold a variable that has a model.
    const subclass = at.shape ? undefined : alsoHiding(hiding, at.name, variableOf(at));
    if (subclass) hiding = subclass;
    else (others ??= []).push(at);
  }
  const variables = fill(new hiding.Class(), scope);
  others?.forEach((dropped) => hide(variables, dropped));
  return variables;
}

function hide(variables: Variables, dropped: Scope): void {
  const { name = '' } = dropped;
  if (!Object.hasOwn(variables, name)) Object.defineProperty(variables, name, { value: variableOf(dropped) });
}

/** An argument's value: a callback is given the variables in scope. */
export function resolve(argument: unknown, scope: Scope): unknown {
  return typeof argument === 'function' ? argument(variablesOf(scope)) : argument;
}

/** A condition's value, which is checked as it comes from a callback. */
export function resolveCondition(argument: unknown, scope: Scope): unknown {
  return typeof argument === 'function' ? returned(argument, resolve(argument, scope)) : argument;
}

/** The values of a clause's arguments, with callbacks called and arrays spread. */
export function resolveAll(args: readonly unknown[], scope: Scope, read = resolve): unknown[] {
  if (args.length === 1) {
    const value = read(args[0], scope);
    return Array.isArray(value) ? value : [value];
  }
  const values: unknown[] = [];
  for (const argument of args) {
    const value = read(argument, scope);
    if (Array.isArray(value)) for (const item of value) values.push(item);
    else values.push(value);
  }
  return values;
}
