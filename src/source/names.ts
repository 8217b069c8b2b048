// What an expression that stands for a label, a type or a key is sure to hold.
import { nameIn, unwrapped, type JsNode } from './syntax.js';
import type { Variables } from './variables.js';

const MOST_STEPS = 10;
/** Such a variable more likely holds Cypher than one name. */
const HOLDS_CYPHER = /labels|types|escaped|quoted/i;

/** Whether it is passed on as it came. A call, or a text with signs in it, may have made Cypher of it, as backticks do. */
function isUnchanged(given: JsNode, variables: Variables, steps = 0): boolean {
  const node = unwrapped(given);
  const all = (...parts: unknown[]): boolean =>
    steps < MOST_STEPS && parts.every((part) => isUnchanged(part as JsNode, variables, steps + 1));
  switch (node.type) {
    case 'StringLiteral':
      return /^\p{ID_Continue}+$/u.test(node.value as string);
    case 'Identifier':
      return all(...variables.valuesOf(node.name as string));
    case 'MemberExpression':
    case 'OptionalMemberExpression':
      return node.computed === true || all(...variables.valuesOf(nameIn(node) ?? ''));
    case 'ArrayExpression':
      return all(...(node.elements as unknown[]).filter(Boolean));
    case 'ConditionalExpression':
      return all(node.consequent, node.alternate);
    case 'LogicalExpression':
      return all(node.left, node.right);
    default:
      return false;
  }
}

export function isOneName(node: JsNode, variables: Variables): boolean {
  return isUnchanged(node, variables) && !HOLDS_CYPHER.test(nameIn(node) ?? '');
}

export interface JoinedNames {
  readonly list: JsNode;
  readonly junction: 'LabelAnd' | 'LabelOr';
}

/** For `labels.join(':')` and `types.join('|')`. */
export function joinedNames(given: JsNode, variables: Variables): JoinedNames | undefined {
  const node = unwrapped(given);
  if (node.type !== 'CallExpression' || nameIn(node.callee) !== 'join') return undefined;
  const list = (node.callee as JsNode).object as JsNode | undefined;
  const [separator] = node.arguments as JsNode[];
  if (!list || separator?.type !== 'StringLiteral' || !isUnchanged(list, variables)) return undefined;
  const sign = (separator.value as string).replace(/[\s`]/g, '');
  if (sign === ':' || sign === '&') return { list, junction: 'LabelAnd' };
  return sign === '|' || sign === '|:' ? { list, junction: 'LabelOr' } : undefined;
}
