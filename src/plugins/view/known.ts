// What a view knows of each variable in the shared scope.
import { keyOf } from '../../ast/bindings.js';
import type { Clause } from '../../ast/clauses.js';
import type { Add, Declarer } from '../../ast/declarations.js';
import type { Expression, Reference } from '../../ast/expressions.js';
import { isCallOf, isElement, isShortestPathCall } from '../../ast/guards.js';
import type { LabelExpression, NodePattern, Pattern, RelationshipPattern } from '../../ast/patterns.js';
import { lookUp, seeing, withVariable, type Scope } from '../../ast/scope.js';

/** A run of clauses that only read. The server tests the conditions of one run in any order. */
export type Reading = object;

export interface Known {
  readonly is: 'node' | 'relationship' | 'path' | 'nodes' | 'relationships' | 'unknown';
  readonly labels?: LabelExpression | undefined;
  /** The query made it. */
  readonly isNew?: boolean;
  /** The run in which a pattern found it. */
  readonly foundIn?: Reading | undefined;
}

export const UNKNOWN: Known = { is: 'unknown' };

/** A variable that a pass has added. */
export const HELPER: Known = { is: 'unknown' };

/** An expression that is nested deeper is not worth following. */
const MAX_DEPTH = 8;

export function knownAs(scope: Scope<Known>, name: string): Known {
  return lookUp(scope, name)?.value ?? UNKNOWN;
}

export function knownOf(node: Expression, scope: Scope<Known>, depth = 0): Known {
  if (node.kind === 'Variable') return knownAs(scope, node.name);
  if (depth > MAX_DEPTH) return UNKNOWN;
  if (node.kind === 'Index') return itemOf(node.subject, scope, depth + 1);
  const [argument, another] = node.kind === 'FunctionCall' ? node.args : [];
  if (!argument || another) return UNKNOWN;
  if (isCallOf(node, 'head', 'last')) return itemOf(argument, scope, depth + 1);
  if (isCallOf(node, 'startnode', 'endnode')) return { is: 'node' };
  if (isCallOf(node, 'nodes')) return { is: 'nodes' };
  if (isCallOf(node, 'relationships')) return { is: 'relationships' };
  if (!isCallOf(node, 'collect')) return UNKNOWN;
  const { is } = knownOf(argument, scope, depth + 1);
  return is === 'node' || is === 'relationship' ? { is: `${is}s` } : UNKNOWN;
}

export function itemOf(list: Expression, scope: Scope<Known>, depth = 0): Known {
  if (list.kind === 'ListComprehension' && !list.map && depth < MAX_DEPTH) return itemOf(list.list, scope, depth + 1);
  const [only, another] = list.kind === 'List' ? list.items : [];
  if (only && !another) return { is: knownOf(only, scope, depth + 1).is };
  const { is } = knownOf(list, scope, depth);
  if (is === 'nodes') return { is: 'node' };
  return is === 'relationships' ? { is: 'relationship' } : UNKNOWN;
}

/** The scope inside a comprehension or a pattern, where one more variable stands for a single item. */
export function withItem(scope: Scope<Known>, item: Reference, known: Known): Scope<Known> {
  return withVariable(seeing(scope), keyOf(item), known);
}

function kindOf(element: NodePattern | RelationshipPattern, pattern: Pattern, isRepeated: boolean): Known['is'] {
  if (element.kind === 'NodePattern') return isRepeated ? 'nodes' : 'node';
  const isList = isRepeated || element.hops || element.quantifier || element.search || isShortestPathCall(pattern);
  return isList ? 'relationships' : 'relationship';
}

function valueOf(by: Declarer, scope: Scope<Known>, foundIn: Reading | undefined): Known {
  if (by.kind === 'Pattern') return { is: 'path', foundIn };
  if (by.kind === 'Unwind') return itemOf(by.list, scope);
  return by.kind === 'ProjectionItem' ? knownOf(by.expression, scope) : UNKNOWN;
}

/** How to record what a clause or a pattern declares. The names that are new go into `declared`. */
export function adding(kind: Clause['kind'], reading: Reading, declared?: Set<string>): Add<Scope<Known>> {
  const foundIn = kind === 'Match' ? reading : undefined;
  return (scope, name, by, pattern, group) => {
    let known: Known;
    if (pattern && isElement(by)) {
      // In FOREACH, a new node or relationship may hide an earlier variable.
      const isWritten = by.kind !== 'NodePattern' || by.labels || by.properties || pattern.elements.length === 1;
      if ((kind === 'Match' || !isWritten) && lookUp(scope, name)) return scope;
      known = { is: kindOf(by, pattern, !!group), labels: by.labels, isNew: kind === 'Create', foundIn };
    } else known = valueOf(by, scope, foundIn);
    declared?.add(name);
    return withVariable(scope, name, known);
  };
}

/** What is known of a column that several branches return. */
export function merged(values: (Known | undefined)[]): Known {
  const is = values[0]?.is;
  return is && values.every((value) => value?.is === is) ? { is } : UNKNOWN;
}
