import type { Query } from '../../ast/clauses.js';
import { binary, invoke, literal } from '../../ast/constructors.js';
import type { Expression, FunctionCall, SubqueryExpression } from '../../ast/expressions.js';
import type { Pattern } from '../../ast/patterns.js';
import { aggregates } from '../../ast/walk.js';
import type { Printer } from '../../print/dialect.js';
import { driverKind } from '../../values/driver-values.js';
import { constantOf, isLabelList, plainCase, testLabels } from '../lowering/expressions.js';
import { lowerPatterns } from './patterns.js';
import { isKind } from '../../ast/guards.js';

/** Built-in functions of Neo4j 5 that Memgraph 3.7 lacks. */
const MISSING_FUNCTION =
  /^(?:stdevp?|percentile(?:cont|disc)|nullif|isnan|cot|degrees|radians|haversin|normalize|btrim|char(?:acter)?_length|to\w+(?:list|ornull)|time|file|linenumber|(?:(?:local)?(?:date|time|datetime)|duration|vector\.similarity)\.\w+|graph\.by\w+)$/;

/** The kinds of node, and the functions, that always give a list. Memgraph reverses only strings. */
const LISTS = /^(?:List|Slice|\w+Comprehension|range|split|keys|labels|nodes|relationships|tail)$/;

function lowerDuration(parts: Expression, out: Printer): Expression {
  const singular = (key: string): string =>
    /^(?:day|hour|minute|(?:milli|micro)?second)s?$/i.test(key)
      ? key.toLowerCase().replace(/s$/, '')
      : out.unsupported(`The duration key ${key}`);
  if (parts.kind === 'Map') {
    return { ...parts, entries: parts.entries.map((entry) => ({ ...entry, key: singular(entry.key) })) };
  }
  if (parts.kind !== 'Parameter' && parts.kind !== 'Literal') return parts;
  const { kind, value } = parts;
  if (typeof value !== 'object' || !value || driverKind(value)) return parts;
  return { kind, value: Object.fromEntries(Object.entries(value).map(([key, part]) => [singular(key), part])) };
}

function lowerFunction(node: FunctionCall, out: Printer): Expression {
  const name = String(node.name).toLowerCase();
  const { args } = node;
  if (MISSING_FUNCTION.test(name)) out.unsupported(`The function ${node.name}()`);
  if (args[1] && /^(?:round|[lr]?trim)$/.test(name)) out.unsupported(`${name}() with more than one argument`);
  const value = constantOf(args[0]);
  if (/^(?:size|left|right|substring|reverse)$/.test(name) && typeof value === 'string' && /\P{ASCII}/u.test(value))
    out.unsupported(`${name}() of a string that is not ASCII`, 'It would count bytes.');
  if (
    name === 'reverse' &&
    (Array.isArray(value) || LISTS.test(args[0]!.kind === 'FunctionCall' ? args[0]!.name : args[0]!.kind))
  ) {
    const [accumulator, item] = [{ kind: 'Local' }, { kind: 'Local' }] as const;
    const step = binary({ kind: 'List', items: [item] }, '+', accumulator);
    return { kind: 'Reduce', accumulator, initial: literal([]), variable: item, list: args[0]!, step };
  }
  const keys = args[0]?.kind === 'Map' ? args[0].entries.map(({ key }) => key) : Object.keys(Object(value));
  if (name === 'datetime' && keys.some((key) => /^epoch/i.test(key)))
    out.unsupported('datetime() from an epoch', 'Pass a Date.');
  if (name === 'elementid') return invoke('toString', invoke('id', ...args));
  if (name === 'lower' || name === 'upper') return invoke(name === 'lower' ? 'toLower' : 'toUpper', ...args);
  if (name === 'duration' && args[0]) return { ...node, args: [lowerDuration(args[0], out), ...args.slice(1)] };
  if (name === 'exists' && args[0]?.kind === 'PatternExpression' && !takesExists(out)) return args[0];
  return node;
}

/** Memgraph has EXISTS and pattern predicates only in the WHERE of a MATCH. */
function takesExists(out: Printer): boolean {
  return out.clause?.kind === 'Match' && !out.comprehensions && !out.cases;
}

