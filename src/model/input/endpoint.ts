import { isRecord } from '../../builder/options.js';
import { fail } from '../../errors.js';
import { setKey } from '../../values/parameter.js';
import { describePairs, isKindOf, joins } from '../definition/ends.js';
import type { Definition } from '../definition/definition.js';
import type { ModelField } from '../definition/field.js';
import { Encoder, valueIn, type Data } from './encoder.js';
import { identityIn } from './filter.js';
import type { Issues } from './issues.js';
import { checkWritable } from './changes.js';

const ENDPOINT: unique symbol = Symbol.for('cypherloom.endpoint');

export type Side = 'from' | 'to';
export const SIDES: readonly Side[] = ['from', 'to'];

/** Whether a node must exist, is to be created, or is to be created unless it exists. */
export type How = 'ref' | 'new' | 'ensure';

export interface EndpointSpec {
  readonly definition: Definition;
  readonly how: How;
  readonly fields: unknown;
}

/**
 * One end of a relationship, from a node model's `ref`, `new` or `ensure`. `L` is the union of the model's labels.
 *
 * @example
 * ```ts
 * const heat: Endpoint<'Movie', 'new'> = Movie.new({ title: 'Heat' });
 * ```
 */
export interface Endpoint<in L = never, out H extends How = 'ref' | 'new'> {
  /** @internal */
  readonly [ENDPOINT]: EndpointSpec;
  /** Never set: it carries the types. */
  readonly '~endpoint': { readonly labels: (label: L) => void; readonly how: H };
}

/** The relationship's call checks the fields, so that its one error covers both ends. */
export function endpoint(definition: Definition, how: How, given: unknown): never {
  let fields = given;
  if (isRecord(given)) {
    const copy: Data = (fields = {});
    for (const field of definition.fieldList) setKey(copy, field.name, valueIn(given, field));
  }
  return { [ENDPOINT]: { definition, how, fields } } as never;
}

/** An end, checked and encoded. */
export interface End {
  readonly definition: Definition;
  /** The fields that it is matched by. Absent for a node to create. */
  readonly identity: readonly ModelField[] | undefined;
  /** By stored name. */
  readonly values: Data;
}

export function isEndpoint(given: unknown): boolean {
  return isRecord(given) && ENDPOINT in given;
}

/** Which of the `allowed` models an end is of. `side` names it in an issue. */
export function specFor(
  allowed: readonly Definition[],
  side: string,
  given: unknown,
  issues: Issues,
): EndpointSpec | void {
  const names = (): string => allowed.map((model) => model.name).join(' or ');
  if (!isRecord(given))
    return issues.add(
      side,
      `must be ${allowed.length === 1 ? `the key of a ${names()}` : 'Model.ref(key)'}, or Model.new(values)`,
    );
  const spec = (given as Partial<Endpoint>)[ENDPOINT];
  if (!spec) {
    if (allowed.length === 1) return { definition: allowed[0]!, how: 'ref', fields: given };
    return issues.add(side, `may be ${names() || 'any node'}, so name its model: Model.ref(key) or Model.new(values)`);
  }
  if (!allowed.length || allowed.some((model) => isKindOf(spec.definition, model))) return spec;
  issues.add(side, `must be a ${names()}, not a ${spec.definition.name}`);
}

/** Gives nothing, or an incomplete end, only after adding an issue. */
export function encodeEnd({ definition, how, fields }: EndpointSpec, side: string, issues: Issues): End | void {
  const prefix = `${side}.`;
  const asNew = (): Data => new Encoder(definition, 'create', issues, [], prefix).encode(fields);
  if (how === 'new') return { definition, identity: undefined, values: asNew() };
  if (!isRecord(fields)) return issues.add(side, `must be the key of a ${definition.name}, as an object of fields`);
  const identity = identityIn(definition, fields, issues, prefix);
  for (const { name, label } of identity) {
    if (label) issues.add(prefix + name, 'is stored as a label, so it cannot identify an endpoint');
  }
  if (how === 'ensure') return { definition, identity: checkWritable(identity, issues.place), values: asNew() };
  const values: Data = {};
  for (const field of identity.filter(({ label }) => !label)) {
    try {
      setKey(values, field.stored, field.spec.storage.write(valueIn(fields, field)));
    } catch (error) {
      issues.addError(prefix + field.name, error);
    }
  }
  return { definition, identity, values };
}

/** One end in a relationship's call. */
export function readEnd(
  relationship: Definition,
  side: Side,
  given: unknown,
  issues: Issues,
  mayCreate: boolean,
): End | void {
  const spec = specFor(relationship.endpoints!(side), side, given, issues);
  if (!spec) return;
  if (spec.how === 'ensure') return issues.add(side, "cannot come from ensure, which is for a node model's link");
  if (spec.how === 'new' && !mayCreate)
    return issues.add(side, `must be a node that exists: ${issues.place} creates none`);
  return encodeEnd(spec, side, issues);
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
