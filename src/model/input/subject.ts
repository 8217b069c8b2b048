import { property } from '../../ast/constructors.js';
import type { Expression, Reference, Variable } from '../../ast/expressions.js';
import { handle } from '../../builder/expressions/expression.js';
import { shapeOfEntity } from '../../builder/scope/entity.js';
import type { Definition } from '../definition/definition.js';
import type { ModelField } from '../definition/field.js';

/** A variable of a model's query, with the model that it is bound to. */
export interface Subject<V extends Reference = Variable> {
  readonly definition: Definition;
  readonly variable: V;
}

/** The variable as a user's callback receives it. */
export function handleOf(variable: Reference, definition: Definition | undefined): unknown {
  return handle(variable, definition && shapeOfEntity(definition));
}

export function readField(variable: Reference, field: ModelField): Expression {
  return field.label?.read(variable) ?? property(variable, field.stored);
}

export function listFields({ fields }: Definition): string {
  return [...fields.keys()].join(', ') || 'none';
}
