import neo4j from 'neo4j-driver';
import type { Plan, QueryResult } from 'neo4j-driver';

const sorted = (texts: string[], anyOrder = true) => (anyOrder ? texts.sort() : texts);

/** A value as text that leaves out element ids and the order of keys and labels, and tells an INTEGER from a FLOAT. */
export function canonical(value: unknown, anyListOrder = false): string {
  const inner = (item: unknown) => canonical(item, anyListOrder);
  if (typeof value === 'number') return `${Object.is(value, -0) ? '-0' : value}f`;
  if (typeof value === 'bigint' || neo4j.isInt(value)) return String(value);
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);
  if (Array.isArray(value)) return `[${sorted(value.map(inner), anyListOrder).join(', ')}]`;
  if (neo4j.isNode(value)) return `(${JSON.stringify([...value.labels].sort())} ${inner(value.properties)})`;
  if (neo4j.isRelationship(value)) return `[:${value.type} ${inner(value.properties)}]`;
  if (neo4j.isPath(value)) {
    const steps = value.segments.map(({ start, relationship, end }) => {
      return `${inner(relationship)}${relationship.startNodeElementId === start.elementId ? '>' : '<'}${inner(end)}`;
    });
    return `<${inner(value.start)}${steps.join('')}>`;
  }
  const entries = Object.entries(value).map(([key, item]) => `${JSON.stringify(key)}: ${inner(item)}`);
  return `${Object.getPrototypeOf(value)?.constructor.name ?? ''}{${sorted(entries).join(', ')}}`;
}

export interface Comparison {
  readonly ordered?: boolean;
  readonly anyListOrder?: boolean;
}

/** What must stay the same when a query is written another way. */
export function outcomeOf(keys: readonly string[], result: QueryResult, { ordered, anyListOrder }: Comparison = {}) {
  const rows = result.records.map((row) => keys.map((_, at) => canonical(row.get(at), anyListOrder)).join(' | '));
  return { columns: keys, rows: sorted(rows, !ordered), counters: result.summary.counters.updates() };
}

/** A plan's operators and their details, without the numbers that the server takes from positions in the text. */
export function planOf({ operatorType, arguments: { Details = '' }, children }: Plan, indent = ''): string {
  const details = String(Details).replace(/(anon_|UNNAMED|@|auto[a-z]+_)\d+/g, '$1');
  return [`${indent}${operatorType} ${details}`, ...children.map((child) => planOf(child, `${indent}  `))].join('\n');
}
