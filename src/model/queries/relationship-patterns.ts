import type { Clause } from '../../ast/clauses.js';
import { labels, map, nodePattern, onlyIf, path, project, type Entry } from '../../ast/constructors.js';
import type { Expression, Variable } from '../../ast/expressions.js';
import type { NodePattern, Pattern } from '../../ast/patterns.js';
import { readFlag, readOptions } from '../../builder/options.js';
import { fail } from '../../errors.js';
import { soleModel, type LinkCall } from '../input/call.js';
import { SIDES } from '../input/endpoint.js';
import { asMap, columnsOf, wholeOf, type Column } from './include.js';

export function linking(
  call: LinkCall,
  entries: readonly Entry[] = [],
  from: NodePattern = nodePattern(call.from),
  to: NodePattern = nodePattern(call.to),
  directed = !call.definition.symmetric,
): Pattern {
  const properties = entries.length ? map(entries) : undefined;
  return path(
    from,
    {
      kind: 'RelationshipPattern',
      variable: call.variable,
      labels: labels(call.definition.labels),
      direction: directed ? 'out' : 'both',
      properties,
    },
    to,
  );
}

/** The ends that `include` asks for: a model's fields, or the whole node where several models may stand. */
export function endColumns(call: LinkCall, include: unknown): Column[] {
  const place = `the include of ${call.place}`;
  const wanted = readOptions(include, SIDES, place);
  return SIDES.filter((side) => readFlag(wanted[side], side, place, false)).map((side) => {
    if (call.definition.fields.has(side)) {
      fail(
        'INVALID_ARGUMENT',
        `${call.place} cannot include \`${side}\`, which is also a property. Declare the property under another name, with storedAs('${side}').`,
      );
    }
    const definition = soleModel(call, side);
    return definition
      ? asMap(side, columnsOf({ definition, variable: call[side] }))
      : [side, call[side], wholeOf(call.definition.endpoints!(side))];
  });
}

/** What CREATE makes. Even a symmetric relationship is stored with a direction. */
export function newLink(call: LinkCall, entries: readonly Entry[]): Clause {
  return { kind: 'Create', patterns: [linking(call, entries, undefined, undefined, true)] };
}

/** A write, or a hook's subquery, for only the rows that pass. `where` reads the relationship and `others`. */
export function writeIf({ variable, name }: LinkCall, where: Expression, write: Clause, ...others: Variable[]): Clause {
  if (write.kind !== 'Call') return onlyIf(where, name('once'), [write]);
  const clauses = [project('With', [variable], { where }), ...write.body.clauses];
  return { ...write, imports: [variable, ...others].map((each) => each.name), body: { kind: 'Query', clauses } };
}
