import type { Flatten } from '../../builder/expressions/types.js';
import type { CODEC } from '../../values/codec.js';
import type { PropertySpec } from '../../values/property-type.js';

/** The declared properties of a model, by name. */
export type Properties = Record<string, { readonly [CODEC]: PropertySpec }>;

/** The items of a list, or a lone value itself. */
export type Members<T> = T extends readonly (infer Item)[] ? Item : T;

/** What a property's `t.*` type says that it holds. */
type Declared<F> = F extends { readonly '~value'?: { readonly type: infer T } } ? T : never;

/** The modifiers of a property. */
type TraitsOf<F> = F extends { readonly '~value'?: { readonly traits: infer Traits } } ? Traits : never;

/** The names of the properties that have one of some traits. */
export type NamesWith<P, Traits> = { [K in keyof P]: [TraitsOf<P[K]> & Traits] extends [never] ? never : K }[keyof P];

/** A property as it is read. Nothing sets a read-only one that has no default, so it may be missing. */
type Read<F> =
  'readonly' extends TraitsOf<F> ? ('default' extends TraitsOf<F> ? Declared<F> : Declared<F> | null) : Declared<F>;

/** The other forms in which a value may be given. */
type Widen<T> = T extends Date
  ? Date | string
  : T extends bigint
    ? bigint | number
    : T extends Uint8Array
      ? Uint8Array | Int8Array
      : T extends Float32Array | Float64Array
        ? Float32Array | Float64Array | readonly number[]
        : T extends (infer Item)[]
          ? readonly Widen<Item>[] | (number extends Item ? Float32Array | Float64Array : never)
          : T;

/** A property as it is written. */
export type Given<F> = 'exact' extends TraitsOf<F> ? Declared<F> : Widen<Declared<F>>;

/** An entity as it is read. */
export type Values<P> = { -readonly [K in keyof P]: Read<P[K]> } & {};

/** An entity as a model's calls give it. */
export type Shown<P> = [NamesWith<P, 'hidden'>] extends [never] ? Values<P> : Values<Omit<P, NamesWith<P, 'hidden'>>>;

/** The names that a caller may leave out of a new entity. */
type Omissible<P> = NamesWith<P, 'optional' | 'default' | 'readonly'>;

/** Any of the properties that a caller may write. */
export type Changes<P> = {
  [K in Exclude<keyof P, NamesWith<P, 'readonly' | 'immutable'>>]?: Given<P[K]> | undefined;
} & {};

/** The values of a new entity. */
export type NewValues<P> = Flatten<
  { [K in Exclude<keyof P, Omissible<P>>]: Given<P[K]> } & {
    [K in Exclude<Omissible<P>, NamesWith<P, 'readonly'>>]?: Given<P[K]> | undefined;
  }
>;

/** What a hook or a validator sees of a write: an update holds only the fields that change. */
export type Written<P> = { -readonly [K in keyof P]?: Given<P[K]> | undefined } & {};

/** These properties, each with a value. */
type Present<P, Names extends keyof P> = { [K in Names]: NonNullable<Given<P[K]>> } & {};

/** One object for each unique property. */
type UniqueKeys<P, Names = NamesWith<P, 'unique'>> = Names extends keyof P ? Present<P, Names> : never;

/** The whole key, or one unique property. Any other field is a further condition. */
export type Key<P> = [NamesWith<P, 'key' | 'unique'>] extends [never]
  ? Written<P>
  : (([NamesWith<P, 'key'>] extends [never] ? never : Present<P, NamesWith<P, 'key'>>) | UniqueKeys<P>) & Written<P>;

/** `Fields`, with the fields named in `By`, or else with the key. */
export type Identified<Fields, P, By> = Flatten<
  Fields & Present<P, [By] extends [never] ? NamesWith<P, 'key'> : By & keyof P>
>;

/** The call that a hook or a validator is part of. A bulk call counts as its single form. */
export type Operation = 'create' | 'update' | 'upsert';
