import type { Let, Paging, Projection, ProjectionItem, SortItem } from '../ast/clauses.js';
import type { Expression } from '../ast/expressions.js';
import { printExpression } from './nested.js';
import { keyword, printAll, type Printer } from './printer.js';

/** WHERE on a line of its own, or nothing. */
export function printWhere(condition: Expression | undefined, out: Printer): string {
  return condition ? out.newline + 'WHERE ' + printExpression(condition, out) : '';
}

function printItem({ expression, name }: ProjectionItem, out: Printer): string {
  const text = printExpression(expression, out);
  if (expression.kind === 'Variable') {
    if (expression.name === name) return text;
    if (out.isEntity(expression.name)) out.entities.push(name);
  } else if (text === name && out.clause?.kind === 'Return' && !out.aliased && !name.includes('\\')) {
    // The server names a column after its text, once it has decoded any \uXXXX.
    if (out.has('columnNames') || name.includes('`')) return text;
  }
  return text + out.alias(name);
}

function printSortItem({ expression, direction }: SortItem, out: Printer): string {
  const text = printExpression(expression, out);
  if (direction === 'DESC') return text + ' DESC';
  return direction ? text + ' ' + keyword(direction, ['ASC', 'DESC'], 'sort direction') : text;
}

/** Each part starts a new line. */
export function printPaging({ orderBy, skip, limit }: Paging, out: Printer): string {
  let text = orderBy?.length ? out.newline + 'ORDER BY ' + printAll(orderBy, printSortItem, out) : '';
  if (skip) text += out.newline + 'SKIP ' + printExpression(skip, out);
  if (limit) text += out.newline + 'LIMIT ' + printExpression(limit, out);
  return text;
}

export function printProjection(node: Projection, out: Printer): string {
  const { items, groupBy } = node;
  let text = node.kind === 'With' ? 'WITH ' : 'RETURN ';
  if (node.distinct) text += 'DISTINCT ';
  if (node.star) text += items.length ? '*, ' : '*';
  text += printAll(items, printItem, out);
  if (groupBy) {
    out.needs25('GROUP BY');
    text += `${out.newline}GROUP BY ${groupBy === 'ALL' ? groupBy : printAll(groupBy, printExpression, out) || '()'}`;
  }
  return text + printPaging(node, out) + printWhere(node.where, out);
}

export function printFilter(condition: Expression, out: Printer): string {
  if (out.version === 5) return 'WITH *' + printWhere(condition, out);
  out.needs25('FILTER');
  return 'FILTER ' + printExpression(condition, out);
}

export function printLet({ items }: Let, out: Printer): string {
  if (out.version === 5) return 'WITH *, ' + printAll(items, printItem, out);
  out.needs25('LET');
  return (
    'LET ' + printAll(items, (item) => `${out.variable(item.name)} = ${printExpression(item.expression, out)}`, out)
  );
}
