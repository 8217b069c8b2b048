import type { Paging, Projection, ProjectionItem } from '../ast/clauses.js';
import type { Expression } from '../ast/expressions.js';
import { isAggregate } from '../ast/functions.js';
import { drops } from '../ast/scope.js';
import { walkTree } from '../ast/walk.js';
import { checkNode, checkNodes } from './expressions.js';
import { refuse, type Place } from './place.js';
import { find, nameOf, newScope, quote, use, type Kind, type Name, type Scope } from './scope.js';

export function kindOf(expression: Expression, scope: Scope): Kind {
  switch (expression.kind) {
    case 'Variable':
      return find(scope, expression.name) ?? 'unknown';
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

/** Checks WITH or RETURN, and gives the scope after it. */
export function checkProjection(clause: Projection, before: Scope, depth: number): Scope {
  const { place } = before;
  const after = newScope(place, before, before.constants);
  let aggregates = false;
  if (clause.star && clause.kind === 'Return' && !before.names.size && !before.parent && !before.open) {
    refuse(place, 'INCOMPLETE_QUERY', 'There is no variable for `*`', 'name a variable earlier, or list the columns');
  }
  for (const item of clause.items) {
    const { expression } = item;
    let kind: Kind;
    if (expression.kind === 'Variable') kind = use(before, expression.name);
    else {
      place.aggregate = undefined;
      checkNode(expression, before, depth, true);
      if (place.aggregate) {
        aggregates = true;
        if (place.aggregate !== expression && !clause.star && !clause.groupBy)
          checkGroupingKeys(expression, clause, before);
      }
      kind = kindOf(expression, before);
    }
    const name = item.unaliased ? impliedName(item, clause, place) : item.name;
    if (after.names.size === after.names.set(name, kind).size) {
      refuse(place, 'DUPLICATE_COLUMN', `Column ${quote(name)} appears twice`, 'rename or remove one');
    }
  }
  const { raw } = place;
  after.open = raw;
  if (!clause.star) {
    after.replaced = before;
    if ((aggregates || clause.distinct) && !clause.groupBy) after.grouping = clause;
  }
  if (typeof clause.groupBy === 'object') checkNodes(clause.groupBy, after, depth);
  const mayAggregate = aggregates || clause.distinct || raw || !!clause.groupBy;
  checkPaging(clause, after, depth, mayAggregate);
  checkNode(clause.where, after, depth, mayAggregate);
  // The scope after a RETURN stands for its columns.
  if (clause.kind === 'With' ? !drops(clause) : clause.star) {
    for (const [name, kind] of after.names) before.names.set(name, kind);
    before.open ||= raw;
    return before;
  }
  after.grouping = undefined;
  after.parent = before.constants;
  return after;
}

/** Only a column that no later clause reads can go by its text. The server names a map projection after its subject. */
function impliedName({ expression, name }: ProjectionItem, { kind }: Projection, place: Place): Name {
  if (kind === 'Return' && place.role !== 'CALL' && place.clauses[place.index + 1]?.kind !== 'Next') return name;
  if (expression.kind === 'MapProjection') return nameOf(expression.subject);
  refuse(place, 'MISSING_ALIAS', 'An expression has no name', 'add AS and a name');
}

/** Beside an aggregate, an item may read only what the rows are grouped by: `n.a + count(*)` needs a column `n` or `n.a`. */
function checkGroupingKeys(item: Expression, { items }: Projection, scope: Scope): void {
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
    if (scope.names.has(subject.name) && !find(scope.constants, subject.name) && !items.some(isKey)) {
      const problem = `Variable ${quote(subject.name)} shares a column with an aggregate`;
      refuse(
        scope.place,
        'MISPLACED_AGGREGATE',
        problem,
        'give it a column of its own too, or aggregate in an earlier WITH',
      );
    }
    return false;
  });
}

export function checkPaging({ orderBy, skip, limit }: Paging, scope: Scope, depth: number, aggregates?: boolean): void {
  if (orderBy) for (const key of orderBy) checkNode(key.expression, scope, depth, aggregates);
  if (skip) checkCount('SKIP', skip, scope, depth);
  if (limit) checkCount('LIMIT', limit, scope, depth);
}

function checkCount(keyword: string, count: Expression, scope: Scope, depth: number): void {
  if (count.kind !== 'Literal' && count.kind !== 'Parameter') return checkNode(count, scope, depth);
  const value = count.value as bigint | { __isInteger__?: boolean; high: number } | null | undefined;
  if (value === undefined || (typeof value === 'bigint' ? value >= 0 : value?.__isInteger__ && value.high >= 0)) return;
  refuse(scope.place, 'INVALID_PAGING', `${keyword} has a wrong value`, 'pass a whole number, 0 or more');
}
