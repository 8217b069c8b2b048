import type { Empty, Flatten } from '../builder/expressions/types.js';
import { ENTITY, type Entity, type NodeType } from '../builder/scope/entity.js';
import { definitionOf, type Definition } from './definition/definition.js';
import type { Changes, Identified, Key, NewValues, Shown, Values } from './definition/types.js';
import { nodeCall } from './input/call.js';
import { endpoint, type Endpoint } from './input/endpoint.js';
import { scopesOf } from './input/filter.js';
import { readListing, readLookup } from './input/listing.js';
import { listing } from './queries/reads.js';
import { toQuery } from './to-query.js';
import type * as C from './call-types.js';
import * as plans from './queries/nodes.js';
import type { Query } from '../builder/query/query.js';
import { readPageRequest } from './input/page.js';
import { page } from './queries/page.js';

type Filter<P, L extends string, A> = C.Where<P, [node: C.NodeVariable<P, L, A>]>;
type Update<P, L extends string, A> = C.Update<P, C.NodeVariable<P, L, A>>;

interface BulkOptions<R> {
  /** `'count'` gives the one row `{ count }` in place of the entities. */
  readonly returning?: R;
}

interface DeleteOptions {
  /** With `false`, the query fails on a node that has relationships. By default they are deleted too. */
  readonly detach?: boolean | undefined;
}

interface MatchOptions<Name> {
  /** The fields to match by, in place of the key. */
  readonly by?: C.By<Name>;
}

interface LookupOptions<P, L extends string, A, I, F, E> extends C.Selecting<F> {
  // `Include` is here, and not only in the bound of `I`, so that a lone callback inside it is typed.
  /** The associations to load. */
  readonly include?: I & C.Include<A> & C.Exact<I, A>;
  /** Further columns, computed from the node. */
  readonly extras?: (node: C.NodeVariable<P, L, A>) => E;
}

interface WriteOptions<P, L extends string, A, I, F, E> extends LookupOptions<P, L, A, I, F, E>, C.Linking<A> {}

interface ListOptions<P, L extends string, A, I, F, E, As>
  extends C.Search<P, [node: C.NodeVariable<P, L, A>]>, C.Paging, LookupOptions<P, L, A, I, F, E> {
  /** Models that extend this one. Each row is then one of those, and `_model` says which. */
  readonly as?: As;
}

interface FindManyOptions<P, L extends string, A, I, F, E, As> extends ListOptions<P, L, A, I, F, E, As>, C.Cursor<P> {}

interface PageOptions<P, L extends string, A, I, F, E, As, Total> extends ListOptions<P, L, A, I, F, E, As> {
  /** A page's `next`. */
  readonly after?: string | null | undefined;
  /** A page's `previous`. */
  readonly before?: string | null | undefined;
  /** Also counts all that pass the filter. */
  readonly total?: Total;
}

type Children<L extends string> = readonly NodeType<unknown, L>[] | undefined;

type Item<P, A, I, F, E, As> = As extends readonly (infer Model)[]
  ? C.Variants<Model, F, C.BeyondFields<A, I, E>>
  : C.Row<P, A, I, F, E>;

/** Rows of several models have no columns in common. */
type Items<Row, As> = [As] extends [undefined] ? C.Rows<Row> : Query<Empty, Row>;

type Page<Row, Total> = Flatten<
  { items: Row[]; next: string | null; previous: string | null } & ([Total] extends [true]
    ? { total: number }
    : true extends Total
      ? { total?: number }
      : unknown)
>;

/** With no option, the entity itself. */
type Written<P, A, I, F, E> = C.Row<P, A, [keyof I] extends [never] ? undefined : I, F, E>;

/** Without `by`, the one row `{ count }`. */
type Counted<P, By extends keyof P> = [By] extends [never] ? C.CountRow : Flatten<Pick<Values<P>, By> & C.CountRow>;

function callOf(model: unknown, method: string): ReturnType<typeof nodeCall> {
  return nodeCall(definitionOf(model)!, method);
}

/**
 * A kind of node, from `defineNode`. Each call checks its arguments and returns an ordinary query whose rows are the
 * entities. `P` holds its property types, `L` its labels, `A` its associations and `S` its scopes' arguments.
 *
 * @example
 * ```ts
 * await db.one(Person.create({ name: 'Ann', born: 1970 }));
 * await db.all(Person.findMany({ where: (p) => p.born.gt(1960), orderBy: 'name', limit: 10 }));
 * ```
 */
