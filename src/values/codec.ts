/** How the values of one `t.*` type travel to the database and back. Neither direction ever receives null. */
export interface Codec {
  /**
   * Checks the value's type and gives what `toParameter` should send. It runs no validator of the user's.
   * A wrong value throws `INVALID_VALUE` with a phrase such as "must be a whole number", which the caller
   * puts after the name of the place.
   */
  encode(value: unknown): unknown;
  /**
   * Takes a stored value in the driver's form (an INTEGER as a `bigint`, a driver Integer or a whole `number`; temporals
   * and points as objects with the driver's markers) and gives the declared type. A wrong value throws as `encode` does.
   */
  decode(stored: unknown): unknown;
  /** It reads a ZONED DATETIME as text. */
  readonly isoText?: boolean | undefined;
  /** For a stored list, the codec of its items. */
  readonly item?: Codec | undefined;
  /** For a map, the codecs of its values. */
  readonly fields?: ReadonlyMap<string, Codec> | undefined;
}

export const CODEC: unique symbol = Symbol.for('cypherloom.codec');

/** What `prepare` needs of a `t.*` type. `T` includes null when the type is optional. */
export interface ValueType<T = unknown> {
  readonly [CODEC]: {
    /** Absent for `t.unknown()`, whose values are plain data both ways. */
    readonly codec?: Codec | undefined;
    readonly optional: boolean;
    readonly fallback?: (() => unknown) | undefined;
  };
  /** Never set: it carries the type. */
  readonly '~value'?: { readonly type: T };
}
