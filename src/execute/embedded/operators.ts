import type { Clause, SetClause, SetItem, SetProperty } from '../../ast/clauses.js';
import type { Binary, Expression } from '../../ast/expressions.js';
import { transformTree, walkTree } from '../../ast/walk.js';
import { binary, caseOf, holds, invoke, isNull, literal, map, onlyIf, uses, variable } from '../../model/syntax.js';
import { constantOf } from './missing-features.js';

const listOf = (item: Expression): Expression => ({ kind: 'List', items: [item] });

/** Grafeo gives null for `list + item` and `item + list`. Only the stored value tells whether a property is a list. */
function addition({ left, right }: Binary): Expression {
  const [a, b] = [{ kind: 'Local' }, { kind: 'Local' }] as const;
  const sum = invoke('coalesce', binary(a, '+', b), binary(a, '+', listOf(b)), binary(listOf(a), '+', b));
  const step = caseOf([[binary(isNull(a), 'OR', isNull(b)), literal(null)]], sum);
  return { kind: 'Reduce', accumulator: a, initial: left, variable: b, list: listOf(right), step };
}

/** Each rewritten `+` is a level of nesting, so a long chain, which is of numbers or text, stays as it is. */
const LONGEST = 200;

/** For a stored value or a condition, where no aggregate can stand. */
export function withListAddition(expression: Expression): Expression {
  let size = 0;
  walkTree(expression, () => ++size < LONGEST);
  if (size >= LONGEST || holds(expression, (node) => node.kind === 'Subquery')) return expression;
  const mayBeList = (operand: Expression): boolean =>
    operand.kind === 'List' || Array.isArray(constantOf(operand)) || holds(operand, (node) => node.kind === 'Property');
  return transformTree(expression, (node) =>
    node.kind === 'Binary' && node.operator === '+' && [node.left, node.right].some(mayBeList)
      ? addition(node)
      : undefined,
  ) as Expression;
}

/** Grafeo gives null for `<` on booleans. */
export function comparison(node: Binary): Expression | undefined {
  const operands = [node.left, node.right];
  const mayBeBoolean = (operand: Expression): boolean =>
    operand.kind === 'Property' || operand.kind === 'HasLabels' || typeof constantOf(operand) === 'boolean';
  if (!operands.every(mayBeBoolean)) return undefined;
  const rank = (operand: Expression): Expression =>
    caseOf([false, true].map((value) => [binary(operand, '=', literal(value)), literal(BigInt(value))]));
  return invoke('coalesce', node, binary(rank(node.left), node.operator, rank(node.right)));
}

function ownerOf(item: SetItem | undefined): string | undefined {
  const subject = item?.kind === 'SetProperty' && item.target.kind === 'Property' ? item.target.subject : undefined;
  return subject?.kind === 'Variable' ? subject.name : undefined;
}

/** Neo4j computes all of an entity's neighbouring assignments before it writes any. Grafeo does so only for a map. */
function atOnce(items: readonly SetItem[]): SetItem[] {
  const runs: SetItem[][] = [];
  for (const item of items) {
    if (ownerOf(item) !== undefined && ownerOf(item) === ownerOf(runs.at(-1)?.[0])) runs.at(-1)!.push(item);
    else runs.push([item]);
  }
  return runs.flatMap((run): SetItem[] => {
    if (run.length === 1) return run;
    const target = variable(ownerOf(run[0])!);
    const assignments = run as SetProperty[];
    if (!assignments.slice(1).some(({ value }) => uses(value, target))) return run;
    const values = new Map(assignments.map(({ target, value }) => [(target as { key: string }).key, value]));
    return [{ kind: 'SetProperties', target, operator: '+=', value: map([...values]) }];
  });
}

/** `optional` are the variables that may be null. A model's lock on one of them would be an error in Grafeo. */
export function rewriteSet({ items }: SetClause, optional: ReadonlySet<string>): Clause[] {
  const isLock = (item: SetItem): boolean =>
    item.kind === 'SetProperties' && item.operator === '+=' && item.value.kind === 'Map' && !item.value.entries.length;
  if (!items.every(isLock)) {
    const computed = items.map((item) => ('value' in item ? { ...item, value: withListAddition(item.value) } : item));
    return [{ kind: 'Set', items: atOnce(computed) }];
  }
  return items.map((item) => {
    const { target } = item;
    const lock: Clause = { kind: 'Set', items: [item] };
    const mayBeNull = target.kind === 'Variable' && optional.has(target.name);
    return mayBeNull ? onlyIf(isNull(target, true), variable(`_${target.name}_once`), [lock]) : lock;
  });
}