function isReadOnlyBody({ clauses }: Query): boolean {
  return clauses.every((clause) =>
    clause.kind === 'Union'
      ? clause.branches.every(isReadOnlyBody)
      : isKind(clause, 'Match', 'With', 'Return', 'Filter', 'Let', 'Page'),
  );
}

function countOf(pattern: Pattern, where?: Expression): Expression {
  return invoke('size', { kind: 'PatternComprehension', pattern, where, map: literal(1n) });
}

function isPositive(count: Expression): Expression {
  return binary(count, '>', literal(0n));
}

/** A subquery that is one path, and for COLLECT a plain RETURN, becomes a pattern comprehension. */
function lowerSubquery(node: SubqueryExpression, out: Printer): Expression {
  const { form, body } = node;
  const [match, last, more] = body.clauses;
  const path = match?.kind === 'Match' && !match.optional && match.patterns.length === 1 ? match : undefined;
  const pattern = path?.patterns[0];
  if (form === 'EXISTS' && takesExists(out)) {
    if (!isReadOnlyBody(body)) out.unsupported('A clause other than MATCH, WITH or RETURN inside EXISTS');
    // The short form takes no WHERE and no new variable, and so nothing that is translated into either.
    const plain = pattern?.elements.every(
      (element) =>
        !('quantifier' in element && element.quantifier) &&
        element.kind !== 'ParenthesizedPath' &&
        !element.where &&
        (element.bound || !element.variable) &&
        (!element.labels || isLabelList(element.labels)),
    );
    return {
      ...node,
      short: node.short && plain && !pattern!.variable && !path!.where && pattern!.elements.length > 1,
    };
  }
  const returned = last?.kind === 'Return' && !last.distinct && !last.orderBy?.length && !last.skip && !last.limit;
  if (pattern?.elements[1] && !pattern.selector && !path!.mode && !path!.search && !more) {
    const { where } = path!;
    if (!last || (returned && !last.groupBy && !aggregates(last))) {
      if (form !== 'COLLECT') return form === 'COUNT' ? countOf(pattern, where) : isPositive(countOf(pattern, where));
      const map = returned && last.items[0]?.expression;
      if (map) return { kind: 'PatternComprehension', pattern, where, map };
    }
  }
  return out.unsupported(`${form} { } of more than one path${form === 'EXISTS' ? ", outside a MATCH's WHERE," : ''}`);
}

/** The nearest thing to the node that Memgraph can read. Only its top is translated. */
function lowerExpression(node: Expression, out: Printer): Expression {
  switch (node.kind) {
    case 'FunctionCall':
      return lowerFunction(node, out);
    case 'Case':
      if (!out.cases && aggregates(node)) out.unsupported('An aggregate inside CASE', 'Compute it in an earlier WITH.');
      return plainCase(node, out);
    case 'Trim':
      if (node.characters) out.unsupported('trim() of chosen characters');
      return invoke(node.side === 'LEADING' ? 'lTrim' : node.side === 'TRAILING' ? 'rTrim' : 'trim', node.source);
    case 'HasLabels':
      return isLabelList(node.labels) ? node : testLabels(node.operand, node.labels);
    case 'PatternExpression':
      if (node.pattern.selector) out.unsupported('A shortest path as a value', 'Bind it in a MATCH.');
      return takesExists(out) ? node : isPositive(countOf(node.pattern));
    case 'Subquery':
      return lowerSubquery(node, out);
    case 'PatternComprehension': {
      const clause = out.clause?.kind;
      if (clause && !/^(?:Match|With|Return)$/.test(clause)) {
        out.unsupported('A pattern in an expression outside MATCH, WITH and RETURN', 'Compute it in an earlier WITH.');
      }
      const { patterns, where } = lowerPatterns([node.pattern], node.where, out);
      return { ...node, pattern: patterns[0]!, where };
    }
    default:
      return node;
  }
}

export function printLowered<T extends Expression>(node: T, out: Printer, outer: number): string | T {
  const lowered = lowerExpression(node, out);
  return lowered.kind === node.kind ? (lowered as T) : out.print(lowered, outer);
}
