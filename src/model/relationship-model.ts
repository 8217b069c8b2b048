import type { Expr } from '../builder/expressions/expression.js';
import type { Empty, Flatten } from '../builder/expressions/types.js';
import { ENTITY, type Entity, type NodeType, type Reaching } from '../builder/scope/entity.js';
import type { NodeValue } from '../values/graph.js';
import { definitionOf, type Definition } from './definition/definition.js';
import type { Key, NewValues, Shown, Values } from './definition/types.js';
import { relationshipCall, type LinkCall } from './input/call.js';
import type { Endpoint, Side } from './input/endpoint.js';
import { scopesOf } from './input/filter.js';
import { createMany, createOne } from './queries/relationship-creation.js';
import { toQuery } from './to-query.js';
import type * as C from './call-types.js';
import * as plans from './queries/relationships.js';

/** The model of an end that has exactly one; otherwise `unknown`. */
type Sole<End, All = End> = End extends unknown ? ([All] extends [End] ? End : unknown) : never;

/** What `ref` and `new` give, for any of an end's models or for one that extends it. */
type Named<End, How extends 'ref' | 'new'> = End extends NodeType<unknown, infer L> ? Endpoint<L, How> : never;

/** A bare key will do where an end has one model. */
type BareKey<End> = Sole<End> extends C.Modelled<infer P, unknown, unknown, unknown> ? Key<P> : never;

/** An end as a callback receives it. */
type EndVariable<End> =
  Sole<End> extends C.Modelled<infer P, infer L extends string, infer A, unknown>
    ? C.NodeVariable<P, L, A>
    : Expr<NodeValue>;

/** An end as a row holds it. */
type EndValue<End> = Sole<End> extends C.Modelled<infer P, unknown, unknown, unknown> ? Shown<P> : NodeValue;

/** The two ends as a call takes them. With pairs of ends, there is one form for each `Start`. */
type Ends<From, To, How extends 'ref' | 'new' = 'ref' | 'new', Start = From> = [From] extends [Reaching<unknown>]
  ? Start extends Reaching<infer Own>
    ? { readonly from: Named<Start, How> | BareKey<From>; readonly to: Named<Own, How> | BareKey<To> }
    : never
  : { readonly from: Named<From, How> | BareKey<From>; readonly to: Named<To, How> | BareKey<To> };

type Variables<P, From, To> = [relationship: C.RelationshipVariable<P>, from: EndVariable<From>, to: EndVariable<To>];

/** The relationships between two nodes. `where` tells parallel ones apart. */
type Pair<P, From, To> = Ends<From, To, 'ref'> & { readonly where?: C.Where<P, Variables<P, From, To>> };

type Filter<P, From, To> = Partial<Pair<P, From, To>>;

type Link<P, From, To> = Ends<From, To> &
  (Empty extends NewValues<P> ? { readonly properties?: NewValues<P> } : { readonly properties: NewValues<P> });

/** The properties may be left out when none is required. */
type Arguments<P, Options> =
  Empty extends NewValues<P>
    ? [properties?: NewValues<P>, options?: Options]
    : [properties: NewValues<P>, options?: Options];

type IncludedEnds = { readonly [S in Side]?: boolean };

interface IncludeOption<I> {
  /** Adds either end to the row. */
  readonly include?: I;
}

interface UpsertOptions<P, I> extends IncludeOption<I> {
  /** The properties that, with the two ends, identify the relationship. By default, its key unless that has a default. */
  readonly by?: C.By<keyof P>;
}

/** The properties, and the ends that the include `I` asks for. */
type Row<P, From, To, I, F = undefined> = Flatten<
  C.Selected<P, F> & {
    -readonly [S in keyof I as I[S] extends false | undefined ? never : S]:
      EndValue<S extends 'from' ? From : To> | (false extends I[S] ? undefined : never);
  }
>;

type Update<P> = C.Update<P, C.RelationshipVariable<P>>;

function callOf(model: unknown, method: string): LinkCall {
  return relationshipCall(definitionOf(model)!, method);
}

/**
 * A kind of relationship, from `defineRelationship`. Each call returns an ordinary query whose rows hold the
 * relationship's properties. An executor fails a write whose endpoint is missing, with `MISSING_ENDPOINT`.
 *
 * @example
 * ```ts
 * await db.run(Person.create({ name: 'Ann' }));
 * await db.one(ActedIn.create({ from: { name: 'Ann' }, to: Movie.new({ title: 'Heat' }) }, { roles: ['Eady'] }));
 * ```
 */
export class RelationshipModel<P = Empty, From = NodeType, To = NodeType, S = unknown> {
  readonly [ENTITY]: Entity;
  /** Never set: they carry the types. */
  declare readonly '~relationship': { readonly properties: Values<P>; readonly from: From; readonly to: To };
  declare readonly '~model': { readonly properties: P };
  /** The named filters: `where: ActedIn.scopes.leading()`. */
  readonly scopes: C.Scopes<S, P>;