export class NodeModel<P = Empty, L extends string = string, A = unknown, S = unknown> {
  readonly [ENTITY]: Entity;
  /** Never set: they carry the types. */
  declare readonly '~node': { readonly properties: Values<P>; readonly labels: (label: C.Known<L>) => void };
  declare readonly '~model': C.Modelled<P, L, A, S>['~model'];
  /** The named filters: `where: Person.scopes.bornAfter(1960)`. */
  readonly scopes: C.Scopes<S, P>;

  /** @internal */
  constructor(definition: Definition) {
    this[ENTITY] = definition;
    this.scopes = scopesOf(definition);
  }

  /** The entity with this key or unique field, or no row. */
  find<
    const I extends C.Include<A> = Empty,
    const F extends C.Fields<P> = undefined,
    E extends C.Extras | undefined = undefined,
  >(key: Key<P>, options?: LookupOptions<P, L, A, I, F, E>): C.Rows<C.Row<P, A, I, F, E>> {
    return toQuery(listing(readLookup(definitionOf(this)!, key, options)));
  }

  /** The entities that pass a filter. A page is ordered by the key after `orderBy`, so that it is stable. */
  findMany<
    const I extends C.Include<A> = Empty,
    const F extends C.Fields<P> = undefined,
    E extends C.Extras | undefined = undefined,
    const As extends Children<L> = undefined,
  >(options?: FindManyOptions<P, L, A, I, F, E, As>): Items<Item<P, A, I, F, E, As>, As> {
    return toQuery(listing(readListing(definitionOf(this)!, options))) as never;
  }

  /** One row: up to `limit` items, 20 by default, and the cursors of the pages beside them, which are null at an end. */
  page<
    const I extends C.Include<A> = Empty,
    const F extends C.Fields<P> = undefined,
    E extends C.Extras | undefined = undefined,
    const As extends Children<L> = undefined,
    const Total extends boolean | undefined = undefined,
  >(options?: PageOptions<P, L, A, I, F, E, As, Total>): Query<Empty, Page<Item<P, A, I, F, E, As>, Total>> {
    return toQuery(page(readPageRequest(definitionOf(this)!, options)));
  }

  /** The one row `{ count }`. With `by`, a row for each value of those fields, in their order. */
  count<Group extends keyof P = never>(options?: {
    readonly where?: Filter<P, L, A> | undefined;
    readonly by?: C.By<Group>;
  }): C.Rows<Counted<P, NoInfer<Group>>> {
    return toQuery(plans.count(callOf(this, 'count'), options));
  }

  /** Creates a node, with its links. Fields that the model does not declare are ignored. */
  create<
    const I extends C.Include<A> = Empty,
    const F extends C.Fields<P> = undefined,
    E extends C.Extras | undefined = undefined,
  >(values: NewValues<P>, options?: WriteOptions<P, L, A, I, F, E>): C.Rows<Written<P, A, I, F, E>> {
    return toQuery(plans.create(definitionOf(this)!, values, options));
  }

  /** Creates a node for each row. The text is the same for any rows. */
  createMany<R extends C.Returning = 'entities'>(
    rows: Iterable<NewValues<P>>,
    options?: BulkOptions<R>,
  ): C.BulkRows<Shown<P>, R> {
    return toQuery(plans.createMany(callOf(this, 'createMany'), rows, options)) as never;
  }

  /** Creates the node, or sets the given fields of the one with its key. Defaults apply only to a new node. */
  upsert<
    const Name extends keyof P = never,
    const I extends C.Include<A> = Empty,
    const F extends C.Fields<P> = undefined,
    E extends C.Extras | undefined = undefined,
  >(
    values: Identified<NewValues<P>, P, NoInfer<Name>>,
    options?: MatchOptions<Name> & WriteOptions<P, L, A, I, F, E>,
  ): C.Rows<Written<P, A, I, F, E>> {
    return toQuery(plans.upsert(definitionOf(this)!, values, options));
  }

