import type { Empty } from '../builder/expressions/types.js';
import { ENTITY, type Entity } from '../builder/scope/entity.js';
import { definitionOf, type Definition } from './definition/definition.js';
import type { Changes, Identified, Key, NewValues, Values } from './definition/types.js';
import { nodeCall } from './input/call.js';
import { endpoint, type Endpoint } from './input/endpoint.js';
import { scopesOf } from './input/filter.js';
import { readListing, readLookup } from './input/listing.js';
import { listing } from './queries/reads.js';
import { toQuery } from './to-query.js';
import type * as C from './call-types.js';
import * as plans from './queries/nodes.js';

type Where<P, L extends string> = C.Where<P, [node: C.NodeVariable<P, L>]>;
type Update<P, L extends string> = C.Update<P, C.NodeVariable<P, L>>;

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

interface LookupOptions<I, A, F> extends C.Selecting<F> {
  // `Include` is here, and not only in the bound of `I`, so that a lone callback inside it is typed.
  /** The associations to load. */
  readonly include?: I & C.Include<A> & C.Exact<I, A>;
}

interface FindOptions<P, L extends string, I, A, F>
  extends C.Search<P, [node: C.NodeVariable<P, L>]>, C.Paging, C.Cursor<P>, LookupOptions<I, A, F> {}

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
export class NodeModel<P = Empty, L extends string = never, A = never, S = unknown> {
  readonly [ENTITY]: Entity;
  /** Never set: they carry the types. */
  declare readonly '~node': { readonly properties: Values<P>; readonly labels: (label: L) => void };
  declare readonly '~model': C.Modelled<P, L, A, S>['~model'];
  /** The named filters: `where: Person.scopes.bornAfter(1960)`. */
  readonly scopes: C.Scopes<S, P>;

  /** @internal */
  constructor(definition: Definition) {
    this[ENTITY] = definition;
    this.scopes = scopesOf(definition);
  }

  /** The entity with this key or unique field, or no row. */
  find<const I extends C.Include<A> = Empty, const F extends C.Fields<P> = undefined>(
    key: Key<P>,
    options?: LookupOptions<I, A, F>,
  ): C.Rows<C.Row<P, A, I, F>> {
    return toQuery(listing(readLookup(definitionOf(this)!, key, options)));
  }

  /** The entities that pass a filter. A page is ordered by the key after `orderBy`, so that it is stable. */
  findMany<const I extends C.Include<A> = Empty, const F extends C.Fields<P> = undefined>(
    options?: FindOptions<P, L, I, A, F>,
  ): C.Rows<C.Row<P, A, I, F>> {
    return toQuery(listing(readListing(definitionOf(this)!, options)));
  }

  /** The one row `{ count }`. */
  count(options?: { readonly where?: Where<P, L> | undefined }): C.Rows<C.CountRow> {
    return toQuery(plans.count(callOf(this, 'count'), options));
  }

  /** Creates a node. Fields that the model does not declare are ignored. */
  create(values: NewValues<P>): C.Rows<Values<P>> {
    return toQuery(plans.create(callOf(this, 'create'), values));
  }

  /** Creates a node for each row. The text is the same for any rows. */
  createMany<R extends C.Returning = 'entities'>(
    rows: Iterable<NewValues<P>>,
    options?: BulkOptions<R>,
  ): C.BulkRows<Values<P>, R> {
    return toQuery(plans.createMany(callOf(this, 'createMany'), rows, options)) as never;
  }

  /** Creates the node, or sets the given fields of the one with its key. Defaults apply only to a new node. */
  upsert<const Name extends keyof P = never>(
    values: Identified<NewValues<P>, P, NoInfer<Name>>,
    options?: MatchOptions<Name>,
  ): C.Rows<Values<P>> {
    return toQuery(plans.upsert(callOf(this, 'upsert'), values, options));
  }

  /** Upserts each row, in order. The text is the same for any rows. */
  upsertMany<const Name extends keyof P = never, R extends C.Returning = 'entities'>(
    rows: Iterable<Identified<NewValues<P>, P, NoInfer<Name>>>,
    options?: MatchOptions<Name> & BulkOptions<R>,
  ): C.BulkRows<Values<P>, R> {
    return toQuery(plans.upsertMany(callOf(this, 'upsertMany'), rows, options)) as never;
  }

  /** Changes only the fields given: null removes one, and `undefined` leaves it. No such entity gives no row. */
  update(key: Key<P>, changes: Update<P, L>): C.Rows<Values<P>> {
    return toQuery(plans.update(callOf(this, 'update'), key, changes));
  }

  /** Changes the entities that pass a filter. An empty filter throws. */
  updateMany<R extends C.Returning = 'entities'>(
    options: { readonly where: Where<P, L> } & BulkOptions<R>,
    changes: Update<P, L>,
  ): C.BulkRows<Values<P>, R> {
    return toQuery(plans.updateMany(callOf(this, 'updateMany'), options, changes)) as never;
  }

  /** Updates, for each row, the entity with that row's key. A row that matches none gives no row. */
  updateEach<const Name extends keyof P = never, R extends C.Returning = 'entities'>(
    rows: Iterable<Identified<Changes<P>, P, NoInfer<Name>>>,
    options?: MatchOptions<Name> & BulkOptions<R>,
  ): C.BulkRows<Values<P>, R> {
    return toQuery(plans.updateEach(callOf(this, 'updateEach'), rows, options)) as never;
  }

  /** Changes every entity of the model. */
  updateAll<R extends C.Returning = 'entities'>(
    changes: Update<P, L>,
    options?: BulkOptions<R>,
  ): C.BulkRows<Values<P>, R> {
    return toQuery(plans.updateAll(callOf(this, 'updateAll'), changes, options)) as never;
  }

  /** Deletes the node and its relationships. The row is the entity as it was. */
  delete(key: Key<P>, options?: DeleteOptions): C.Rows<Values<P>> {
    return toQuery(plans.deleteOne(callOf(this, 'delete'), key, options));
  }

  /** Deletes the entities that pass a filter. An empty filter throws. */
  deleteMany<R extends C.Returning = 'entities'>(
    options: { readonly where: Where<P, L> } & DeleteOptions & BulkOptions<R>,
  ): C.BulkRows<Values<P>, R> {
    return toQuery(plans.deleteMany(callOf(this, 'deleteMany'), options)) as never;
  }

  /** Deletes every entity of the model. */
  deleteAll<R extends C.Returning = 'entities'>(options?: DeleteOptions & BulkOptions<R>): C.BulkRows<Values<P>, R> {
    return toQuery(plans.deleteAll(callOf(this, 'deleteAll'), options)) as never;
  }

  /** An existing node, as the end of a relationship that allows several models. */
  ref(key: Key<P>): Endpoint<L, 'ref'> {
    return endpoint(definitionOf(this)!, false, key);
  }

  /** A node to create, as the end of a new relationship. */
  new(values: NewValues<P>): Endpoint<L, 'new'> {
    return endpoint(definitionOf(this)!, true, values);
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
export type EntityOf<Model> = Model extends { readonly '~model': { readonly properties: infer P } } ? Values<P> : never;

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
