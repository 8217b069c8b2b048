import type { Paging, Query } from '../../ast/clauses.js';
import { invoke, literal, map, parameter } from '../../ast/constructors.js';
import type { Expression } from '../../ast/expressions.js';
import { transformTree, walkTree } from '../../ast/walk.js';
import { driverKind, tagOf } from '../../values/driver-values.js';
import { DURATION } from '../../values/duration-storage.js';
import { toBigInt } from '../../values/scalar-storage.js';
import { DATE, ISO_DATETIME, LOCAL_DATETIME, LOCAL_TIME, TIME } from '../../values/temporal-storage.js';
import { checkKey, failFloat, unsupported } from './missing-features.js';
import { rewriteRaw } from './raw-text.js';

/** One of the driver's values, or a `Date`, in Grafeo's tagged form. */
function tagged(value: object, kind: string): unknown {
  switch (kind) {
    case 'Integer':
      return toBigInt(value);
    case 'Date': {
      // It counts days in 32 bits, and would store the nearest date that fits.
      const text = DATE.read(value) as string;
      return Math.abs(parseInt(text)) > 5_000_000 ? unsupported('a DATE past the year 5,000,000') : { $date: text };
    }
    case 'Time':
    case 'LocalTime':
      return { $time: (kind === 'Time' ? TIME : LOCAL_TIME).read(value) };
    case 'DateTime': {
      const text = ISO_DATETIME.read(value) as string;
      if (text.endsWith(']')) unsupported('named time zones');
      return /\.\d{7}/.test(text)
        ? unsupported('a ZONED DATETIME finer than a microsecond')
        : { $zoned_datetime: text };
    }
    case 'LocalDateTime': {
      const text = (LOCAL_DATETIME.read(value) as string).replace(
        /^[+-]\d+/,
        (year) => year[0] + year.slice(1).padStart(6, '0'),
      );
      const date = new Date(`${text}Z`);
      return /\.\d{4}/.test(text) || isNaN(+date) ? unsupported('a LOCAL DATETIME that a Date cannot hold') : date;
    }
    case 'Duration': {
      const text = DURATION.read(value) as string;
      return /-\d+\.\d/.test(text)
        ? unsupported('a DURATION with a negative fraction of a second')
        : { $duration: text };
    }
    default:
      return unsupported(`${kind.toUpperCase()} values`);
  }
}

/** A value that must be written as an expression, since Grafeo would change it in a parameter. */
class Spelt {
  constructor(readonly expression: Expression) {}
}

const expressionOf = (item: unknown): Expression => (item instanceof Spelt ? item.expression : parameter(item));

function convert(value: unknown): unknown {
  // Grafeo takes every whole number for an INTEGER.
  if (Number.isInteger(value))
    return new Spelt(Object.is(value, -0) ? literal(-0) : invoke('toFloat', parameter(value)));
  if (typeof value !== 'object' || !value) return value;
  if (Array.isArray(value)) {
    const items = value.map(convert);
    return items.some((item) => item instanceof Spelt)
      ? new Spelt({ kind: 'List', items: items.map(expressionOf) })
      : items;
  }
  if (tagOf(value) === 'Int8Array') return value;
  const kind = driverKind(value);
  if (kind) return tagged(value, kind);
  const entries = Object.entries(value).map(([key, item]) => (checkKey(key), [key, convert(item)] as const));
  // It would take a map with such a key for a tagged value or an RDF term.
  return entries.some(([key, item]) => key.startsWith('$') || key === 'termType' || item instanceof Spelt)
    ? new Spelt(map(entries.map(([key, item]) => [key, expressionOf(item)])))
    : Object.fromEntries(entries);
}

function checkKeysIn(value: unknown): void {
  if (typeof value !== 'object' || !value || driverKind(value)) return;
  for (const [key, item] of Object.entries(value)) {
    checkKey(key);
    checkKeysIn(item);
  }
}

/** The same query, with its values spelt so that Grafeo reads them as Neo4j would. They stay parameters throughout. */
export function withParameters(query: Query, given: Readonly<Record<string, unknown>>): Query {
  const values = new Map(Object.entries(given));
  walkTree(query, (node) => {
    if (node.kind === 'Parameter' && node.name !== undefined && node.value !== undefined)
      values.set(node.name, node.value);
  });
  const [named, floats] = [new Map<string, Expression>(), new Set<unknown>()];
  const spell = (value: unknown, name?: string): Expression => {
    const converted = convert(value);
    const keepsName = !(converted instanceof Spelt) && (value === undefined || /^[a-z]\w*$/i.test(name ?? ''));
    const expression: Expression = keepsName ? { kind: 'Parameter', name, value: converted } : expressionOf(converted);
    if (Number.isInteger(value)) floats.add(expression);
    return expression;
  };
  const byName = (name: string): Expression =>
    named.get(name) ?? named.set(name, spell(values.get(name), name)).get(name)!;
  return transformTree(query, (node) => {
    if (node.kind === 'Parameter') return node.name === undefined ? spell(node.value) : byName(node.name);
    if (node.kind === 'Raw') return rewriteRaw(node, byName, (part) => floats.has(part));
    if (node.kind === 'Literal') checkKeysIn(node.value);
    if ('key' in node && node.key !== undefined) checkKey(node.key);
    const { skip, limit } = node as Paging;
    const counts = node.kind === 'FunctionCall' && /^range$/i.test(node.name) ? node.args : [skip, limit];
    return counts.some((count) => floats.has(count)) ? failFloat() : undefined;
  }) as Query;
}
