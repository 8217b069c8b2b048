// Writes a rewrite as the Cypher that it gives.
import { joined, literal } from '../../ast/constructors.js';
import type { Expression, Local, Raw } from '../../ast/expressions.js';
import { aggregates, walkTree } from '../../ast/walk.js';
import { bracket, NUMBER_PRECEDENCE } from '../../ast/operators.js';
import type { Printer } from '../../print/dialect.js';
import { constantOf } from './expressions.js';

const TEMPLATES = /* @__PURE__ */ new WeakSet<readonly string[]>();

/** An expression from our own text. No further rewrite looks into that text. */
export function cypher(given: TemplateStringsArray, ...values: Expression[]): Expression {
  const texts = given.map((text) => text.replace(/\n\s*/g, ' '));
  TEMPLATES.add(texts);
  return { kind: 'Raw', texts, values };
}

const OPENS = /(?:[([,|]|\b(?:WHEN|THEN|ELSE|WHERE)) ?$/;
const CLOSES = /^ ?(?:[)\],|]|(?:WHEN|THEN|ELSE|END)\b)/;

/** Whether the text is one call, list or CASE, which binds as tightly as anything. */
function isAtom(texts: readonly string[]): boolean {
  let outline = texts.join('x');
  for (let before = ''; before !== outline;) {
    before = outline;
    outline = outline.replace(/\([^()[\]]*\)|\[[^()[\]]*\]|\bCASE\b(?:(?!\bCASE\b).)*?\bEND\b/g, '');
  }
  return /^[\w.]*$/.test(outline);
}

/** Prints one of our templates with no needless bracket. Each level of brackets doubles the time that FalkorDB takes to read a query. */
export function printTemplate({ texts, values }: Raw, out: Printer, outer: number): string | undefined {
  if (!TEMPLATES.has(texts)) return undefined;
  const parts = values.map((value, at) => {
    const after = texts[at + 1]!;
    const standsAlone = OPENS.test(texts[at]!) && CLOSES.test(after);
    return out.print(value as Expression, standsAlone ? undefined : NUMBER_PRECEDENCE) + after;
  });
  const text = texts[0]! + parts.join('');
  return isAtom(texts) ? text : bracket(text, 0, outer);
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
