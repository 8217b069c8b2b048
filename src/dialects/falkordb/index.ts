import type { Query } from '../../ast/clauses.js';
import { literal, namerBeside, parameter } from '../../ast/constructors.js';
import { isElement } from '../../ast/guards.js';
import { nameOf } from '../../ast/declarations.js';
import { isWrite } from '../../ast/traits.js';
import { holds, transformTree, walkTree, type AstNode } from '../../ast/walk.js';
import type { Dialect, Printer } from '../../print/dialect.js';
import { toParameter } from '../../values/parameter.js';
import { printBracketed } from '../lowering/expressions.js';
import { lowerQuery } from './clauses.js';
import { lowerExpression, type Facts } from './expressions.js';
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

/** What a value is decides how it is sent, so a prepared query's values come in first. */
export function withValuesIn(query: Query, values: Readonly<Record<string, unknown>>): Query {
  return transformTree(query, (node) => {
    if (node.kind === 'Parameter' && node.value === undefined && Object.hasOwn(values, node.name!))
      return { ...node, value: values[node.name!] };
    // The pattern becomes a truth value, and FalkorDB's `exists` is true for either.
    const isTest = node.kind === 'FunctionCall' && /^exists$/i.test(node.name);
    return isTest && node.args[0]?.kind === 'PatternExpression' ? node.args[0] : undefined;
  }) as Query;
}

function factsOf(query: Query): Facts {
  const relationships = new Set<string>();
  const others = new Set<string>();
  const shifts = new Set<unknown>();
  walkTree(query, (node) => {
    const name = isElement(node) && nameOf(node.variable);
    const isOneRelationship = node.kind === 'RelationshipPattern' && !node.hops && !node.quantifier;
    if (name) (isOneRelationship ? relationships : others).add(name);
    if (node.kind !== 'Binary' || (node.operator !== '+' && node.operator !== '-')) return;
    for (const side of [node.left, node.right]) if (side.kind === 'FunctionCall') shifts.add(side.args[0]);
  });
  const entities = new Set([...relationships, ...others]);
  for (const name of others) relationships.delete(name);
  // A plugin's FOREACH over `[r]`.
  walkTree(query, (node) => {
    if (node.kind !== 'Foreach' || node.list.kind !== 'List' || entities.has(node.variable)) return;
    const isLink = (item: AstNode): boolean => item.kind === 'Variable' && relationships.has(item.name);
    if (node.list.items.length > 0 && node.list.items.every(isLink)) relationships.add(node.variable);
  });
  return { now: parameter(toParameter(new Date())), relationships, entities, shifts };
}

/** Rewrites the clauses, and then each expression by `lower`. */
export function rewriteWith(query: Query, lower: typeof lowerExpression): Query {
  const facts = factsOf(query);
  const writes = holds(query, ({ kind }) => isWrite(kind));
  const { relationships } = facts;
  const lowered = lowerQuery(query, { fresh: namerBeside(query), relationships, created: new Set(), writes });
  const result = transformTree(lowered, (node) => lower(node, facts)) as Query;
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
  rewrite: (query, values) => rewriteWith(withValuesIn(query, values), lowerExpression),
  print: { Binary: printBracketed, IsNull: printBracketed },
};
