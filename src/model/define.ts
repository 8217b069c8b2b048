import type { Flatten, Intersect } from '../builder/expressions/types.js';
import type { Query } from '../builder/query/query.js';
import type { NodeType } from '../builder/scope/entity.js';
import type { StandardSchema, Verdict } from '../values/validator.js';
import { define, GROUP, readLabels, type GroupDefinition } from './definition/definition.js';
import { readEndpoints } from './definition/ends.js';
import { readProperties } from './definition/field.js';
import { checkName, type Naming } from './definition/naming.js';
import type { Members, Operation, Properties, Written } from './definition/types.js';
import { NodeModel } from './node-model.js';
import { RelationshipModel } from './relationship-model.js';
import type * as C from './call-types.js';
import type { IndexOption } from './definition/indexes.js';

// A result here spells out `Record<never, never>`: a user's declaration file could not name an alias for it.

/**
 * Labels and properties that several node models share, from `defineGroup`.
 *
 * @example
 * ```ts
 * const Named: Group<{ name: PropertyType<string> }, never> = defineGroup([], { name: t.string() });
 * ```
 */
export interface Group<P = unknown, L = string> extends C.Modelled<P, L, never, Record<never, never>> {
  /** @internal */
  readonly [GROUP]: GroupDefinition;
}

type Base = C.Modelled<unknown, string, unknown, unknown>;

/** One part of each model or group that is extended, as a union. */
type Inherited<E, Part extends keyof Base['~model']> =
  Members<E> extends infer Each ? (Each extends Base ? Each['~model'][Part] : never) : never;

/** `Own`, with that part of everything extended. */
type Merged<Own, E, Part extends 'properties' | 'scopes'> = [E] extends [never]
  ? Own
  : Flatten<Intersect<Inherited<E, Part>> & Own>;

/** A function's result may also be a message for each field at fault. */
type ModelValidator<P> =
  | StandardSchema
  | ((values: Written<P>, operation: Operation) => Verdict | { readonly [K in keyof P]?: string | undefined });

type ScopeDefinitions<P, Variable> = Record<
  string,
  C.FieldFilter<P> | ((entity: Variable, ...args: never[]) => C.Conditions<P>)
>;

/** The arguments that each scope takes. */
type ScopeArguments<S> = {
  [K in keyof S]: S[K] extends (entity: never, ...args: infer Args) => unknown ? Args : [];
} & {};

interface Hooks<P, Variable> {
  /** Changes or replaces a copy of the values, before defaults and validators. It can set read-only fields. */
  beforeWrite?(values: Written<P>, operation: Operation): Written<P> | void;
  /** Adds clauses that run after the write, in the same query. */
  afterWrite?(query: Query, entity: Variable, operation: Operation): Query<unknown>;
}

interface SharedOptions<P, Variable> {
  /** The stored names of the properties that have no `storedAs`. */
  readonly naming?: Naming;
  /** Rules on the values of a write as a whole. In an update, they see only the fields that change. */
  readonly validate?: ModelValidator<P> | readonly ModelValidator<P>[];
  readonly hooks?: Hooks<P, Variable>;
  /** Composite and full-text indexes, for `schemaOf`. One property's own is `.index()`. */
  readonly indexes?: readonly IndexOption<keyof P & string>[];
}

interface NodeOptions<P, L extends string, E, A, S> extends SharedOptions<P, C.NodeVariable<P, L>> {
  /** Models and groups whose labels and properties this one also has. */
  readonly extends?: E;
  /** A function that returns an object of `toMany` and `toOne` calls. */
  readonly associations?: A;
  /** Named filters: field values, or callbacks that take the variable and then arguments of their own. */
  readonly scopes?: S & ScopeDefinitions<P, C.NodeVariable<P, L>>;
}

interface RelationshipOptions<P, S> extends SharedOptions<P, C.RelationshipVariable<P>> {
  /** Named filters: field values, or callbacks that take the variable and then arguments of their own. */
  readonly scopes?: S & ScopeDefinitions<P, C.RelationshipVariable<P>>;
  /** It has no direction: its calls and associations treat (a, b) and (b, a) as one. Both ends take the same models. */
  readonly symmetric?: boolean | undefined;
}

type EndModels = NodeType | readonly NodeType[];

