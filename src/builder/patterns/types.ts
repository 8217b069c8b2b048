import type { NodeValue, PathValue, RelationshipValue } from '../../values/graph.js';
import type { Handle } from '../expressions/expression.js';
import type { Bare, Condition, Described, Empty, Operand, Typed } from '../expressions/types.js';
import type { NodeType, Reaching, RelationshipType } from '../scope/entity.js';
import type { Labels } from './labels.js';

/** One variable, or none when its name is null. */
export type Named<Name, Value> = [Name] extends [string] ? { [K in Name]: Value } : Empty;

/** Variables' value types as the variables that a callback receives. */
export type Handles<Values, Null = never> = [Values] extends [unknown]
  ? { readonly [K in keyof Values]: Handle<Values[K] | Null> }
  : never;

/** Under a quantifier or `*`, each variable is a list. */
export type Lists<Values> = [Values] extends [unknown] ? { [K in keyof Values]: Values[K][] } : never;

export type InlineCondition<Values> = Condition | ((variables: Handles<Values>) => Condition | readonly Condition[]);

/** A pattern's properties without a model: an object, or for CREATE a parameter. */
export type Properties = object;

/** A pattern's properties under a model. Null and undefined suit only CREATE. */
export type PropertiesFor<P> = { readonly [K in keyof P]?: Operand<P[K]> | undefined };

/** The labels of the model that a node variable is bound to; nothing without a model. */
export type LabelsIn<V> = [V] extends [never] ? never : NonNullable<V> extends NodeValue<unknown, infer L> ? L : never;

/** What `rel()` gives, as the steps of a path see it. */
export interface AnyRelationship<Values = unknown, From = unknown, To = unknown> {
  readonly '~rel': { readonly values: Values; readonly from: From; readonly to: To };
}

/** What can stand between two nodes. */
export type Link = AnyRelationship | Exclude<Labels, NodeType> | null;

export type DeclaredBy<R> = R extends AnyRelationship<infer Values> ? Values : Empty;

/** The models that a relationship can start at. */
export type FromOf<R> = R extends AnyRelationship<unknown, infer From> | RelationshipType<unknown, infer From, unknown>
  ? From
  : R extends readonly (infer Each)[]
    ? FromOf<Each>
    : NodeType;

/** The models that a relationship can end at. */
export type ToOf<R> = R extends
  AnyRelationship<unknown, unknown, infer To> | RelationshipType<unknown, unknown, infer To>
  ? To
  : R extends readonly (infer Each)[]
    ? ToOf<Each>
    : NodeType;

/** Whether a node with these labels can be of one of the models: as its child, or as its parent. One without a model always can. */
type Fits<L, Models> = [L] extends [never]
  ? true
  : Models extends NodeType<unknown, infer Needed>
    ? [Needed] extends [L]
      ? true
      : [L] extends [Needed]
        ? true
        : false
    : true;

/** Whether a relationship from `From` to `To` can run from a node with labels `A` to one with labels `B`. */
export type Joins<A, B, From, To> = From extends unknown
  ? true extends Fits<A, From>
    ? Fits<B, From extends Reaching<infer Own> ? Own : To>
    : false
  : never;

/** An end of a path of at least `Min` relationships. With none it may be any node, and with several it may end another pair. */
export type EndAfter<Min, Models> = 0 extends Min
  ? NodeType
  : Models extends NodeType<unknown, infer L>
    ? NodeType<unknown, L>
    : NodeType;

/** A model's first label. */
type NameOf<Model> = '~name' extends keyof Model
  ? NonNullable<Model['~name' & keyof Model]> & string
  : Model extends NodeType<unknown, infer L>
    ? [L] extends [never]
      ? 'any'
      : L
    : 'any';

type EachName<Models> = Models extends unknown ? NameOf<Models> : never;

type Pairs<From, To> = From extends unknown
  ? `${NameOf<From>}->${EachName<From extends Reaching<infer Own> ? Own : To>}`
  : never;

/** The pattern that a step goes on from. A step reads its end from `this`, so that `Pattern` stays covariant. */
export interface EndingAt<End> {
  readonly '~pattern': { readonly end: End };
}

/** The next pattern, or in its place the ends that the relationship `R` allows. */
export type Endpoints<Passed, R, Next> = true extends Passed
  ? Next
  : '(Wrong ends or direction) It joins only:' | Pairs<FromOf<R>, ToOf<R>>;

