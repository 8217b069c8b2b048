import type { Clause } from '../../ast/clauses.js';
import type { Expression, Variable } from '../../ast/expressions.js';
import type { NodePattern, Pattern } from '../../ast/patterns.js';
import { fail } from '../../errors.js';
import type { Definition } from '../definition/definition.js';
import { SIDES } from '../input/endpoint.js';
import type { Side } from '../input/endpoint.js';
import { asMap, columnsOf, WHOLE } from './include.js';
import type { Column } from './include.js';
import { readFlag, readOptions } from '../../builder/options.js';
import type { Subject } from '../input/subject.js';
import { labels, map, namer, nodePattern, onlyIf, path, project } from '../../ast/constructors.js';
import type { Entry, Namer } from '../../ast/constructors.js';

/** One call of a relationship model. */
export interface Call extends Subject, Readonly<Record<Side, Variable>> {
  /** Such as `ACTED_IN.create`. */
  readonly place: string;
  readonly name: Namer;
}

export function relationshipCall(definition: Definition, method: string): Call {
  const name = namer(definition.fields.keys());
  return {
    definition,
    variable: name('r'),
    from: name('from'),
    to: name('to'),
    name,
    place: `${definition.name}.${method}`,
  };
}

/** The model of an end, when it has only one. */
export function soleModel({ definition }: Call, side: Side): Definition | undefined {
  const models = definition.endpoints!(side);
  return models.length === 1 ? models[0] : undefined;
}

export function linking(
  call: Call,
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
export function endColumns(call: Call, include: unknown): Column[] {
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
    return definition ? asMap(side, columnsOf({ definition, variable: call[side] })) : [side, call[side], WHOLE];
  });
}

/** What CREATE makes. Even a symmetric relationship is stored with a direction. */
export function newLink(call: Call, entries: readonly Entry[]): Clause {
  return { kind: 'Create', patterns: [linking(call, entries, undefined, undefined, true)] };
}

/** A write, or a hook's subquery, for only the rows that pass. `where` reads the relationship and `others`. */
export function writeIf({ variable, name }: Call, where: Expression, write: Clause, ...others: Variable[]): Clause {
  if (write.kind !== 'Call') return onlyIf(where, name('once'), [write]);
  const clauses = [project('With', [variable], { where }), ...write.body.clauses];
  return { ...write, imports: [variable, ...others].map((each) => each.name), body: { kind: 'Query', clauses } };
}
