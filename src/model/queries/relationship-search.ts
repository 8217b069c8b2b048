import type { Expression, Variable } from '../../ast/expressions.js';
import type { NodePattern, Pattern } from '../../ast/patterns.js';
import { transformTree } from '../../ast/walk.js';
import { isKey } from '../definition/definition.js';
import { readEnd, SIDES } from '../input/endpoint.js';
import type { End, Side } from '../input/endpoint.js';
import { readFilter } from '../input/filter.js';
import { Issues } from '../input/issues.js';
import { stillMatches } from './locking.js';
import { linking, soleModel } from './relationship-patterns.js';
import type { Call } from './relationship-patterns.js';
import { handleOf } from '../input/subject.js';
import { binary, hasLabels, invoke, joined, literal, nodePattern, not, parameter, uses } from '../../ast/constructors.js';

/** How many relationships a call may reach: those between two nodes, those that a filter picks, or all. */
export type Reach = 'pair' | 'some' | 'all';

export const FILTER = ['from', 'to', 'where'] as const;

/** Which relationships a call asks for. */
export interface Search {
  readonly ends: { readonly [S in Side]?: End };
  /** From `where`. */
  readonly filter: readonly Expression[];
}

export function endHandles(call: Call): unknown[] {
  return SIDES.map((side) => handleOf(call[side], soleModel(call, side)));
}

export function readSearch(call: Call, options: { readonly [K in Side | 'where']?: unknown }, reach: Reach): Search {
  const issues = new Issues(call.place);
  const ends: { [S in Side]?: End } = {};
  for (const side of SIDES) {
    // An end that is present but undefined is refused, since leaving it out would widen the query.
    const end =
      reach === 'pair' || side in options ? readEnd(call.definition, side, options[side], issues, false) : undefined;
    if (end) ends[side] = end;
  }
  issues.throwIfAny();
  return { ends, filter: readFilter(call, options.where, call.place, endHandles(call)) };
}

export function endPattern(call: Call, side: Side, end: End | undefined): NodePattern {
  if (!end) return nodePattern(call[side], soleModel(call, side)?.labels);
  return nodePattern(
    call[side],
    end.definition.labels,
    end.identity!.map(({ stored }) => [stored, parameter(end.values[stored])]),
  );
}

function tellsEndsApart(call: Call, { ends, filter }: Search): boolean {
  return SIDES.some((side) => ends[side] || filter.some((condition) => uses(condition, call[side])));
}

/** A symmetric relationship is matched both ways only if the two ways can differ. */
export function patternOf(call: Call, search: Search, bound = false): Pattern {
  const [from, to] = SIDES.map((side) =>
    bound && search.ends[side] ? nodePattern(call[side]) : endPattern(call, side, search.ends[side]),
  );
  return linking(call, [], from, to, !call.definition.symmetric || !tellsEndsApart(call, search));
}

/** Where a symmetric relationship fits the search both ways, this keeps the way in which it is stored. */
function oneWay(call: Call, search: Search): Expression[] {
  const { ends, filter } = search;
  const hasOneNode = (end: End | undefined): boolean => !!end && isKey(end.definition, end.identity!);
  if (!call.definition.symmetric || !tellsEndsApart(call, search) || SIDES.some((side) => hasOneNode(ends[side])))
    return [];
  const given = SIDES.flatMap((side) => (ends[side] ? stillMatches(endPattern(call, side, ends[side])) : []));
  const opposite = new Map<string, Variable>([
    [call.from.name, call.to],
    [call.to.name, call.from],
  ]);
  const reversed = transformTree(joined('AND', [...given, ...filter])!, (node) =>
    node.kind === 'Variable' ? opposite.get(node.name) : undefined,
  ) as Expression;
  const asStored = binary(invoke('startNode', call.variable), '=', call.from);
  return [binary(asStored, 'OR', not(invoke('coalesce', reversed, literal(false))))];
}

/** The conditions beside `where`. An end that has several models, and was not given, is kept to those models. */
export function boundsOf(call: Call, search: Search): Expression[] {
  const kinds = SIDES.flatMap((side) => {
    const models = search.ends[side] || soleModel(call, side) ? [] : call.definition.endpoints!(side);
    return (
      joined(
        'OR',
        models.map((model) => hasLabels(call[side], ...model.labels)),
      ) ?? []
    );
  });
  return [...kinds, ...oneWay(call, search)];
}
