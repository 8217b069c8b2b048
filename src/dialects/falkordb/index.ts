import type { Query } from '../../ast/clauses.js';
import { literal, namerBeside, parameter } from '../../ast/constructors.js';
import { nameOf } from '../../ast/scope.js';
import { isWrite } from '../../ast/traits.js';
import { transformTree, walkTree, type AstNode } from '../../ast/walk.js';
import type { Dialect, Printer } from '../../print/dialect.js';
import { toParameter } from '../../values/parameter.js';
import { printBracketed } from '../lowering/expressions.js';
import { lowerQuery } from './clauses.js';
import { lowerExpression } from './expressions.js';
import { unsupported } from './refusal.js';
import { asStored, escapeName, isMap, quoteString, quoteText } from './values.js';

function refuseMissing(node: AstNode): void {
  if (node.kind === 'DynamicLabel') unsupported('A dynamic label or type');
  if (node.kind === 'Subquery' || node.kind === 'PatternComprehension')
    unsupported(
      'A subquery or a pattern comprehension in a sort key, in FOREACH or for each item of a list',
      'Compute it in an earlier WITH.',
    );
  if (node.kind === 'Show' && (!/^(?:INDEXES|CONSTRAINTS)$/.test(node.subject) || node.yields || node.where))
    unsupported('SHOW, other than a bare SHOW INDEXES or SHOW CONSTRAINTS,');
  if (node.kind === 'Create' && node.patterns.some(({ variable }) => variable))
    unsupported('A named path in CREATE', 'MATCH the path afterwards.');
  if (node.kind === 'Prefix' && node.plan) unsupported(node.plan);
}

function rewrite(given: Query, values: Readonly<Record<string, unknown>>): Query {
  // What a value is decides how it is sent, so a prepared query's values come in first.
  const query = transformTree(given, (node) => {
    if (node.kind === 'Parameter' && node.value === undefined && Object.hasOwn(values, node.name!))
      return { ...node, value: values[node.name!] };
    // The pattern becomes a truth value, and FalkorDB's `exists` is true for either.
    const isTest = node.kind === 'FunctionCall' && /^exists$/i.test(node.name);
    return isTest && node.args[0]?.kind === 'PatternExpression' ? node.args[0] : undefined;
  }) as Query;
  const [relationships, others, shifts] = [new Set<string>(), new Set<string>(), new Set<unknown>()];
  let writes = false;
  walkTree(query, (node) => {
    writes ||= isWrite(node.kind);
    const name = (node.kind === 'RelationshipPattern' || node.kind === 'NodePattern') && nameOf(node.variable);
    if (name)
      (node.kind === 'RelationshipPattern' && !node.hops && !node.quantifier ? relationships : others).add(name);
    if (node.kind === 'Binary' && /^[+-]$/.test(node.operator))
      for (const side of [node.left, node.right]) if (side.kind === 'FunctionCall') shifts.add(side.args[0]);
  });
  for (const name of others) relationships.delete(name);
  const facts = { now: parameter(toParameter(new Date())), relationships, shifts };
  const lowered = lowerQuery(query, { fresh: namerBeside(query), relationships, created: new Set(), writes });
  const result = transformTree(lowered, (node) => lowerExpression(node, facts)) as Query;
  walkTree(result, refuseMissing);
  return result;
}

function printLiteral(value: unknown, out: Printer): string | undefined {
  if (typeof value === 'string') return quoteText(value);
  if (typeof value === 'number' && !Number.isFinite(value))
    return `(${Number.isNaN(value) ? 0 : Math.sign(value)}.0 / 0.0)`;
  if (typeof value !== 'object' || !value || Array.isArray(value) || isMap(value)) return undefined;
  const stored = asStored(value);
  if (typeof stored !== 'object') return typeof stored === 'string' ? quoteString(stored) : String(stored);
  return `${stored[0]}(${out.print(literal(stored[1]))})`;
}

/**
 * The dialect named `'falkordb'`, as the object that a query from `cypherloom/core` takes.
 *
 * @example
 * ```ts
 * match(node('p')).return('p').toCypher({ dialect: falkordb, singleLine: true }).text; // MATCH (p) RETURN p
 * ```
 */
export const falkordb: Dialect = {
  name: 'falkordb',
  version: 5,
  features: {
    callScope: false,
    columnNames: false,
    cypherOptions: false,
    dynamicKeys: false,
    finish: false,
    inlineWhere: false,
    labelExpressions: false,
    normalization: false,
    optionalCall: false,
    pathFilters: false,
    pathSelectors: false,
    quantifiedPaths: false,
    typePredicates: false,
    use: false,
    versionPrefix: false,
    zonedTime: false,
    mixedLabelSyntax: true,
  },
  quoting: { reserved: /\W/, escape: escapeName },
  literal: printLiteral,
  rewrite,
  print: { Binary: printBracketed, IsNull: printBracketed },
};
