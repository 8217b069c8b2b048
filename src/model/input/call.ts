import { namer, type Namer } from '../../ast/constructors.js';
import type { Variable } from '../../ast/expressions.js';
import { isRecord } from '../../builder/options.js';
import type { Definition } from '../definition/definition.js';
import type { Side } from './endpoint.js';
import type { Subject } from './subject.js';

/** One call of a node model. */
export interface Call extends Subject {
  /** Such as `Person.find`. */
  readonly place: string;
  readonly name: Namer;
}

export function nodeCall(definition: Definition, method: string, include?: unknown): Call {
  const name = namer([...definition.fields.keys(), ...(isRecord(include) ? Object.keys(include) : [])]);
  return { definition, variable: name('n'), name, place: `${definition.name}.${method}` };
}

/** One call of a relationship model. */
export interface LinkCall extends Call, Readonly<Record<Side, Variable>> {}

export function relationshipCall(definition: Definition, method: string): LinkCall {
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
export function soleModel({ definition }: LinkCall, side: Side): Definition | undefined {
  const models = definition.endpoints!(side);
  return models.length === 1 ? models[0] : undefined;
}
