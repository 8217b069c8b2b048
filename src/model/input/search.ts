import type { Expression } from '../../ast/expressions.js';
import { readOptions } from '../../builder/options.js';
import { soleModel, type LinkCall } from './call.js';
import { checkPair, readEnd, SIDES, type End, type Side } from './endpoint.js';
import { failEmptyFilter, readFilter } from './filter.js';
import { Issues } from './issues.js';
import { handleOf } from './subject.js';

/** How many relationships a call may reach: those between two nodes, those that a filter picks, or all. */
export type Reach = 'pair' | 'some' | 'all';

export const FILTER = ['from', 'to', 'where'] as const;

/** Which relationships a call asks for. */
export interface Search {
  readonly ends: { readonly [S in Side]?: End };
  /** From `where`. */
  readonly filter: readonly Expression[];
}

export function endHandles(call: LinkCall): unknown[] {
  return SIDES.map((side) => handleOf(call[side], soleModel(call, side)));
}

export function readSearch(
  call: LinkCall,
  options: { readonly [K in Side | 'where']?: unknown },
  reach: Reach,
): Search {
  const issues = new Issues(call.place);
  const ends: { [S in Side]?: End } = {};
  for (const side of SIDES) {
    // An end that is present but undefined is refused, since leaving it out would widen the query.
    const end =
      reach === 'pair' || side in options ? readEnd(call.definition, side, options[side], issues, false) : undefined;
    if (end) ends[side] = end;
  }
  checkPair(call.definition, ends.from, ends.to, issues);
  issues.throwIfAny();
  return { ends, filter: readFilter(call, options.where, call.place, endHandles(call)) };
}

export function readTarget(call: LinkCall, given: unknown, reach: Reach): Search {
  const options = readOptions(given, FILTER, call.place);
  const search = readSearch(call, options, reach);
  const hasEnd = SIDES.some((side) => search.ends[side]);
  // A `where` that is there but empty is refused even beside an end: it was meant to narrow the write.
  if (!search.filter.length && ('where' in options || (reach === 'some' && !hasEnd))) failEmptyFilter(call.place);
  return search;
}
