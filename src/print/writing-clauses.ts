import type { Delete, Foreach, LabelItem, Merge, MergeAction, Remove, SetItem } from '../ast/clauses.js';
import { ATOM_PRECEDENCE } from '../ast/operators.js';
import { printLabel } from './labels.js';
import { printExpression, printIndented } from './nested.js';
import { printPattern } from './patterns.js';
import { failKind, keyword, printAll, type Printer } from './printer.js';

function printLabelItem({ target, labels }: LabelItem, out: Printer): string {
  return printExpression(target, out, ATOM_PRECEDENCE) + printAll(labels, printLabel, out, '');
}

function printTarget(node: Remove['items'][number], out: Printer): string {
  if (node.kind === 'Index') out.needs('dynamicKeys', 'A dynamic key in SET or REMOVE');
  return node.kind === 'LabelItem' ? printLabelItem(node, out) : printExpression(node, out, ATOM_PRECEDENCE);
}

function printSetItem(node: SetItem, out: Printer): string {
  switch (node.kind) {
    case 'SetProperty':
      return printTarget(node.target, out) + ' = ' + printExpression(node.value, out);
    case 'SetProperties': {
      const { value } = node;
      const target = printExpression(node.target, out, ATOM_PRECEDENCE);
      const operator = keyword(node.operator, ['=', '+='], 'operator');
      const text = printExpression(value, out);
      // Cypher 25 no longer copies from a node or a relationship.
      const entity = out.version !== 5 && value.kind === 'Variable' && out.isEntity(value.name);
      return `${target} ${operator} ${entity ? `properties(${text})` : text}`;
    }
    case 'LabelItem':
      return printLabelItem(node, out);
    default:
      return failKind(node);
  }
}

export function printSet(items: readonly SetItem[], out: Printer): string {
  return 'SET ' + printAll(items, printSetItem, out);
}

export function printMergeAction({ on, items }: MergeAction, out: Printer): string {
  return `ON ${keyword(on, ['CREATE', 'MATCH'], 'merge action')} ${printSet(items, out)}`;
}

export function printMerge({ pattern, actions }: Merge, out: Printer): string {
  let text = 'MERGE ' + printPattern(pattern, out);
  for (const action of actions) text += out.newline + printMergeAction(action, out);
  return text;
}

export function printRemove({ items }: Remove, out: Printer): string {
  return 'REMOVE ' + printAll(items, printTarget, out);
}

export function printDelete({ mode, targets }: Delete, out: Printer): string {
  const text = mode ? keyword(mode, ['DETACH', 'NODETACH'], 'mode of DELETE') + ' DELETE ' : 'DELETE ';
  return text + printAll(targets, printExpression, out);
}

export function printForeach({ variable, list, body }: Foreach, out: Printer): string {
  const head = 'FOREACH (' + out.variable(variable) + ' IN ' + printExpression(list, out) + ' |';
  out.enter();
  const text = head + printIndented(body, out);
  out.depth--;
  return text + (out.newline === ' ' ? ')' : out.newline + ')');
}
