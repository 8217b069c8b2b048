// Writes a rewrite as the Cypher that it gives.
import { joined, literal } from '../../ast/constructors.js';
import type { Expression, Local } from '../../ast/expressions.js';
import { aggregates, walkTree } from '../../ast/walk.js';
import { constantOf } from './expressions.js';

/** An expression from our own text. No further rewrite looks into that text. */
export function cypher(texts: TemplateStringsArray, ...values: Expression[]): Expression {
  return { kind: 'Raw', texts: texts.map((text) => text.replace(/\n\s*/g, ' ')), values };
}

/** A variable that no name of the user's can clash with. */
export function local(): Local {
  return { kind: 'Local' };
}

/** Whether a tree has fewer than `limit` nodes. It looks at no more than those. */
export function isSmall(expression: Expression, limit = 60): boolean {
  let size = 0;
  walkTree(expression, () => ++size < limit);
  return size < limit;
}

function isSimple(value: Expression): boolean {
  if (value.kind === 'Property') return isSimple(value.subject);
  return value.kind === 'Variable' || value.kind === 'Local' || value.kind === 'Parameter' || value.kind === 'Literal';
}

export type Body = (...values: Expression[]) => Expression;

/** `body` of a value that is written and worked out once. `reduce` over one item is Cypher's way to name a value. */
export function named(value: Expression, body: (name: Expression) => Expression): Expression {
  const accumulator = local();
  const list = literal([0n]);
  return { kind: 'Reduce', accumulator, initial: value, variable: local(), list, step: body(accumulator) };
}

/** `body` may repeat its values, and the text still grows in line with the query. None of them may aggregate. */
export function withValues(values: readonly Expression[], body: Body): Expression {
  const at = values.findIndex((value) => !isSimple(value));
  if (at < 0) return body(...values);
  return named(values[at]!, (name) => withValues(values.with(at, name), body));
}

/** The same for aggregates, which `reduce` cannot take. */
export function withAggregates(values: readonly Expression[], body: Body): Expression {
  if (!values.some(aggregates)) return withValues(values, body);
  const all = local();
  const items = values.map((_, at) => cypher`${all}[${literal(BigInt(at))}]`);
  return cypher`[${all} IN [${{ kind: 'List', items: values }}] | ${body(...items)}][0]`;
}

export function noneIsNull(...values: Expression[]): Expression {
  const tests = values.filter((value) => (constantOf(value) ?? null) === null);
  return (
    joined(
      'AND',
      tests.map((value) => cypher`${value} IS NOT NULL`),
    ) ?? literal(true)
  );
}
