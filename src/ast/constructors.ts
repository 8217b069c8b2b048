import type { Call, Clause, Match, Paging, Projection, ProjectionItem, SetItem } from './clauses.js';
import type { Expression, MapExpression, Variable } from './expressions.js';
import type { BinaryOperator } from './operators.js';
import type { Label, LabelExpression, NodePattern, Pattern, PatternElement } from './patterns.js';
import { walkTree, type AstNode } from './walk.js';

// For code that makes a tree directly. A model's values are checked and encoded already, and the builder would copy them.

export type Entry = readonly [key: string, value: Expression];

export const variable = (name: string): Variable => ({ kind: 'Variable', name });
export const parameter = (value: unknown): Expression => ({ kind: 'Parameter', value });
export const literal = (value: unknown): Expression => ({ kind: 'Literal', value });
export const property = (subject: Expression, key: string) => ({ kind: 'Property', subject, key }) as const;
export const invoke = (name: string, ...args: Expression[]): Expression => ({ kind: 'FunctionCall', name, args });
export const label = (name: string): Label => ({ kind: 'Label', name });
export const path = (...elements: PatternElement[]): Pattern => ({ kind: 'Pattern', elements });

export function binary(left: Expression, operator: BinaryOperator, right: Expression): Expression {
  return { kind: 'Binary', operator, left, right };
}

export function isNull(operand: Expression, negated = false): Expression {
  return { kind: 'IsNull', operand, negated };
}

export function not(operand: Expression): Expression {
  return { kind: 'Unary', operator: 'NOT', operand };
}

/** The conditions that are present, with the operator between them. */
export function joined(
  operator: 'AND' | 'OR',
  conditions: readonly (Expression | undefined)[],
): Expression | undefined {
  return conditions.reduce(
    (left, right) => (left && right ? binary(left, operator, right) : (left ?? right)),
    undefined,
  );
}

export function labels(
  names: readonly string[],
  kind: 'LabelAnd' | 'LabelOr' = 'LabelAnd',
): LabelExpression | undefined {
  return names.length > 1 ? { kind, operands: names.map(label) } : names.map(label)[0];
}

export function hasLabels(operand: Expression, ...names: readonly string[]): Expression {
  return { kind: 'HasLabels', operand, labels: labels(names)! };
}

export function caseOf(branches: readonly (readonly [Expression, Expression])[], otherwise?: Expression): Expression {
  return {
    kind: 'Case',
    branches: branches.map(([when, result]) => ({ kind: 'CaseBranch', when: [when], result })),
    otherwise,
  };
}

export function map(entries: readonly Entry[]): MapExpression {
  return { kind: 'Map', entries: entries.map(([key, value]) => ({ kind: 'MapEntry', key, value })) };
}

export function nodePattern(
  subject: Variable,
  names: readonly string[] = [],
  entries: readonly Entry[] = [],
): NodePattern {
  return {
    kind: 'NodePattern',
    variable: subject,
    labels: labels(names),
    properties: entries.length ? map(entries) : undefined,
  };
}

export function match(pattern: Pattern, conditions: readonly Expression[] = [], optional = false): Match {
  return { kind: 'Match', optional, patterns: [pattern], where: joined('AND', conditions) };
}

/** The item that passes a variable on. */
export function kept(name: string): ProjectionItem {
  return { kind: 'ProjectionItem', expression: variable(name), name };
}

export function project(
  kind: 'With' | 'Return',
  entries: readonly (Entry | Variable)[],
  rest?: Paging & { readonly distinct?: boolean; readonly where?: Expression | undefined },
): Projection {
  const items = entries.map((entry): ProjectionItem => {
    const [name, expression] = 'kind' in entry ? [entry.name, entry] : entry;
    return { kind: 'ProjectionItem', name, expression };
  });
  return { kind, distinct: false, star: false, items, ...rest };
}

export function keepIf(where: Expression): Clause {
  return { kind: 'With', distinct: false, star: true, items: [], where };
}

export function subquery(imported: Variable | readonly Variable[], clauses: readonly Clause[]): Call {
  const imports = [imported].flat().map(({ name }) => name);
  return { kind: 'Call', optional: false, imports, body: { kind: 'Query', clauses } };
}

/** `CALL (*) { … }`: a subquery that the planner plans by itself, and that sees every variable. */
export function apart(...clauses: Clause[]): Call {
  return { kind: 'Call', optional: false, imports: '*', body: { kind: 'Query', clauses } };
}

/** FOREACH over one item or none is the conditional write that every supported server has. */
export function onlyIf(condition: Expression, item: Variable, clauses: readonly Clause[]): Clause {
  const list = caseOf([[condition, literal([1n])]], literal([]));
  return { kind: 'Foreach', variable: item.name, list, body: { kind: 'Query', clauses } };
}

export function set(items: readonly SetItem[]): Clause[] {
  return items.length ? [{ kind: 'Set', items }] : [];
}

/**
 * Names a query's variables. The underscore keeps them apart from those that a user's callback declares, and none is
 * the name of a column, which would hide it.
 */
export function namer(columns: Iterable<string> = []): (base: string) => Variable {
  const taken = new Set(columns);
  const counts = new Map<string, number>();
  return (base) => {
    let name = `_${base}`;
    let count = counts.get(base) ?? 1;
    while (taken.has(name)) name = `_${base}${++count}`;
    counts.set(base, count);
    taken.add(name);
    return variable(name);
  };
}

export type Namer = ReturnType<typeof namer>;

/** Names further variables for a finished query. */
export function namerBeside(root: AstNode): Namer {
  const taken: string[] = [];
  walkTree(
    root,
    (node) => void ((node.kind === 'Variable' || node.kind === 'ProjectionItem') && taken.push(node.name)),
  );
  return namer(taken);
}

/** Whether an item is `n += {}`, which takes the write lock and changes nothing. */
export function isLock(item: SetItem): boolean {
  return (
    item.kind === 'SetProperties' && item.operator === '+=' && item.value.kind === 'Map' && !item.value.entries.length
  );
}