  /** Upserts each row, in order. The text is the same for any rows. */
  upsertMany<const Name extends keyof P = never, R extends C.Returning = 'entities'>(
    rows: Iterable<Identified<NewValues<P>, P, NoInfer<Name>>>,
    options?: MatchOptions<Name> & BulkOptions<R>,
  ): C.BulkRows<Shown<P>, R> {
    return toQuery(plans.upsertMany(callOf(this, 'upsertMany'), rows, options)) as never;
  }

  /** Changes only the fields given: null removes one, and `undefined` leaves it. No such entity gives no row. */
  update<
    const I extends C.Include<A> = Empty,
    const F extends C.Fields<P> = undefined,
    E extends C.Extras | undefined = undefined,
  >(key: Key<P>, changes: Update<P, L, A>, options?: WriteOptions<P, L, A, I, F, E>): C.Rows<Written<P, A, I, F, E>> {
    return toQuery(plans.update(definitionOf(this)!, key, changes, options));
  }

  /** Changes the entities that pass a filter. An empty filter throws. */
  updateMany<R extends C.Returning = 'entities'>(
    options: { readonly where: Filter<P, L, A> } & BulkOptions<R>,
    changes: Update<P, L, A>,
  ): C.BulkRows<Shown<P>, R> {
    return toQuery(plans.updateMany(callOf(this, 'updateMany'), options, changes)) as never;
  }

  /** Updates, for each row, the entity with that row's key. A row that matches none gives no row. */
  updateEach<const Name extends keyof P = never, R extends C.Returning = 'entities'>(
    rows: Iterable<Identified<Changes<P>, P, NoInfer<Name>>>,
    options?: MatchOptions<Name> & BulkOptions<R>,
  ): C.BulkRows<Shown<P>, R> {
    return toQuery(plans.updateEach(callOf(this, 'updateEach'), rows, options)) as never;
  }

  /** Changes every entity of the model. */
  updateAll<R extends C.Returning = 'entities'>(
    changes: Update<P, L, A>,
    options?: BulkOptions<R>,
  ): C.BulkRows<Shown<P>, R> {
    return toQuery(plans.updateAll(callOf(this, 'updateAll'), changes, options)) as never;
  }

  /** Deletes the node and its relationships. The row is the entity as it was. */
  delete(key: Key<P>, options?: DeleteOptions): C.Rows<Shown<P>> {
    return toQuery(plans.deleteOne(callOf(this, 'delete'), key, options));
  }

  /** Deletes the entities that pass a filter. An empty filter throws. */
  deleteMany<R extends C.Returning = 'entities'>(
    options: { readonly where: Filter<P, L, A> } & DeleteOptions & BulkOptions<R>,
  ): C.BulkRows<Shown<P>, R> {
    return toQuery(plans.deleteMany(callOf(this, 'deleteMany'), options)) as never;
  }

  /** Deletes every entity of the model. */
  deleteAll<R extends C.Returning = 'entities'>(options?: DeleteOptions & BulkOptions<R>): C.BulkRows<Shown<P>, R> {
    return toQuery(plans.deleteAll(callOf(this, 'deleteAll'), options)) as never;
  }

  /** An existing node, as the end of a relationship that allows several models. */
  ref(key: Key<P>): Endpoint<C.Known<L>, 'ref'> {
    return endpoint(definitionOf(this)!, 'ref', key);
  }

  /** A node to create, as the end of a new relationship. */
  new(values: NewValues<P>): Endpoint<C.Known<L>, 'new'> {
    return endpoint(definitionOf(this)!, 'new', values);
  }

  /** An entry of `link` or `relink`: the node with this key, which is created with these values if there is none. */
  ensure(values: NewValues<P>): Endpoint<C.Known<L>, 'ensure'> {
    return endpoint(definitionOf(this)!, 'ensure', values);
  }
}

/**
 * A model's entity, as its queries return it.
 *
 * @example
 * ```ts
 * const greet = (person: EntityOf<typeof Person>) => `Hello, ${person.name}`;
 * ```
 */
export type EntityOf<Model> = Model extends { readonly '~model': { readonly properties: infer P } } ? Shown<P> : never;

/**
 * The values that a model's `create` takes.
 *
 * @example
 * ```ts
 * const cast: InputOf<typeof Person>[] = [{ name: 'Ann' }, { name: 'Bo', born: 1980 }];
 * ```
 */
export type InputOf<Model> = Model extends { readonly '~model': { readonly properties: infer P } }
  ? NewValues<P>
  : never;