/** The union of an end's models. */
type EndOf<E> = E extends () => infer Later ? Members<Later> : E extends 'any' ? NodeType : Members<E>;

type GivenEnd = EndModels | (() => EndModels) | 'any';
type GivenPair = { readonly from: GivenEnd; readonly to: GivenEnd };

/** The models that the pairs allow after the model `Start`. */
type TargetsOf<Pair, Start> = Pair extends GivenPair
  ? [Start] extends [EndOf<Pair['from']>]
    ? EndOf<Pair['to']>
    : never
  : never;

/** Each model at the start of a pair, with the models that it may reach. */
type Starts<Pair extends GivenPair, Start = EndOf<Pair['from']>> = Start extends unknown
  ? Start & { readonly '~reaches': TargetsOf<Pair, Start> }
  : never;

/**
 * A model of the nodes that have these labels. It types patterns and rows, and gives the everyday queries.
 *
 * @example
 * ```ts
 * const Author = defineNode('Author', { name: t.string().key(), born: t.integer().optional() });
 * await db.one(Author.create({ name: 'Ann' })); // { name: 'Ann', born: null }
 * ```
 */
export function defineNode<
  const L extends string,
  P extends Properties = Record<never, never>,
  const E extends Base | readonly Base[] = never,
  // A function type here would make the compiler read the result now, and models could not refer to each other.
  A extends object = never,
  const S = Record<never, never>,
  const First extends string = L,
>(
  labels: L | readonly [First, ...L[]] | readonly L[],
  properties?: P,
  options?: NodeOptions<NoInfer<Merged<P, E, 'properties'>>, NoInfer<L | Inherited<E, 'labels'>>, E, A, S>,
): NodeModel<
  Merged<P, E, 'properties'>,
  L | Inherited<E, 'labels'>,
  A | Inherited<E, 'associations'>,
  Merged<ScopeArguments<S>, E, 'scopes'>
> &
  C.Naming<First, L | Inherited<E, 'labels'>> {
  return new NodeModel(define('node', readLabels(labels, 'defineNode'), properties ?? {}, options)) as never;
}

/**
 * A model of the relationships of one type. Each end is a node model, a list of them, `'any'`, or a function that
 * gives a model which is defined later. A list of `{ from, to }` allows only those pairs.
 *
 * @example
 * ```ts
 * const Reviewed = defineRelationship('REVIEWED', { from: Person, to: Movie }, { stars: t.integer() });
 * match(node(Person).out(rel('r', Reviewed), node(Movie))).return(({ r }) => ({ stars: r.stars }));
 * ```
 */
export function defineRelationship<
  const From extends GivenEnd = 'any',
  const To extends GivenEnd = 'any',
  P extends Properties = Record<never, never>,
  S = Record<never, never>,
  const Pair extends GivenPair = never,
>(
  type: string,
  endpoints?: { readonly from?: From; readonly to?: To } | readonly Pair[],
  properties?: P,
  options?: RelationshipOptions<NoInfer<P>, S>,
): RelationshipModel<
  P,
  [Pair] extends [never] ? EndOf<From> : Starts<Pair>,
  [Pair] extends [never] ? EndOf<To> : EndOf<Pair['to']>,
  ScopeArguments<S>
> {
  const definition = define(
    'relationship',
    [checkName(type, 'The type of defineRelationship')],
    properties ?? {},
    options,
  );
  return new RelationshipModel({ ...definition, ...readEndpoints(type, endpoints, definition.symmetric) });
}

/**
 * Labels, possibly none, and properties for node models to extend. A group has no queries of its own.
 *
 * @example
 * ```ts
 * const Audited = defineGroup('Audited', { createdAt: t.createdAt(), updatedAt: t.updatedAt() });
 * const Invoice = defineNode('Invoice', { number: t.integer().key() }, { extends: Audited });
 * ```
 */
export function defineGroup<const L extends string = never, P extends Properties = Record<never, never>>(
  labels: L | readonly L[],
  properties?: P,
): Group<P, L> {
  const group: GroupDefinition = { labels: readLabels(labels, 'defineGroup'), properties: { ...properties } };
  readProperties(properties ?? {}, group.labels[0] ?? 'a group', (name) => name);
  return { [GROUP]: group } as Group<P, L>;
}
