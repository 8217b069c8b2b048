import { chainOf } from '../../ast/chain.js';
import { binary, invoke, literal } from '../../ast/constructors.js';
import type { Binary, Expression } from '../../ast/expressions.js';
import { bracket, NUMBER_PRECEDENCE, PRECEDENCE } from '../../ast/operators.js';
import type { DynamicLabel } from '../../ast/patterns.js';
import type { Dialect, Printer } from '../../print/dialect.js';
import { driverKind } from '../../values/driver-values.js';
import { constantOf, printBracketed } from '../lowering/expressions.js';
import { lowerClauses, printDirectives } from './clauses.js';
import { printLowered } from './expressions.js';
import { printSearch } from '../../print/path-search.js';

function printBinary(node: Binary, out: Printer, outer: number): string | Binary {
  const { left, operator, right } = node;
  const level = PRECEDENCE[operator];
  // Before 3.10 predicates apply before arithmetic, and the grouping of `^` is not documented.
  const bracketed = printBracketed(node, out, outer);
  if (bracketed) return bracketed;
  // Booleans have no order there.
  const isBoolean = (side: Expression): boolean => side.kind === 'HasLabels' || typeof constantOf(side) === 'boolean';
  if (/^[<>]=?$/.test(operator) && [left, right].some(isBoolean))
    return { ...node, left: invoke('toInteger', left), right: invoke('toInteger', right) };
  if (level !== PRECEDENCE['+']) return node;
  // Only `+` joins strings and lists.
  const { operands, operators } = chainOf(node);
  return operands.reduce((all, next, at) => binary(all, operators[at - 1] === '-' ? '-' : '+', next)) as Binary;
}

/** Memgraph has no such type, and closes the connection. */
export function holdsBytes(value: unknown): boolean {
  if (typeof value !== 'object' || !value) return false;
  return ArrayBuffer.isView(value) || (!driverKind(value) && Object.values(value).some(holdsBytes));
}

function printDynamicLabel({ any, expression }: DynamicLabel, out: Printer): string {
  const text = out.print(expression);
  if (any) out.unsupported('$any()');
  if (text[0] === '$' ? expression.kind === 'Parameter' : expression.kind === 'Property') return text;
  const names = [(expression as { value?: string }).value].flat();
  if (!names[0]) out.unsupported('A dynamic label that is not a value or a property');
  return names.map((name) => out.name(name!)).join(':');
}

/** The grammar has had no property or label straight after an index. */
function printIndexed(node: Expression, out: Printer, outer: number): string {
  return bracket(out.standard(node), NUMBER_PRECEDENCE, outer);
}

function printLiteral(value: unknown, out: Printer): string | undefined {
  // The digits are read before the sign, and they overflow.
  if (value === -(2n ** 63n)) return `(${value + 1n} - 1)`;
  if (typeof value !== 'object' || !value || driverKind(value) !== 'Duration') return undefined;
  const part = (key: string): bigint => BigInt(String((value as Record<string, unknown>)[key]));
  if (part('months') || part('nanoseconds') % 1000n) out.unsupported('A duration with months or nanoseconds');
  return `duration(${out.print(literal({ day: part('days'), second: part('seconds'), microsecond: part('nanoseconds') / 1000n }))})`;
}

/**
 * The dialect named `'memgraph'`, as the object that a query from `cypherloom/core` takes.
 *
 * @example
 * ```ts
 * match(node('p')).return('p').toCypher({ dialect: memgraph, singleLine: true }).text; // MATCH (p) RETURN p
 * ```
 */
export const memgraph: Dialect = {
  name: 'memgraph',
  version: 5,
  features: {
    callScope: false,
    cypherOptions: false,
    dynamicKeys: false,
    finish: false,
    inlineWhere: false,
    labelExpressions: false,
    nonFiniteLiterals: false,
    normalization: false,
    optionalCall: false,
    pathSelectors: false,
    quantifiedPaths: false,
    typePredicates: false,
    use: false,
    versionPrefix: false,
    zonedTime: false,
    mixedLabelSyntax: true,
    pathSearch: true,
  },
  quoting: { reserved: /^(?:true|false|kshortest)$/i, escape: (name) => name.replaceAll('`', '``') },
  literal: printLiteral,
  printSearch,
  print: {
    Query(query, out) {
      const directives = out.clause ? '' : printDirectives(query, out);
      const lowered = { ...query, clauses: lowerClauses(query.clauses, out) };
      return directives ? directives + out.standard(lowered) : lowered;
    },
    LoadCsv: ({ url, variable, headers, fieldTerminator }, out) =>
      `LOAD CSV FROM ${out.print(url)} ${headers ? 'WITH' : 'NO'} HEADER${
        fieldTerminator === undefined ? '' : ' DELIMITER ' + out.print(literal(fieldTerminator))
      } AS ${out.variable(variable)}`,
    // NODETACH only spells out the default.
    Delete: (node) => (node.mode === 'NODETACH' ? { ...node, mode: undefined } : node),
    Binary: printBinary,
    Parameter: (node, out) =>
      holdsBytes(node.value) ? out.unsupported('A byte array', 'Send it as Base64 text.') : node,
    IsNull: printBracketed,
    Index: printIndexed,
    Slice: printIndexed,
    DynamicLabel: printDynamicLabel,
    // Its clock counts microseconds.
    FunctionCall: (node, out, outer) =>
      /^timestamp$/i.test(node.name)
        ? bracket(`${out.standard(node)} / 1000`, PRECEDENCE['/'], outer)
        : printLowered(node, out, outer),
    Case: printLowered,
    Trim: printLowered,
    HasLabels: printLowered,
    PatternExpression: printLowered,
    PatternComprehension: printLowered,
    Subquery: printLowered,
  },
};
