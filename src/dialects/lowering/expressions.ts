import { binary, invoke, joined, literal } from '../../ast/constructors.js';
import type { Binary, Case, Expression, IsNull } from '../../ast/expressions.js';
import { bracket, NUMBER_PRECEDENCE, PRECEDENCE, PREDICATE_PRECEDENCE } from '../../ast/operators.js';
import type { LabelExpression, Range } from '../../ast/patterns.js';
import { holds } from '../../ast/walk.js';
import type { Printer } from '../../print/dialect.js';
import type { Refuser } from './imports.js';

// Rewrites into the older Cypher that several engines read.

/** Whether the labels can be written as `:A:B`. */
export function isLabelList(labels: LabelExpression): boolean {
  return labels.kind === 'LabelAnd' ? labels.operands.every(isLabel) : isLabel(labels);
}

function isLabel({ kind }: LabelExpression): boolean {
  return kind === 'Label' || kind === 'DynamicLabel';
}

/** The top operator of a label expression as a boolean one. Its operands are translated as they are printed. */
export function testLabels(operand: Expression, labels: LabelExpression): Expression {
  const test = (part: LabelExpression): Expression => ({ kind: 'HasLabels', operand, labels: part });
  if (labels.kind === 'LabelNot') return { kind: 'Unary', operator: 'NOT', operand: test(labels.operand) };
  if ('operands' in labels) return joined(labels.kind === 'LabelOr' ? 'OR' : 'AND', labels.operands.map(test))!;
  return binary(invoke('size', invoke('labels', operand)), '>', literal(0n));
}

/** `WHEN 1, 2` and `WHEN > 3` as conditions on the subject. `isSafe` says which single values may stay as they are. */
export function plainCase(node: Case, out: Refuser, isSafe: (value: Expression) => boolean = () => true): Case {
  const { subject, branches } = node;
  const sideOf = (test: Expression): string | undefined =>
    ['left', 'operand'].find((side) => (test as unknown as Record<string, Expression>)[side]?.kind === 'CaseSubject');
  if (!subject || branches.every(({ when }) => when.length === 1 && !sideOf(when[0]!) && isSafe(when[0]!))) return node;
  if (holds(subject, (part) => part.kind === 'FunctionCall' && /^rand/i.test(part.name))) {
    out.unsupported('An extended CASE on a random value');
  }
  const complete = (test: Expression): Expression | undefined => {
    const side = sideOf(test);
    return side ? { ...test, [side]: subject } : binary(subject, '=', test);
  };
  return {
    ...node,
    subject: undefined,
    branches: branches.map((branch) => ({ ...branch, when: [joined('OR', branch.when.map(complete))!] })),
  };
}

/** The value of a parameter or a literal. */
export function constantOf(expression: Expression | undefined): unknown {
  return expression?.kind === 'Parameter' || expression?.kind === 'Literal' ? expression.value : undefined;
}

/** A predicate or a power with brackets around any operator inside it, for a grammar that binds those two otherwise. */
export function printBracketed(node: Binary | IsNull, out: Printer, outer: number): string | undefined {
  const side = (operand: Expression): string => out.print(operand, NUMBER_PRECEDENCE);
  if (node.kind === 'IsNull')
    return bracket(`${side(node.operand)} IS ${node.negated ? 'NOT ' : ''}NULL`, PREDICATE_PRECEDENCE, outer);
  const level = PRECEDENCE[node.operator];
  if (level !== PREDICATE_PRECEDENCE && node.operator !== '^') return undefined;
  return bracket(`${side(node.left)} ${node.operator} ${side(node.right)}`, level, outer);
}

/** Whether no length fits, as in `*2..1`. */
export function isEmptyRange(hops: Range | undefined): boolean {
  return hops?.max !== undefined && hops.max < (hops.min ?? 1);
}
