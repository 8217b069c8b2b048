import type { NodeValue, RelationshipValue } from '../../values/graph.js';
import type { Handle } from '../expressions/expression.js';
import type { Condition, Empty, Operand, Typed } from '../expressions/types.js';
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

/** Nothing if the check passed; otherwise a type that no argument has, whose key is the compiler's message. */
export type Endpoints<Passed> = true extends Passed
  ? unknown
  : { 'This relationship does not join these models in this direction': never };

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
