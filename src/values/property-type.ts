import { fail } from '../errors.js';
import { CODEC, type Codec, type ValueType } from './codec.js';
import { codecOf, type Storage } from './storage.js';
import { toCheck, type Check, type StandardSchema, type Verdict } from './validator.js';

/** What the compiler keeps of a property's modifiers. `exact` marks a type that takes only what it gives. */
export type Trait = 'optional' | 'default' | 'key' | 'unique' | 'readonly' | 'exact' | 'hidden' | 'immutable';

/** Everything that a `t.*` call and its modifiers said. */
export interface PropertySpec {
  readonly storage: Storage;
  readonly codec: Codec;
  readonly optional: boolean;
  readonly checks: readonly Check[];
  readonly fallback?: (() => unknown) | undefined;
  /** The default is a value, so it is the same for every row. */
  readonly fixedFallback?: boolean | undefined;
  readonly key?: boolean | undefined;
  readonly unique?: boolean | undefined;
  readonly indexed?: boolean | undefined;
  readonly readonly?: boolean | undefined;
  readonly hidden?: boolean | undefined;
  readonly immutable?: boolean | undefined;
  readonly stored?: string | undefined;
  readonly timestamp?: 'created' | 'updated' | undefined;
  /** `true` derives the labels from the field's name or its values. */
  readonly label?: true | string | Readonly<Record<string, string | undefined>> | undefined;
}

/** One label for a boolean; for an enum, the labels of some or all of its values. */
type LabelNames<T> = [T] extends [boolean] ? string : { readonly [V in T & string]?: string };

/**
 * The type of a model's property, or of a prepared query's argument, made by `t`. Each modifier returns a new one.
 *
 * @example
 * ```ts
 * const email: PropertyType<string, 'unique'> = t.string().unique().storedAs('email_address');
 * ```
 */
export class PropertyType<T = unknown, Traits extends Trait = never> implements ValueType<T> {
  readonly [CODEC]: PropertySpec;
  /** Never set: it carries the types. */
  declare readonly '~value'?: { readonly type: T; readonly traits: Traits };

  /** @internal */
  constructor(spec: PropertySpec) {
    this[CODEC] = spec;
  }

  /** May be left out or null, and then reads as null. */
  optional(): PropertyType<T | null, Traits | 'optional'> {
    return changed(this, { optional: true });
  }

  /** What a new entity gets when the field is left out. A function is called once for each entity. */
  default(value: NonNullable<T> | (() => NonNullable<T>)): PropertyType<T, Traits | 'default'> {
    if (value === undefined || value === null) {
      fail('INVALID_MODEL', `A default cannot be ${value}. Use .optional() for a property that may be missing.`);
    }
    const computed = typeof value === 'function';
    return changed(this, { fallback: computed ? (value as () => T) : () => value, fixedFallback: !computed });
  }

  /** Part of the key, which identifies an entity. Several such properties make a composite key. */
  key(): PropertyType<T, Traits | 'key'> {
    return changed(this, { key: true });
  }

  /** Identifies an entity on its own. `schemaOf` gives the constraint that enforces it. */
  unique(): PropertyType<T, Traits | 'unique'> {
    return changed(this, { unique: true });
  }

  /** Asks `schemaOf` for an index. */
  index(): PropertyType<T, Traits> {
    return changed(this, { indexed: true });
  }

  /** The property's key in the database, where it is not the declared name. */
  storedAs(name: string): PropertyType<T, Traits> {
    if (typeof name !== 'string' || !name) fail('INVALID_MODEL', 'storedAs takes a name that is not empty.');
    return changed(this, { stored: name });
  }

  /** Skipped on write: a caller's value is ignored. Only a default or a hook sets it; with no default it may be null. */
  readonly(): PropertyType<T, Traits | 'readonly'> {
    return changed(this, { readonly: true });
  }

  /** Left out of the rows of a model's calls, unless `select` names it. */
  hidden(): PropertyType<T, Traits | 'hidden'> {
    return changed(this, { hidden: true });
  }

  /** Set once, on creation. An update refuses it, and an upsert leaves it on an entity that exists. */
  immutable(): PropertyType<T, Traits | 'immutable'> {
    return changed(this, { immutable: true });
  }

  /** Checks each value that a model writes, after its type. What a schema outputs is what is written. */
  validate(
    validator: StandardSchema<T | null | undefined> | ((value: NonNullable<T>) => Verdict),
  ): PropertyType<T, Traits> {
    return changed(this, { checks: [...this[CODEC].checks, toCheck(validator)] });
  }

  /** Stores a boolean or an enum as a label: by default the field's name, or the enum's value, in PascalCase. */
  asLabel(names?: LabelNames<NonNullable<T>>): PropertyType<T, Traits | (T extends boolean ? 'default' : never)> {
    if (!this[CODEC].storage.choices) fail('INVALID_MODEL', 'Only t.boolean() and t.enum() can be stored as a label.');
    return changed(this, { label: typeof names === 'object' ? { ...names } : (names ?? true) });
  }
}

function changed<T, Traits extends Trait>(
  type: { [CODEC]: PropertySpec },
  changes: Partial<PropertySpec>,
): PropertyType<T, Traits> {
  return new PropertyType({ ...type[CODEC], ...changes });
}

export function propertyType<T, Traits extends Trait = never>(
  storage: Storage,
  more?: Partial<PropertySpec>,
): PropertyType<T, Traits> {
  return new PropertyType({ storage, codec: codecOf(storage), optional: false, checks: [], ...more });
}

export function specOf(type: unknown, place: string): PropertySpec {
  const spec = (type as Partial<PropertyType> | null | undefined)?.[CODEC];
  if (spec && !spec.storage)
    fail(
      'INVALID_MODEL',
      `${place} cannot be t.unknown(). For rows or maps in a query, use t.map({ … }). To store data of any form as text, use t.json().`,
    );
  return spec ?? fail('INVALID_MODEL', `${place} must be a property type, such as t.string(), with its brackets.`);
}
