import type { Field } from '../../builder/scope/entity.js';
import type { Shape } from '../../builder/scope/shape.js';
import { fail } from '../../errors.js';
import type { Codec } from '../../values/codec.js';
import { isDriverMarker } from '../../values/driver-values.js';
import { specOf, type PropertySpec } from '../../values/property-type.js';
import { messageOf } from '../../values/storage.js';
import { runChecks, type Check } from '../../values/validator.js';
import { labelField } from './label-field.js';
import { checkName } from './naming.js';

/** One property of one model. */
export interface ModelField extends Field {
  /** As declared. */
  readonly name: string;
  readonly spec: PropertySpec;
  /** The first label of the model that declared it, which is where its constraint or index belongs. */
  readonly declaredOn: string;
  /** Every stored entity has it. */
  readonly required: boolean;
  /** A default that is a value, as its validators leave it, ready to send. */
  readonly fixedDefault?: unknown;
  /** Every object inherits something of this name, such as `constructor`. */
  readonly shadowed: boolean;
}

/** A property before it belongs to a model. */
export type Declaration = Pick<ModelField, 'name' | 'spec' | 'stored' | 'declaredOn'>;

export function readProperties(
  properties: unknown,
  declaredOn: string,
  rename: (name: string) => string,
): Declaration[] {
  if (typeof properties !== 'object' || properties === null || Array.isArray(properties)) {
    fail('INVALID_MODEL', `The properties of ${declaredOn} must be an object, such as { name: t.string() }.`);
  }
  return Object.entries(properties).map(([name, type]) => {
    checkName(name, `A property name of ${declaredOn}`);
    const spec = specOf(type, `${declaredOn}.${name}`);
    const stored = checkName(spec.stored ?? rename(name), `The stored name of ${declaredOn}.${name}`);
    if (isDriverMarker(stored, true)) {
      fail('INVALID_MODEL', `${declaredOn}.${name} has the name of a driver's marker. Give it another with storedAs.`);
    }
    return { name, spec, stored, declaredOn };
  });
}

function shapeFor(codec: Codec, origin: string, required: boolean): Shape {
  return { codec, origin, required, item: codec.item && shapeFor(codec.item, origin, true) };
}

function faultOf(spec: PropertySpec): string | undefined {
  const { storage, key, optional, readonly, timestamp, fallback } = spec;
  if (spec.immutable && (spec.label || timestamp === 'updated'))
    return 'cannot be immutable, since it is a label or the time of the last change';
  if (key && optional) return 'is part of the key, so it cannot be optional';
  if (timestamp && (key || fallback)) return 'is set by the server, so it cannot be part of the key or have a default';
  if (!storage.cypherType.startsWith('LIST<') || /^LIST<[A-Z ]+ NOT NULL>$/.test(storage.cypherType)) {
    return key && readonly && !fallback ? 'is a read-only part of the key, so it needs a default' : undefined;
  }
  return 'cannot be stored: a list property holds no nulls, lists, bytes or vectors. Use t.json()';
}

function fixedDefaultOf(
  { fixedFallback, fallback, storage }: PropertySpec,
  origin: string,
  checks: readonly Check[] = [],
): unknown {
  if (!fixedFallback) return undefined;
  const { output } = runChecks(checks, fallback!());
  try {
    return storage.write(output);
  } catch (error) {
    fail('INVALID_MODEL', `The default of ${origin} ${messageOf(error)}.`, { cause: (error as Error).cause });
  }
}

export function toField({ name, spec, stored, declaredOn }: Declaration, model: string): ModelField {
  const origin = `${model}.${name}`;
  const holdsMap = spec.storage.cypherType.includes('MAP');
  const fault = holdsMap
    ? 'cannot be a map, which no property can hold. To store one as text, use t.json()'
    : faultOf(spec);
  if (fault) fail('INVALID_MODEL', `${origin} ${fault}.`);
  const label = spec.label === undefined ? undefined : labelField(name, spec, origin);
  const required = !spec.optional && !(spec.readonly && !spec.fallback && !spec.timestamp);
  // A node without the label reads as false, so that is the default.
  const implied = label && !spec.fallback && spec.storage.cypherType === 'BOOLEAN' ? false : undefined;
  const declared = implied ?? fixedDefaultOf(spec, origin);
  let checked: unknown;
  return {
    name,
    spec,
    stored,
    declaredOn,
    required,
    label,
    shape: shapeFor(spec.codec, origin, required),
    // Validators run at the first use, since one may name what is defined later.
    get fixedDefault() {
      return spec.checks.length ? (checked ??= fixedDefaultOf(spec, origin, spec.checks) ?? declared) : declared;
    },
    shadowed: name in Object.prototype,
  };
}
