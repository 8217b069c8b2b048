import type { Delete, MergeAction, Remove, SetItem } from '../../ast/clauses.js';
import type { Pattern } from '../../ast/patterns.js';
import { toMatchable, toPattern } from '../expressions/operand.js';
import { nodeOf, refuse, ROLE, type Part } from '../node.js';
import { SHAPES, type Relationship } from '../patterns/relationship.js';
import { add, amend, type State } from '../query/state.js';
import { joinShapes, resolve, resolveAll, type Shapes } from '../scope/scope.js';
import { toKey } from './projecting.js';

/** The roles of the parts that SET and REMOVE take. */
export const ASSIGNMENT = 'an assignment';
export const REMOVAL = 'a removal';

export function create(state: State, args: readonly unknown[]): State {
  const patterns: Pattern[] = [];
  let shapes: Shapes | undefined;
  for (const value of resolveAll(args, state.scope)) {
    patterns.push(toPattern(value, 'CREATE'));
    shapes = joinShapes(shapes, (value as Relationship)[SHAPES]);
  }
  return patterns.length ? add(state, { kind: 'Create', patterns }, shapes) : state;
}

export function merge(state: State, given: unknown): State {
  const value = resolve(given, state.scope);
  const pattern = toMatchable(value, 'MERGE');
  return add(state, { kind: 'Merge', pattern, actions: [] }, (value as Relationship)[SHAPES]);
}

function toAssignment(value: unknown): SetItem {
  if ((value as Part | undefined)?.[ROLE] !== ASSIGNMENT)
    refuse(value, 'SET', 'assign(), assignProps(), replaceProps() and addLabels()');
  return nodeOf(value) as SetItem;
}

export function set(state: State, args: readonly unknown[], on?: MergeAction['on']): State {
  const items = resolveAll(args, state.scope).map(toAssignment);
  if (!items.length) return state;
  return on ? attachAction(state, { kind: 'MergeAction', on, items }) : add(state, { kind: 'Set', items });
}

/** Gives the action to the last MERGE. Without one it dangles: `append` or the check deals with it. */
export function attachAction(state: State, action: MergeAction): State {
  const { clause } = state;
  if (clause?.kind !== 'Merge') return add(state, action);
  const { kind, pattern, actions } = clause;
  return amend(state, { kind, pattern, actions: actions.length ? [...actions, action] : [action] });
}

export function remove(state: State, args: readonly unknown[]): State {
  const items = resolveAll(args, state.scope).map((value) => {
    const node = nodeOf(value);
    const removable =
      node?.kind === 'Property' || node?.kind === 'Index' || (value as Part | undefined)?.[ROLE] === REMOVAL;
    return removable ? (node as Remove['items'][number]) : refuse(value, 'REMOVE', 'properties and removeLabels()');
  });
  return items.length ? add(state, { kind: 'Remove', items }) : state;
}

export function deleteItems(state: State, args: readonly unknown[], mode: Delete['mode']): State {
  const targets = resolveAll(args, state.scope).map((value) => toKey(value, 'DELETE'));
  return targets.length ? add(state, { kind: 'Delete', mode, targets }) : state;
}
