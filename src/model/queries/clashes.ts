import type { RowRules } from '../../builder/query/statement.js';
import type { Definition } from '../definition/definition.js';
import type { ModelField } from '../definition/field.js';

/** Neo4j writes ``property `a` = …``, and the embedded engine `property 'a'` or `properties (a, b)`. */
function isNamed({ stored }: ModelField, message: string): boolean {
  const listed = /properties \(([^)]*)\) with/.exec(message)?.[1]?.split(', ') ?? [];
  return (
    message.includes(`\`${stored}\` = `) || message.includes(`property '${stored}' with`) || listed.includes(stored)
  );
}

/** Finds the fields of these models that a database's message about a uniqueness constraint means. */
export function clashesAmong(models: readonly Definition[]): NonNullable<RowRules['clashesIn']> {
  return (message) => {
    if (!/already exists?\b|unique constraint/i.test(message)) return [];
    const words = new Set(message.split(/[\s`:,]+/));
    const model = models.find(({ labels }) =>
      labels.some((label) => words.has(label) || message.includes(`\`${label}\``)),
    );
    if (!model) return [];
    const unique = model.fieldList.filter(({ spec }) => spec.unique).map((field) => [field]);
    const candidates = model.key.length > 0 ? [model.key, ...unique] : unique;
    const named = candidates.find((fields) => fields.every((field) => isNamed(field, message)));
    // FalkorDB names no property.
    const only = candidates.length === 1 && !message.includes('propert') ? candidates[0] : undefined;
    return (named ?? only ?? []).map(({ name }) => ({ field: name, message: 'is already taken' }));
  };
}
