import { property } from '../../ast/constructors.js';
import type { Expression, Variable } from '../../ast/expressions.js';
import { handle } from '../../builder/expressions/expression.js';
import { shapeOfEntity } from '../../builder/scope/entity.js';
import type { Definition } from '../definition/definition.js';
import type { ModelField } from '../definition/field.js';

/** A variable of a model's query, with the model that it is bound to. */
export interface Subject {
  readonly definition: Definition;
  readonly variable: Variable;
}

/** The variable as a user's callback receives it. */
export function handleOf(variable: Variable, definition: Definition | undefined): unknown {
  return handle(variable, definition && shapeOfEntity(definition));
}

export function readField(variable: Variable, field: ModelField): Expression {
  return field.label?.read(variable) ?? property(variable, field.stored);
}

export function listFields({ fields }: Definition): string {
  return [...fields.keys()].join(', ') || 'none';
}
