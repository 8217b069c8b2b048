// Neo4j stores a list only if its items have one type. The other engines store any.
import type { Query } from '../../ast/clauses.js';
import type { Expression } from '../../ast/expressions.js';
import type { Pattern } from '../../ast/patterns.js';
import { isWrite } from '../../ast/traits.js';
import { holds, transformTree, type AstNode } from '../../ast/walk.js';
import { fail } from '../../errors.js';
import { VALUE_ERRORS, type Basics } from './basics.js';
import { constantOf } from './expressions.js';
import { mayBe } from './known-types.js';
import { cypher, local } from './templates.js';

const typeOf = (item: unknown): string => (typeof item === 'bigint' ? 'number' : typeof item);

function isMixed(value: unknown): boolean {
  return Array.isArray(value) && value.some((item) => item === null || typeOf(item) !== typeOf(value[0]));
}

function holdsMixed(value: unknown): boolean {
  if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) return false;
  return isMixed(value) || Object.values(value).some(holdsMixed);
}

function mayMix(node: AstNode): boolean {
  if (node.kind === 'Parameter' || node.kind === 'Literal') return holdsMixed(node.value);
  if (node.kind !== 'List') return false;
  const constants = node.items.map(constantOf);
  return isMixed(constants) || (constants.length > 1 && constants.includes(undefined));
}

/** Whether the query writes, and has a list that may be mixed. Other queries are spared the check on each value. */
export function mayStoreMixedList(query: Query): boolean {
  return holds(query, ({ kind }) => isWrite(kind)) && holds(query, mayMix);
}

/** The query, which now fails before SET or CREATE stores a mixed list. */
export function withStoredListsChecked(query: Query, { apply, failing, isList, isString, isNumber }: Basics): Query {
  const [item, key] = [local(), local()];
  const mixes = (value: Expression): Expression => {
    const list = cypher`CASE WHEN ${isList(value)} THEN ${value} ELSE [] END`;
    const first = cypher`${value}[0]`;
    const rank = (each: Expression): Expression =>
      cypher`CASE WHEN ${isString(each)} THEN 1 WHEN ${isNumber(each)} THEN 2 ELSE 3 END`;
    return cypher`any(${item} IN ${list} WHERE ${item} IS NULL OR ${rank(item)} <> ${rank(first)})`;
  };
  const checked = (value: Expression): Expression =>
    (mayBe(value, 'list') && apply([value], (x) => failing(mixes(x), 'mixed list', x))) || value;
  const checkedMap = (map: Expression): Expression => {
    if (map.kind === 'Map')
      return { ...map, entries: map.entries.map((entry) => ({ ...entry, value: checked(entry.value) })) };
    const constant = constantOf(map);
    if (holdsMixed(constant)) fail('DATABASE_ERROR', VALUE_ERRORS['mixed list']);
    if (constant !== undefined || map.kind === 'Parameter') return map;
    const anyMixes = (x: Expression): Expression =>
      cypher`any(${key} IN keys(${x}) WHERE ${mixes(cypher`${x}[${key}]`)})`;
    return apply([map], (x) => failing(anyMixes(x), 'mixed list', x)) ?? map;
  };
  const checkedPattern = (pattern: Pattern): Pattern => ({
    ...pattern,
    elements: pattern.elements.map((element) =>
      element.kind === 'ParenthesizedPath' || !element.properties
        ? element
        : { ...element, properties: checkedMap(element.properties) as typeof element.properties },
    ),
  });
  return transformTree(query, (node) => {
    if (node.kind === 'SetProperty') return { ...node, value: checked(node.value) };
    if (node.kind === 'SetProperties') return { ...node, value: checkedMap(node.value) };
    return node.kind === 'Create' ? { ...node, patterns: node.patterns.map(checkedPattern) } : undefined;
  }) as Query;
}
