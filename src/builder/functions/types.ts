import type { NodeValue, PathValue, RelationshipValue, VectorValue } from '../../values/graph.js';
import type { AnyPattern, Duration, ItemOf, List, NullIn, Numeric, Subject, ValueOf } from '../expressions/types.js';
import type { Argument } from './call.js';

export type NumberArgument = Argument<number>;
export type StringArgument = Argument<string>;
export type ListArgument = List | null;
export type NodeArgument = Subject<NodeValue<unknown>>;
export type RelationshipArgument = Subject<RelationshipValue<unknown>>;
/** A path variable, or a `shortestPath` pattern. */
export type PathArgument = Subject<PathValue> | AnyPattern;
/** A map, a node or a relationship. */
export type MapArgument = Argument<Record<string, unknown>>;
export type VectorArgument = Subject<VectorValue>;

/** A temporal value. All but a ZONED DATETIME have the type of their ISO 8601 text, so a plain string is left out. */
export type TemporalArgument = Subject<string | Date> | Date | null;

/** What a temporal value is made from: text, a map of its parts, or another temporal value. */
export type TemporalInput = Argument<string | Date | Record<string, unknown>>;

/** The type of the items of a list argument. */
export type Item<A> = ItemOf<ValueOf<A>>;

/** `null` if a member of a map argument can be null, else nothing. */
export type NullMember<A> = ValueOf<A> extends infer M ? (M extends object ? NullIn<M[keyof M]> : null) : never;

/** `null` if the argument can be null, or can be text that fails to convert. */
export type NullIfText<A> = [ValueOf<A>] extends [Numeric | boolean] ? never : null;

/** The numbers among the values of type `T`. */
export type NumberIn<T> = unknown extends T ? number : T extends bigint ? bigint : T extends number ? number : never;

/** The durations among the values of type `T`. */
export type DurationIn<T> = T extends string ? Duration : never;

/** `null` if a path argument can be null. `shortestPath` as a value is null when there is no path. */
export type NullPath<A> = NullIn<ValueOf<A>>;
