import type { NodePattern, RelationshipPattern } from '../ast/patterns.js';
import type { Query } from '../ast/clauses.js';
import type { StaticType } from './static-types.js';

/** A field of a model, under its declared name. */
export interface Getter {
  readonly name: string;
  readonly type: StaticType;
}

/** What a project's models say of one query. */
export interface Typing {
  /** The model to write in place of an element's labels. It gives the identifier, and imports it. */
  modelOf(
    element: NodePattern | RelationshipPattern,
  ): { identifier: string; nameOf(stored: string): string } | undefined;
  getterOf(variable: string, stored: string): Getter | undefined;
  /** The source of a parameter's `t.*` type. */
  typeOf(parameter: string): string;
}

/** Gives nothing for a query that does not fit the models. */
export type Typist = (query: Query) => Typing | undefined;
