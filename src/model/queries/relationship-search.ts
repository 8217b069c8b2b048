import { binary, hasLabels, invoke, joined, literal, nodePattern, not, parameter } from '../../ast/constructors.js';
import type { Expression, Variable } from '../../ast/expressions.js';
import type { NodePattern, Pattern } from '../../ast/patterns.js';
import { transformTree, uses } from '../../ast/walk.js';
import { isKey } from '../definition/definition.js';
import { soleModel, type LinkCall } from '../input/call.js';
import { SIDES, type End, type Side } from '../input/endpoint.js';
import type { Search } from '../input/search.js';
import { stillMatches } from './locking.js';
import { linking } from './relationship-patterns.js';

export function endPattern(call: LinkCall, side: Side, end: End | undefined): NodePattern {
  if (!end) return nodePattern(call[side], soleModel(call, side)?.labels);
  return nodePattern(
    call[side],
    end.definition.labels,
    end.identity!.map(({ stored }) => [stored, parameter(end.values[stored])]),
  );
}

function tellsEndsApart(call: LinkCall, { ends, filter }: Search): boolean {
  return SIDES.some((side) => ends[side] || filter.some((condition) => uses(condition, call[side])));
}

/** A symmetric relationship is matched both ways only if the two ways can differ. */
export function patternOf(call: LinkCall, search: Search, bound = false): Pattern {
  const [from, to] = SIDES.map((side) =>
    bound && search.ends[side] ? nodePattern(call[side]) : endPattern(call, side, search.ends[side]),
  );
  return linking(call, [], from, to, !call.definition.symmetric || !tellsEndsApart(call, search));
}

/** Where a symmetric relationship fits the search both ways, this keeps the way in which it is stored. */
function oneWay(call: LinkCall, search: Search): Expression[] {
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
export function boundsOf(call: LinkCall, search: Search): Expression[] {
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
