import type { Clause, ProjectionItem, Query } from '../../ast/clauses.js';
import type { Expression, Reference } from '../../ast/expressions.js';
import { isAggregate } from '../../ast/functions.js';
import { walkTree } from '../../ast/walk.js';
import type { AstNode } from '../../ast/walk.js';

/** What Grafeo makes of the nodes and relationships in a value: it has none, it keeps them whole, or only their ids. */
export type Fate = 'none' | 'whole' | 'ids';
export type Fates = Map<string | Reference, Fate>;

const KEEPS = /^(?:collect|head|last|reverse)$/i;
const GIVES = /^(?:nodes|relationships|startNode|endNode)$/i;
const LOSES = /^(?:coalesce|min|max|tail|nullIf)$/i;

const keyOf = (variable: Reference): string | Reference => (variable.kind === 'Variable' ? variable.name : variable);
const worst = (fates: readonly Fate[]): Fate =>
  fates.includes('ids') ? 'ids' : fates.includes('whole') ? 'whole' : 'none';
const lost = (fate: Fate): Fate => (fate === 'none' ? fate : 'ids');

function bindPatterns(root: AstNode, fates: Fates): void {
  walkTree(root, (node) => {
    const isElement = node.kind === 'NodePattern' || node.kind === 'RelationshipPattern';
    if (isElement && node.variable && !fates.has(keyOf(node.variable))) fates.set(keyOf(node.variable), 'whole');
    if (node.kind === 'Pattern' && node.variable) fates.set(node.variable, 'whole');
    return node === root || isElement || node.kind === 'Pattern';
  });
}

function fateOf(expression: Expression | undefined, fates: Fates): Fate {
  const of = (...parts: (Expression | undefined)[]): Fate => worst(parts.map((part) => fateOf(part, fates)));
  const ofAll = (parts: readonly Expression[]): Fate => worst(parts.map((part) => fateOf(part, fates)));
  switch (expression?.kind) {
    case 'Variable':
    case 'Local':
      return fates.get(keyOf(expression)) ?? 'none';
    case 'List':
      return ofAll(expression.items);
    case 'Map':
      return ofAll(expression.entries.map(({ value }) => value));
    case 'MapProjection':
      return ofAll(
        expression.items.flatMap((item) =>
          item.kind === 'MapEntry' ? item.value : item.kind === 'Variable' ? item : [],
        ),
      );
    case 'Slice':
      return of(expression.subject);
    case 'Index': {
      // With a text for its index, this reads a property.
      const { index } = expression;
      const isPosition = (index.kind === 'Literal' || index.kind === 'Parameter') && typeof index.value === 'bigint';
      return isPosition ? of(expression.subject) : 'none';
    }
    case 'FunctionCall':
      if (GIVES.test(expression.name)) return 'whole';
      return KEEPS.test(expression.name)
        ? ofAll(expression.args)
        : LOSES.test(expression.name)
          ? lost(ofAll(expression.args))
          : 'none';
    case 'Case':
      return lost(worst([of(expression.otherwise), ofAll(expression.branches.map(({ result }) => result))]));
    case 'Binary': {
      // A long chain is of numbers or text, so its last two operands are enough.
      const { operator, left, right } = expression;
      return operator === '+'
        ? lost(of(left.kind === 'Binary' ? left.right : left, right.kind === 'Binary' ? undefined : right))
        : 'none';
    }
    case 'ListComprehension': {
      const inner = new Map(fates).set(keyOf(expression.variable), of(expression.list));
      return lost(fateOf(expression.map ?? expression.variable, inner));
    }
    case 'PatternComprehension': {
      const inner = new Map(fates);
      bindPatterns(expression.pattern, inner);
      return fateOf(expression.map, inner);
    }
    default:
      return 'none';
  }
}

function isUnnamedAggregate({ unaliased, expression }: ProjectionItem): boolean {
  return (
    !!unaliased &&
    (expression.kind === 'CountAll' || (expression.kind === 'FunctionCall' && isAggregate(expression.name)))
  );
}

function afterClause(clause: Clause, fates: Fates): Fates {
  switch (clause.kind) {
    case 'Match':
    case 'Create':
    case 'Merge':
      bindPatterns(clause, fates);
      return fates;
    case 'Unwind':
      return fates.set(clause.variable, fateOf(clause.list, fates));
    case 'With':
    case 'Return': {
      const change = clause.items.some(isUnnamedAggregate) ? lost : (fate: Fate): Fate => fate;
      const items = clause.items.map(({ name, expression }) => [name, change(fateOf(expression, fates))] as const);
      return new Map([...(clause.star ? fates : []), ...items]);
    }
    case 'Call':
      return new Map([...columnFates(clause.body, fates), ...fates]);
    case 'Union': {
      const columns: Fates = new Map();
      for (const branch of clause.branches) {
        for (const [name, fate] of columnFates(branch, fates))
          columns.set(name, worst([fate, columns.get(name) ?? 'none']));
      }
      return columns;
    }
    default:
      return fates;
  }
}

/** The fate of each column. Grafeo follows entities by static types, which some expressions lose. */
export function columnFates({ clauses }: Query, outer?: Fates): Fates {
  const fates = clauses.reduce((scope, clause) => afterClause(clause, scope), new Map(outer));
  return /^(?:Return|Union)$/.test(clauses.at(-1)?.kind ?? '') ? fates : new Map();
}
