import type { Prefix } from '../../ast/clauses.js';
import { nameFor, nodeOf, refuse } from '../node.js';
import { addNext, clausesOf, link, stateOf, type State } from '../query/state.js';
import { bind, restart, type Scope } from '../scope/scope.js';
import { readBody, type Wrap } from './nesting.js';
import { page } from './projecting.js';
import { attachWhere } from './reading.js';
import { attachAction } from './writing.js';

/** The scope after a part: its variables on top of the outer ones, unless a WITH of the part dropped those. */
function overlay(outer: Scope, base: Scope, part: State): Scope {
  const added: Scope[] = [];
  let at = part.scope;
  for (; at.name !== undefined; at = at.parent!) added.push(at);
  let scope = at.dropped ? restart(base, outer) : outer;
  for (const { name, shape, refines } of added.reverse()) scope = bind(scope, name!, shape, refines);
  return scope;
}

export function append(state: State, part: State): State {
  let joined = state;
  let leading = true;
  for (const clause of clausesOf(part)) {
    // The sub-clauses at the start of a part belong to the clause before it.
    if (leading && clause.kind === 'Where') joined = attachWhere(joined, clause.condition);
    else if (leading && clause.kind === 'MergeAction') joined = attachAction(joined, clause);
    else if (leading && clause.kind === 'Page') joined = page(joined, clause.orderBy, clause.skip, clause.limit);
    else {
      leading = false;
      joined = link(joined, clause, joined.scope);
    }
  }
  const appended = {
    ...joined,
    scope: overlay(state.scope, state.frame.base, part),
    rules: part.rules ?? joined.rules,
  };
  return part.frame.prefix ? prefixed(appended, part.frame.prefix) : appended;
}

export function next(state: State, part: unknown, wrap: Wrap): State {
  const { base } = state.frame;
  const after = addNext(state, { kind: 'Next' });
  return part === undefined ? after : append(after, readBody(part, after.scope, base, wrap, 'NEXT'));
}

export function raw(state: State, text: unknown, names: readonly string[]): State {
  const node = nodeOf(text);
  if (node?.kind !== 'Raw') refuse(text, '.raw()', 'a cypher`…` template, never a string');
  const scope = names.reduce((inner, name) => bind(inner, nameFor(name, '.raw()')), state.scope);
  return link(state, { kind: 'RawClause', raw: node }, scope);
}

export function prefixed(state: State, change: Partial<Prefix>): State {
  return { ...state, frame: { ...state.frame, prefix: { kind: 'Prefix', ...state.frame.prefix, ...change } } };
}

export function options(state: State, { version, ...others }: Record<string, unknown>): State {
  const entries = Object.entries(others).filter(([, value]) => value !== undefined);
  return prefixed(state, {
    version: (version as Prefix['version']) ?? state.frame.prefix?.version,
    options: [
      ...new Map([
        ...(state.frame.prefix?.options ?? []),
        ...entries.map(([name, value]) => [name, String(value)] as const),
      ]),
    ],
  });
}

export function applyIf(state: State, flag: unknown, step: unknown, wrap: Wrap): State {
  if (nodeOf(flag))
    refuse(flag, '.if()', 'a JavaScript value. An expression has no value until the query runs: test it in .where()');
  if (typeof step !== 'function') refuse(step, '.if()', 'a function second');
  return flag ? stateOf(step(wrap(state), flag), 'The callback of .if()') : state;
}
