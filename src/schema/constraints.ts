import { CONSTRAINT_TYPES } from '../ast/commands.js';
import { isTypeName } from '../ast/operators.js';
import { memberOf, refuse } from '../builder/node.js';
import { isRecord, readOptions, toList } from '../builder/options.js';
import { SchemaCommand } from '../builder/query/command.js';
import { definitionOf } from '../model/definition/definition.js';
import {
  COMMON_FIELDS,
  readCommandOptions,
  readCommon,
  readTarget,
  type AnyModel,
  type Common,
  type Covered,
  type Fields,
  type PropertyNames,
} from './definition.js';

/**
 * A constraint. On Neo4j, every type but `unique` needs Enterprise Edition. `unique` and `key` may cover several
 * properties. `propertyType` is such as `LIST<STRING NOT NULL>`, and by default that of the model's property.
 *
 * @example
 * ```ts
 * const oneEach: ConstraintDefinition = { type: 'unique', node: 'Person', properties: ['name'] };
 * ```
 */
export type ConstraintDefinition<Of extends string | AnyModel = string | AnyModel> = Common &
  Covered<Of> & { readonly properties: PropertyNames<Of> } & (
    | { readonly type: 'unique' | 'exists' | 'key' }
    | { readonly type: 'type'; readonly propertyType?: string | undefined }
  );

function readPropertyType({ propertyType, node, relationship, properties }: Fields): string {
  const declared = definitionOf(toList(node ?? relationship)[0])?.fields.get(toList(properties)[0] as string);
  const type = propertyType ?? declared?.spec.storage.cypherType;
  if (typeof type === 'string' && isTypeName(type.toUpperCase())) return type.toUpperCase();
  return refuse(type, '`propertyType`', 'a Cypher type, such as STRING or LIST<INTEGER NOT NULL>');
}

/**
 * `CREATE CONSTRAINT`, on nodes or on relationships.
 *
 * @example
 * ```ts
 * String(createConstraint({ name: 'person_name', type: 'unique', node: Person, properties: ['name'] }));
 * // CREATE CONSTRAINT person_name FOR (n:Person) REQUIRE n.name IS UNIQUE
 * ```
 */
export function createConstraint<const Of extends string | AnyModel>(
  definition: ConstraintDefinition<Of>,
): SchemaCommand {
  if (!isRecord(definition)) {
    refuse(definition, 'createConstraint', "a definition: { type: 'unique', node: 'Person', properties: ['name'] }");
  }
  const type = memberOf(definition.type, CONSTRAINT_TYPES, 'The type of a constraint');
  const what = `A constraint of type ${type}`;
  const fields = readOptions(definition, type === 'type' ? [...COMMON_FIELDS, 'propertyType'] : COMMON_FIELDS, what);
  const properties = type === 'unique' || type === 'key' ? 'several' : 'one';
  return new SchemaCommand({
    kind: 'CreateConstraint',
    type,
    ...readCommon(fields, 'createConstraint'),
    target: readTarget(fields, { labels: 'one', properties }, what),
    propertyType: type === 'type' ? readPropertyType(fields) : undefined,
    options: readCommandOptions(fields.options),
  });
}