export type BoundNode<V> = Typed<V> & NoInfer<unknown extends V ? unknown : Typed<NodeValue<unknown> | null>>;

export type BoundRelationship = Typed<RelationshipValue<unknown> | readonly RelationshipValue<unknown>[] | null>;

/** The labels at an end of a pattern; nothing when a bare `Pattern` type hides them. */
export type Known<L> = unknown extends L ? never : L;

/** Labels that hold no model. */
export type PlainLabels = Exclude<Labels, NodeType | RelationshipType<unknown, unknown, unknown>> | null;

/** The second argument of `node` and `rel`, after a model with the properties `Own`, a variable that holds `V`, or a name. */
export type Second<Own, V, Model> = [Own] extends [never]
  ? [V] extends [never]
    ? Model | PlainLabels
    : Labels | null
  : PropertiesFor<NoInfer<Own>>;

/** The third argument, after a model with the properties `P`. */
export type PropertiesAfter<P, V> = [V] extends [never]
  ? [P] extends [never]
    ? Properties
    : PropertiesFor<NoInfer<P>>
  : Properties;

/** The node of a model, or of none. */
export type NodeFor<P, L extends string> = [P] extends [never] ? NodeValue : NodeValue<P, L>;

/** What gives a variable a model where `node` infers none: `labelOr` of models, or a model after a bound variable. */
export type Narrower<V, As> = { readonly '~anyOf': As } | ([V] extends [never] ? never : As & NodeType);

/** The variable that `node` declares, or the bound one that it narrows. */
export type NodeValues<Name, Bound, P, L extends string, As> = [As] extends [never]
  ? Named<Name, NodeFor<P, L>>
  : As[] extends NodeType[]
    ? Named<[Bound] extends [never] ? Name : string extends Bound ? null : Bound, Described<As>>
    : Named<Name, NodeValue>;

// A pattern's fourth type is the union of what its elements are, from which `nodes` and `relationships` type a path.

/** A node with no model. */
export type Plain = 'node';
/** Some relationship has a variable length, so the ends of the relationships' models are on the path too. */
export type Repeated = 'repeated';

export type NodePart<P, L extends string, As> = [P] extends [never]
  ? [As] extends [never]
    ? Plain
    : As extends NodeType
      ? Described<As>
      : Plain
  : NodeValue<P, L>;

/** A relationship with its model's ends. */
export type LinkPart<P, Ends> = Bare<{ readonly link: P; readonly ends: Ends }>;

export type PartsOfLink<R> = R extends { readonly '~rel': { readonly parts: infer Parts } }
  ? Parts
  : R extends RelationshipType<infer P, infer From, infer To>
    ? LinkPart<P, From | To>
    : R extends readonly (infer Each)[]
      ? PartsOfLink<Each>
      : 'relationship';

type EndNodes<Ends> = Ends extends NodeType<infer P, infer L> ? (unknown extends P ? Plain : NodeValue<P, L>) : Plain;
type InnerNodes<Parts> =
  Parts extends LinkPart<unknown, infer Ends> ? EndNodes<Ends> : Parts extends 'relationship' ? Plain : never;
type AllNodes<Parts> =
  Extract<Parts, NodeValue<unknown> | Plain> | (Repeated extends Parts ? InnerNodes<Parts> : never);

export type NodesIn<Parts> = unknown extends Parts
  ? NodeValue
  : Plain extends AllNodes<Parts>
    ? NodeValue
    : AllNodes<Parts>;

export type RelationshipsIn<Parts> = 'relationship' extends Parts
  ? RelationshipValue
  : Parts extends LinkPart<infer P, unknown>
    ? RelationshipValue<P>
    : never;

/** A path, which carries its parts only if some have models. */
export type PathOf<Parts> = unknown extends Parts
  ? PathValue
  : [Parts] extends [string]
    ? PathValue
    : PathValue & { readonly '~parts'?: [Parts] };

export type PartsOfPath<A> =
  A extends Typed<infer Path>
    ? '~parts' extends keyof NonNullable<Path>
      ? NonNullable<Path> extends { readonly '~parts'?: [infer Parts] }
        ? Parts
        : unknown
      : unknown
    : unknown;
