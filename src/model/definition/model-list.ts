import { refuse } from '../../builder/node.js';
import type { NodeType, RelationshipType } from '../../builder/scope/entity.js';
import { definitionOf, type Definition } from './definition.js';

type Model = NodeType | RelationshipType<unknown, unknown, unknown>;

/** One model, a list of them, or an object such as a module's exports, where what is no model is passed over. */
export type Models = Model | Iterable<Model> | Readonly<Record<string, unknown>>;

/** Marks what `defineAssociations` returns. */
export const ASSOCIATED: unique symbol = Symbol.for('cypherloom.associated');

/** The models that one export of a module stands for. */
export function modelsIn(value: unknown): Definition[] {
  const values: unknown[] = value instanceof Object && ASSOCIATED in value ? Object.values(value) : [value];
  return values.flatMap((each) => definitionOf(each) ?? []);
}

export function definitionsIn(models: unknown, place: string): Definition[] {
  const wrong = (value: unknown): never => refuse(value, place, 'models, in a list or an object');
  if (typeof models !== 'object' || !models) return wrong(models);
  const single = definitionOf(models);
  if (single) return [single];
  if (Symbol.iterator in models)
    return Array.from(models as Iterable<unknown>, (model) => definitionOf(model) ?? wrong(model));
  return Object.values(models).flatMap(modelsIn);
}
