// The options of a node model's reads, by the model, for code that keeps one in a variable or passes it on.
import type * as C from './call-types.js';

/**
 * A filter of a node model.
 *
 * @example
 * ```ts
 * const elders: Where<typeof Person> = (person) => person.born.lt(1950);
 * await db.all(Person.findMany({ where: elders }));
 * ```
 */
export type Where<Model> =
  Model extends C.Modelled<infer P, infer L extends string, infer A, unknown>
    ? C.Where<P, [node: C.NodeVariable<P, L, A>]>
    : never;

/**
 * An order of a node model.
 *
 * @example
 * ```ts
 * const youngestFirst: OrderBy<typeof Person> = [{ born: 'desc' }, 'name'];
 * ```
 */
export type OrderBy<Model> =
  Model extends C.Modelled<infer P, infer L extends string, infer A, unknown>
    ? C.Order<P, [node: C.NodeVariable<P, L, A>]>
    : never;

/**
 * The associations that a read of a node model loads. With `satisfies`, the row keeps its exact type.
 *
 * @example
 * ```ts
 * const nothing = {} satisfies Include<typeof Person>;
 * ```
 */
export type Include<Model> = Model extends C.Modelled<unknown, unknown, infer A, unknown> ? C.Include<A> : never;

/**
 * The options that a node model's `findMany` and `page` share.
 *
 * @example
 * ```ts
 * const list = (options: FindOptions<typeof Person>) => db.all(Person.findMany(options));
 * ```
 */
export interface FindOptions<Model> extends C.Paging {
  readonly where?: Where<Model> | undefined;
  readonly orderBy?: OrderBy<Model> | undefined;
  readonly select?: Model extends C.Modelled<infer P, unknown, unknown, unknown> ? C.Fields<P> : never;
  readonly include?: Include<Model>;
}
