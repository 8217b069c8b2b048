import { literal } from '../../ast/constructors.js';
import type { Expression } from '../../ast/expressions.js';
import { aggregates } from '../../ast/walk.js';
import { VALUE_ERRORS, type Basics } from '../lowering/basics.js';
import { constantOf } from '../lowering/expressions.js';
import { cypher, isSmall, local, withValues } from '../lowering/templates.js';

/** What a statement can fail itself with. The first is a refusal. */
export const RAISED = {
  percentile: 'percentileDisc of so many values, where it would give a neighbour of the right one',
  ...VALUE_ERRORS,
};

/** Grafeo has no way to raise an error, but the one for an overflow shows the numbers. The first of ours adds this. */
export const FIRST_RAISED = 777_000;

export function raising(error: keyof typeof RAISED): Expression {
  return cypher`9223372036854775807 + ${literal(BigInt(FIRST_RAISED + Object.keys(RAISED).indexOf(error)))}`;
}

// It has no test of a type, but gives null for an operand of the wrong one.
export const basics: Basics = {
  isString: (value) => cypher`(${value} STARTS WITH '') IS NOT NULL`,
  isFloat: (value) => cypher`coalesce((${value} * 0 + 1) / 2 <> 0, false)`,
  isNumber: (value) => cypher`(${value} * 0) IS NOT NULL`,
  isList: (value) => cypher`(${value} + []) IS NOT NULL AND (${value} STARTS WITH '') IS NULL`,
  when: (condition, value) => cypher`CASE WHEN ${condition} THEN ${value} END`,
  failing: (condition, error, value) => cypher`CASE WHEN ${condition} THEN ${raising(error)} ELSE ${value} END`,
  digits: (float) => cypher`toString(${float})`,
  shifted: (float, power) => cypher`toFloat(toString(${float}) + 'e' + toInteger(0 - ${power}))`,
  split(text, delimiter) {
    const parts = cypher`split(${text}, ${delimiter})`;
    if (constantOf(delimiter) || aggregates(text)) return parts;
    const part = local();
    return cypher`CASE WHEN ${delimiter} = '' AND ${text} <> '' THEN [${part} IN ${parts} WHERE ${part} <> ''] ELSE ${parts} END`;
  },
  apply(values, body) {
    if (!values.some(aggregates)) return withValues(values, body);
    // No aggregate can stand inside `reduce`.
    return values.every((value) => isSmall(value)) ? body(...values) : undefined;
  },
};
