import { lengthOf, keyOf, type Name } from '../ast/bindings.js';
import type { Paging, Projection, ProjectionItem } from '../ast/clauses.js';
import type { Expression } from '../ast/expressions.js';
import { isAggregate } from '../ast/functions.js';
import { advance, lookUp, withVariable } from '../ast/scope.js';
import { walkTree } from '../ast/walk.js';
import { checkNode, checkNodes } from './expressions.js';
import { refuse, type Kind, type Place, type Position } from './place.js';
import { find, isOwn, losing, open, put, quote } from './variables.js';

export function kindOf(expression: Expression, at: Position): Kind {
  switch (expression.kind) {
    case 'Variable':
      return find(at, expression.name) ?? 'unknown';
    case 'Literal':
      return expression.value === null ? 'unknown' : Array.isArray(expression.value) ? 'list' : 'value';
    case 'List':
      return 'list';
    case 'Map':
      return 'value';
    default:
      return 'unknown';
  }
}

/** Checks WITH or RETURN, and gives the position after it. */
export function checkProjection(clause: Projection, at: Position, depth: number): Position {
  const { place, scope: before } = at;
  const { kind, star, groupBy } = clause;
  if (star && kind === 'Return' && !before.latest && !before.open && !place.outer) {
    refuse(place, 'INCOMPLETE_QUERY', 'There is no variable for `*`', 'name a variable earlier, or list the columns');
  }
  // ORDER BY and WHERE see the columns, and the earlier variables too.
  const seen: Position = { place, scope: before, grouping: at.grouping, loss: at.loss };
  let aggregates = false;
  for (const item of clause.items) {
    const { expression } = item;
    place.aggregate = undefined;
    checkNode(expression, at, depth, true);
    if (place.aggregate) {
      aggregates = true;
      if (place.aggregate !== expression && !star && !groupBy) checkGroupingKeys(expression, clause, at);
    }
    const name = columnName(item, clause, place);
    if (lengthOf(lookUp(seen.scope, name)) > lengthOf(before.latest)) {
      refuse(place, 'DUPLICATE_COLUMN', `Column ${quote(name)} appears twice`, 'rename or remove one');
    }
    put(seen, name, kindOf(expression, at));
  }
  const { raw } = place;
  const groups = aggregates || clause.distinct;
  if (raw) open(seen);
  if (groups && !star && !groupBy) seen.grouping = { clause, before, mentions: new Set() };
  if (typeof groupBy === 'object') checkNodes(groupBy, seen, depth);
  const mayAggregate = groups || raw || !!groupBy;
  checkPaging(clause, seen, depth, mayAggregate);
  checkNode(clause.where, seen, depth, mayAggregate);
  // Nothing reads the columns of a whole query.
  if (!place.outer && place.index === place.clauses.length - 1) return at;

  const after = advance(before, clause, (scope, _, item) => {
    const name = columnName(item as ProjectionItem, clause, place);
    return withVariable(scope, name, lookUp(seen.scope, name)!.value);
  });
  const next = star ? { ...at, scope: after } : losing(at, after);
  if (raw) open(next);
  return next;
}

/** Only a column that no later clause reads can go by its text. The server names a map projection after its subject. */
function columnName({ expression, name, unaliased }: ProjectionItem, { kind }: Projection, place: Place): Name {
  if (!unaliased) return name;
  if (kind === 'Return' && place.role !== 'CALL' && place.clauses[place.index + 1]?.kind !== 'Next') return name;
  if (expression.kind === 'MapProjection') return keyOf(expression.subject);
  refuse(place, 'MISSING_ALIAS', 'An expression has no name', 'add AS and a name');
}

/** Beside an aggregate, an item may read only what the rows are grouped by: `n.a + count(*)` needs a column `n` or `n.a`. */
function checkGroupingKeys(item: Expression, { items }: Projection, at: Position): void {
  walkTree(item, (node) => {
    const subject = node.kind === 'Property' ? node.subject : node;
    if (subject.kind !== 'Variable') {
      // A function with a namespace may be an aggregate; and these others declare variables of their own.
      if (node.kind === 'FunctionCall') return !isAggregate(node.name) && !node.name.includes('.');
      return !('variable' in node || 'pattern' in node || 'body' in node || node.kind === 'Raw');
    }
    const isKey = ({ expression: key }: ProjectionItem): boolean => {
      const whole = key.kind === 'Property' && node.kind === 'Property' && key.key === node.key ? key.subject : key;
      return whole.kind === 'Variable' && whole.name === subject.name;
    };
    if (isOwn(at, subject.name) && !lookUp(at.scope.imports, subject.name) && !items.some(isKey)) {
      const problem = `Variable ${quote(subject.name)} shares a column with an aggregate`;
      refuse(
        at.place,
        'MISPLACED_AGGREGATE',
        problem,
        'give it a column of its own too, or aggregate in an earlier WITH',
      );
    }
    return false;
  });
}

export function checkPaging({ orderBy, skip, limit }: Paging, at: Position, depth: number, aggregates?: boolean): void {
  if (orderBy) for (const key of orderBy) checkNode(key.expression, at, depth, aggregates);
  if (skip) checkCount('SKIP', skip, at, depth);
  if (limit) checkCount('LIMIT', limit, at, depth);
}

function checkCount(keyword: string, count: Expression, at: Position, depth: number): void {
  if (count.kind !== 'Literal' && count.kind !== 'Parameter') return checkNode(count, at, depth);
  const value = count.value as bigint | { __isInteger__?: boolean; high: number } | null | undefined;
  if (value === undefined || (typeof value === 'bigint' ? value >= 0 : value?.__isInteger__ && value.high >= 0)) return;
  refuse(at.place, 'INVALID_PAGING', `${keyword} has a wrong value`, 'pass a whole number, 0 or more');
}
