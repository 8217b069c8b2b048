import type { Expression } from '../../ast/expressions.js';
import { constantOf } from './expressions.js';

/** A `count` is an INTEGER too small for a sum or a product of a few to overflow. */
export type KnownType = 'string' | 'count' | 'integer' | 'float' | 'list' | 'other';

const RESULTS: readonly (readonly [KnownType, RegExp])[] = [
  [
    'string',
    /^(?:tostring(?:ornull)?|(?:to)?(?:upper|lower)|[blr]?trim|left|right|substring|replace|type|elementid)$/i,
  ],
  ['count', /^(?:size|length|count|id|indegree|outdegree|sign)$/i],
  ['integer', /^(?:tointeger(?:ornull)?|timestamp)$/i],
  ['float', /^(?:tofloat(?:ornull)?|ceil|floor|round|sqrt|rand|avg|vec\..*)$/i],
  ['list', /^(?:collect|range|split|tail|keys|labels|nodes|relationships)$/i],
  ['other', /^(?:properties|date|time|localtime|datetime|localdatetime|duration|point)$/i],
];

function typeOfConstant(value: unknown): KnownType {
  if (typeof value === 'bigint') return value < 2n ** 20n && value > -(2n ** 20n) ? 'count' : 'integer';
  if (typeof value === 'number') return 'float';
  if (typeof value === 'string') return 'string';
  return Array.isArray(value) ? 'list' : 'other';
}

/** What each rewritten expression stood for. */
export const ORIGINALS = /* @__PURE__ */ new WeakMap<Expression, Expression>();

export function originalOf(expression: Expression): Expression {
  return ORIGINALS.get(expression) ?? expression;
}

/** An expression's type, or null, where its top node tells. A rewrite is left out where the type does not need it. */
export function knownType(given: Expression): KnownType | undefined {
  const expression = originalOf(given);
  const constant = constantOf(expression);
  if (constant !== undefined) return typeOfConstant(constant);
  switch (expression.kind) {
    case 'List':
    case 'Slice':
    case 'ListComprehension':
      return 'list';
    case 'Map':
    case 'MapProjection':
      return 'other';
    case 'CountAll':
      return 'count';
    case 'FunctionCall':
      return RESULTS.find(([, names]) => names.test(expression.name))?.[0];
    default:
      return undefined;
  }
}

export function mayBe(expression: Expression, ...types: KnownType[]): boolean {
  const type = knownType(expression);
  return type === undefined || types.includes(type);
}
