import { isRecord } from '../../builder/options.js';
import { fail } from '../../errors.js';
import { setKey } from '../../values/parameter.js';
import { describePairs, isKindOf, joins } from '../definition/ends.js';
import type { Definition } from '../definition/definition.js';
import type { ModelField } from '../definition/field.js';
import { Encoder, valueIn, type Data } from './encoder.js';
import { identityIn } from './filter.js';
import type { Issues } from './issues.js';

const ENDPOINT: unique symbol = Symbol.for('cypherloom.endpoint');

export type Side = 'from' | 'to';
export const SIDES: readonly Side[] = ['from', 'to'];

interface EndpointSpec {
  readonly definition: Definition;
  readonly isNew: boolean;
  readonly fields: unknown;
}

/**
 * One end of a relationship, from a node model's `ref` or `new`. `L` is the union of the model's labels.
 *
 * @example
 * ```ts
 * const heat: Endpoint<'Movie', 'new'> = Movie.new({ title: 'Heat' });
 * ```
 */
export interface Endpoint<in L = never, out How extends 'ref' | 'new' = 'ref' | 'new'> {
  /** @internal */
  readonly [ENDPOINT]: EndpointSpec;
  /** Never set: it carries the types. */
  readonly '~endpoint': { readonly labels: (label: L) => void; readonly how: How };
}

/** The relationship's call checks the fields, so that its one error covers both ends. */
export function endpoint(definition: Definition, isNew: boolean, given: unknown): never {
  let fields = given;
  if (isRecord(given)) {
    const copy: Data = (fields = {});
    for (const field of definition.fieldList) setKey(copy, field.name, valueIn(given, field));
  }
  return { [ENDPOINT]: { definition, isNew, fields } } as never;
}

/** An end, checked and encoded. */
export interface End {
  readonly definition: Definition;
  /** The fields that it is matched by. Absent for a node to create. */
  readonly identity: readonly ModelField[] | undefined;
  /** By stored name. */
  readonly values: Data;
}

function specFor(relationship: Definition, side: Side, given: unknown, issues: Issues): EndpointSpec | void {
  const allowed = relationship.endpoints!(side);
  const names = (): string => allowed.map((model) => model.name).join(' or ');
  if (!isRecord(given))
    return issues.add(
      side,
      `must be ${allowed.length === 1 ? `the key of a ${names()}` : 'Model.ref(key)'}, or Model.new(values)`,
    );
  const spec = (given as Partial<Endpoint>)[ENDPOINT];
  if (!spec) {
    if (allowed.length === 1) return { definition: allowed[0]!, isNew: false, fields: given };
    return issues.add(side, `may be ${names() || 'any node'}, so name its model: Model.ref(key) or Model.new(values)`);
  }
  if (!allowed.length || allowed.some((model) => isKindOf(spec.definition, model))) return spec;
  issues.add(side, `must be a ${names()}, not a ${spec.definition.name}`);
}

/** Gives nothing, or an incomplete end, only after adding an issue. */
export function readEnd(
  relationship: Definition,
  side: Side,
  given: unknown,
  issues: Issues,
  mayCreate: boolean,
): End | void {
  const spec = specFor(relationship, side, given, issues);
  if (!spec) return;
  const { definition, isNew, fields } = spec;
  const prefix = `${side}.`;
  if (isNew) {
    if (!mayCreate) return issues.add(side, `must be a node that exists: ${issues.place} creates none`);
    return {
      definition,
      identity: undefined,
      values: new Encoder(definition, 'create', issues, [], prefix).encode(fields),
    };
  }
  if (!isRecord(fields)) return issues.add(side, `must be the key of a ${definition.name}, as an object of fields`);
  const identity = identityIn(definition, fields, issues, prefix);
  const values: Data = {};
  for (const field of identity) {
    try {
      if (field.label) issues.add(prefix + field.name, 'is stored as a label, so it cannot identify an endpoint');
      else setKey(values, field.stored, field.spec.storage.write(valueIn(fields, field)));
    } catch (error) {
      issues.addError(prefix + field.name, error);
    }
  }
  return { definition, identity, values };
}

/** Each end may be allowed alone, and the two not together. */
export function checkPair(relationship: Definition, from: End | void, to: End | void, issues: Issues): void {
  if (!from || !to || joins(relationship, from.definition, to.definition)) return;
  const allowed = `${relationship.name} joins only ${describePairs(relationship)}`;
  issues.add('to', `cannot be a ${to.definition.name} where \`from\` is a ${from.definition.name}: ${allowed}`);
}

/** Whether one text can serve both ends. */
export function sameForm(a: End, b: End): boolean {
  if (a.definition !== b.definition || a.identity?.length !== b.identity?.length) return false;
  return a.identity?.every((field, place) => field === b.identity![place]) ?? true;
}

export function describeEnd(side: Side, { definition, identity = [] }: End): string {
  return `${definition.name} with the ${identity.map((field) => field.name).join(' and ')} given as \`${side}\``;
}

export function missingMessage(place: string, what: string): string {
  return `${place} found no ${what}. Create that node first.`;
}

export function failMissing(place: string, what: string): never {
  fail('MISSING_ENDPOINT', missingMessage(place, what));
}