  /** @internal */
  constructor(definition: Definition) {
    this[ENTITY] = definition;
    this.scopes = scopesOf(definition);
  }

  /** Creates a relationship, also when the two nodes already have one. */
  create<const I extends IncludedEnds = Empty>(
    ends: Ends<From, To>,
    ...rest: Arguments<P, IncludeOption<I>>
  ): C.Rows<Row<P, From, To, I>> {
    return toQuery(createOne(callOf(this, 'create'), 'create', ends, rest[0], rest[1]));
  }

  /** Creates a relationship unless there is one, which is left as it is. */
  createUnique<const I extends IncludedEnds = Empty>(
    ends: Ends<From, To>,
    ...rest: Arguments<P, UpsertOptions<P, I>>
  ): C.Rows<Row<P, From, To, I>> {
    return toQuery(createOne(callOf(this, 'createUnique'), 'createUnique', ends, rest[0], rest[1]));
  }

  /** Creates a relationship, or sets the given properties of the one that there is. */
  upsert<const I extends IncludedEnds = Empty>(
    ends: Ends<From, To>,
    ...rest: Arguments<P, UpsertOptions<P, I>>
  ): C.Rows<Row<P, From, To, I>> {
    return toQuery(createOne(callOf(this, 'upsert'), 'upsert', ends, rest[0], rest[1]));
  }

  /** Creates a relationship for each `{ from, to, properties }`. All rows must give an end in the same way. */
  createMany<const I extends IncludedEnds = Empty, R extends C.Returning = 'entities'>(
    rows: Iterable<Link<P, From, To>>,
    options?: IncludeOption<I> & { readonly returning?: R },
  ): C.BulkRows<Row<P, From, To, I>, R> {
    return toQuery(createMany(callOf(this, 'createMany'), 'create', rows, options)) as never;
  }

  /** Upserts each `{ from, to, properties }`, in order. */
  upsertMany<const I extends IncludedEnds = Empty, R extends C.Returning = 'entities'>(
    rows: Iterable<Link<P, From, To>>,
    options?: UpsertOptions<P, I> & { readonly returning?: R },
  ): C.BulkRows<Row<P, From, To, I>, R> {
    return toQuery(createMany(callOf(this, 'upsertMany'), 'upsert', rows, options)) as never;
  }

  /** The relationships between two nodes. */
  find<const I extends IncludedEnds = Empty, const F extends C.Fields<P> = undefined>(
    ends: Pair<P, From, To>,
    options?: IncludeOption<I> & C.Selecting<F>,
  ): C.Rows<Row<P, From, To, I, F>> {
    return toQuery(plans.find(callOf(this, 'find'), ends, options));
  }

  /** The relationships that have the given ends, if any, and pass a filter. */
  findMany<const I extends IncludedEnds = Empty, const F extends C.Fields<P> = undefined>(
    options?: Partial<Ends<From, To, 'ref'>> &
      C.Search<P, Variables<P, From, To>> &
      C.Paging &
      C.Cursor<P> &
      C.Selecting<F> &
      IncludeOption<I>,
  ): C.Rows<Row<P, From, To, I, F>> {
    return toQuery(plans.findMany(callOf(this, 'findMany'), options));
  }

  /** The one row `{ count }`. */
  count(filter?: Filter<P, From, To>): C.Rows<C.CountRow> {
    return toQuery(plans.count(callOf(this, 'count'), filter));
  }

  /** Changes the relationships between two nodes. Where both exist and have none, it gives no row. */
  update(ends: Pair<P, From, To>, changes: Update<P>): C.Rows<Shown<P>> {
    return toQuery(plans.update(callOf(this, 'update'), ends, 'pair', changes));
  }

  /** Changes the relationships that have an end or pass a filter. With neither, it throws. */
  updateMany(filter: Filter<P, From, To>, changes: Update<P>): C.Rows<Shown<P>> {
    return toQuery(plans.update(callOf(this, 'updateMany'), filter, 'some', changes));
  }

  /** Changes every relationship of the model. */
  updateAll(changes: Update<P>): C.Rows<Shown<P>> {
    return toQuery(plans.update(callOf(this, 'updateAll'), undefined, 'all', changes));
  }

  /** Deletes the relationships between two nodes. The rows are as they were. */
  delete(ends: Pair<P, From, To>): C.Rows<Shown<P>> {
    return toQuery(plans.remove(callOf(this, 'delete'), ends, 'pair'));
  }

  /** Deletes the relationships that have an end or pass a filter. With neither, it throws. */
  deleteMany(filter: Filter<P, From, To>): C.Rows<Shown<P>> {
    return toQuery(plans.remove(callOf(this, 'deleteMany'), filter, 'some'));
  }

  /** Deletes every relationship of the model. */
  deleteAll(): C.Rows<Shown<P>> {
    return toQuery(plans.remove(callOf(this, 'deleteAll'), undefined, 'all'));
  }
}
