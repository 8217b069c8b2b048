// The rules on what a query writes, with `missing-property`.
import type { Create, Remove, SetItem } from '../ast/clauses.js';
import type { Expression } from '../ast/expressions.js';
import { isElement } from '../ast/guards.js';
import type { NodePattern, RelationshipPattern } from '../ast/patterns.js';
import { nameOf } from '../ast/declarations.js';
import { lookUp, withVariable } from '../ast/scope.js';
import { holds, walkTree, type AstNode } from '../ast/walk.js';
import { constantOf } from '../dialects/lowering/expressions.js';
import type { Context, Scope } from './context.js';
import { modelsFor } from './patterns.js';
import { meet, propertyOf } from './properties.js';
import type { Type } from './types.js';

function writeMap(target: Type, value: Expression, scope: Scope, context: Context): void {
  if (value.kind !== 'Map') {
    const type = context.typeOf(value, scope);
    if (type.kind === 'unknown' && type.slot) type.slot.isWhole = true;
    return;
  }
  for (const entry of value.entries) {
    const property = propertyOf({ ...target, nullable: false }, entry.key, entry, context);
    meet(property, context.typeOf(entry.value, scope), { how: 'written', value: entry.value, node: entry }, context);
  }
}

/** Checks the items of SET or REMOVE. A node that gains a label can be of that label's models from there on. */
export function writeItems(
  items: readonly (SetItem | Remove['items'][number])[],
  given: Scope,
  context: Context,
): Scope {
  let scope = given;
  for (const item of items) {
    if (item.kind !== 'LabelItem') continue;
    const type = context.typeOf(item.target, scope);
    const added = item.labels.map((label) => modelsFor(label, 'node', scope, context));
    if (item.target.kind !== 'Variable' || type.kind !== 'node') continue;
    const models =
      type.models && added.every((each) => each !== undefined)
        ? [...new Set([...type.models, ...added.flat()])]
        : undefined;
    scope = withVariable(scope, item.target.name, { ...type, models });
  }
  for (const item of items) {
    if (item.kind === 'SetProperties') writeMap(context.typeOf(item.target, scope), item.value, scope, context);
    else if (item.kind === 'SetProperty') {
      const [property, value] = [context.typeOf(item.target, scope), context.typeOf(item.value, scope)];
      meet(property, value, { how: 'written', value: item.value, node: item.target }, context);
    } else if (item.kind !== 'LabelItem') context.typeOf(item, scope);
  }
  return scope;
}

/** Whether a node of the tree may give this key to some entity. */
function maySet(node: AstNode, key: string): boolean {
  if (node.kind === 'SetProperty') return node.target.kind === 'Index' || node.target.key === key;
  if (node.kind === 'SetProperties')
    return node.value.kind !== 'Map' || node.value.entries.some((entry) => entry.key === key);
  return node.kind === 'Raw' || node.kind === 'CallProcedure';
}

function reportMissing(element: NodePattern | RelationshipPattern, context: Context): void {
  const { labels, properties, variable } = element;
  if (!labels || properties?.kind === 'Parameter') return;
  const names: string[] = [];
  walkTree(labels, (node) => void (node.kind === 'Label' && names.push(node.name)));
  const given = (properties?.entries ?? []).filter(({ value }) => constantOf(value) !== null).map(({ key }) => key);
  if (given.some((key) => context.isPlaceholder?.(key))) return;
  const { graph } = context;
  const models = (element.kind === 'NodePattern' ? graph.nodes : graph.relationships).filter((model) =>
    model.labels.every((label) => names.includes(label)),
  );
  const required = models.flatMap(({ fieldList }) => fieldList).filter((field) => field.required && !field.label);
  const isSetLater = (key: string): boolean => !!variable && holds(context.root, (node) => maySet(node, key));
  const missing = [...new Set(required.map(({ stored }) => stored))].filter(
    (key) => !given.includes(key) && !isSetLater(key) && !context.otherKeys?.includes(key),
  );
  if (missing.length === 0) return;
  const keys = missing.map((key) => `\`${key}\``).join(', ');
  context.problems.push({
    rule: 'missing-property',
    node: element,
    message: `This ${names.join(':')} is created without ${keys}, which its model requires.`,
  });
}

/** `scope` is the one before the clause. */
export function checkCreated({ patterns }: Create, scope: Scope, context: Context): void {
  for (const element of patterns.flatMap(({ elements }) => elements).filter(isElement)) {
    const name = nameOf(element.variable);
    if (name === undefined || !lookUp(scope, name)) reportMissing(element, context);
  }
}
