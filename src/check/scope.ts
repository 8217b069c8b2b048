import type { Projection } from '../ast/clauses.js';
import type { Local, Reference } from '../ast/expressions.js';
import { walkTree } from '../ast/walk.js';
import { describe, refuse, type Place } from './place.js';

/** What a variable is known to hold. */
export type Kind = 'node' | 'relationship' | 'path' | 'list' | 'value' | 'unknown';

export type Name = string | Local;

/** Variables, in layers: a body or a comprehension adds a layer, so that no scope is ever copied. */
export interface Scope {
  readonly place: Place;
  readonly names: Map<Name, Kind>;
  parent: Scope | undefined;
  /** The layers that no WITH drops: a subquery's imports, or all that surrounds a subquery expression. */
  readonly constants: Scope | undefined;
  /** It may hold variables that only the server knows of. */
  open: boolean;
  /** While the ORDER BY and WHERE of a DISTINCT or aggregating projection are checked: that projection. */
  grouping: Projection | undefined;
  mentions: Set<Name> | undefined;
  /** For messages: the scope that this one replaced, and the index of the clause that did it. */
  replaced: Scope | undefined;
  readonly index: number;
}

export function newScope(place: Place, parent?: Scope, constants?: Scope): Scope {
  return {
    place,
    names: new Map(),
    parent,
    constants,
    open: false,
    grouping: undefined,
    mentions: undefined,
    replaced: undefined,
    index: place.index,
  };
}

/** A layer for the variables of a comprehension or a body, which sees all of `scope` throughout. */
export function innerScope(scope: Scope): Scope {
  return newScope(scope.place, scope, scope);
}

export function nameOf(reference: Reference): Name {
  return reference.kind === 'Variable' ? reference.name : reference;
}

export function quote(name: Name): string {
  return typeof name === 'string' ? `\`${name}\`` : 'of a comprehension';
}

export function listNames(scope: Scope | undefined): string {
  return quoteAll([...(scope?.names.keys() ?? [])]);
}

function quoteAll(names: readonly Name[]): string {
  return names.slice(0, 10).map(quote).join(', ') + (names.length > 10 ? ', …' : names.length ? '' : 'nothing');
}

/**
 * After DISTINCT or an aggregate, the server finds an earlier variable only inside a repeat of a projected expression.
 * Asking no more than that some item reads the same variable or property never refuses such a repeat.
 */
function isProjected(scope: Scope, name: Name, key: string | undefined): boolean {
  const { items } = scope.grouping!;
  if (!scope.mentions) {
    const mentions = (scope.mentions = new Set());
    for (const { expression } of items) {
      if (expression.kind === 'Variable') mentions.add(`${expression.name}.`);
      walkTree(expression, (node) => {
        if (node.kind === 'Property' && node.subject.kind === 'Variable') {
          return !mentions.add(`${node.subject.name}.${node.key}`);
        }
        if (node.kind === 'Variable') mentions.add(node.name);
      });
    }
  }
  const { mentions } = scope;
  return typeof name !== 'string' || mentions.has(`${name}.`) || mentions.has(key ? `${name}.${key}` : name);
}

/** The kind of a variable that is surely in scope. `key` is the property being read from it. */
export function find(start: Scope | undefined, name: Name, key?: string): Kind | undefined {
  for (let scope = start; scope;) {
    const kind = scope.names.get(name);
    if (kind) return kind;
    scope = scope.grouping && !isProjected(scope, name, key) ? scope.constants : scope.parent;
  }
}

export function isOpen(scope: Scope | undefined): boolean {
  while (scope && !scope.open) scope = scope.parent;
  return !!scope;
}

/**
 * The kind of a variable that must be in scope. In a pattern the server would take a lost variable for a new one, so
 * there an open scope does not excuse one that is known to have been dropped.
 */
export function use(scope: Scope, name: Name, key?: string, inPattern?: boolean): Kind {
  const kind = find(scope, name, key);
  if (kind) return kind;
  let cure = 'use it only inside its own callback';
  if (typeof name === 'string') {
    if (isOpen(scope) && !(inPattern && explainLoss(scope, name))) return 'unknown';
    cure = explainLoss(scope, name) ?? 'check its spelling, or declare it in an earlier clause';
  }
  refuse(scope.place, 'UNDEFINED_VARIABLE', `Variable ${quote(name)} is not in scope`, cure);
}

/** Says which clause left a variable behind, if one did. */
function explainLoss(start: Scope, name: string): string | undefined {
  for (let layer: Scope | undefined = start; layer; layer = layer.parent) {
    // Raw clauses may have declared it again.
    if (layer.open && !layer.replaced) return;
    for (let scope = layer; scope.replaced; scope = scope.replaced) {
      if (!find(scope.replaced, name)) continue;
      const clause = describe(scope.place, scope.index);
      const keyword = /^(?:OPTIONAL )?(\w+)/.exec(clause)![1];
      if (keyword === 'CALL') return `${clause} does not import it. Add '${name}' to its imports`;
      if (scope.grouping) return 'after DISTINCT or an aggregate, only the projected columns remain. Use one of them';
      const kept = scope.place.clauses[scope.index]!;
      return `${clause} kept only ${kept.kind === 'With' ? quoteAll(kept.items.map((item) => item.name)) : listNames(scope)}. Add '${name}' to that ${keyword}`;
    }
  }
}

export function refuseBound(scope: Scope, name: Name, cure = 'give the new one another name'): never {
  refuse(scope.place, 'VARIABLE_ALREADY_BOUND', `Variable ${quote(name)} is already declared`, cure);
}

/** Adds a variable that must be new. Servers differ on whether it may hide one of an outer layer, so that passes. */
export function declare(scope: Scope, name: Name, kind: Kind = 'unknown'): void {
  if (scope.names.has(name)) refuseBound(scope, name);
  scope.names.set(name, kind);
}
