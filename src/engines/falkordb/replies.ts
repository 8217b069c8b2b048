import { STORED_DATETIME } from '../../dialects/falkordb/values.js';
import { fail, summaryOf, values, type Summary } from '../../execute/index.js';

// FalkorDB's compact replies, in which each value is `[type, payload]`, and labels, types and keys are numbers.

type Data = Record<string, unknown>;
type Whole = number | string;
export type Cell = readonly [type: Whole, payload: unknown];
type Properties = readonly (readonly [key: Whole, type: Whole, payload: unknown])[];

/** By their numbers. */
export interface Names {
  readonly labels: readonly string[];
  readonly types: readonly string[];
  readonly keys: readonly string[];
}

const [
  NULL,
  STRING,
  INTEGER,
  BOOLEAN,
  FLOAT,
  LIST,
  EDGE,
  NODE,
  PATH,
  MAP,
  POINT,
  VECTOR,
  DATETIME,
  DATE,
  TIME,
  DURATION,
] = Array.from({ length: 16 }, (_, at) => at + 1);

const marked = (kind: string): ((fields: Data) => Data) => {
  const prototype = { [`__is${kind}__`]: true };
  return (fields) => Object.assign(Object.create(prototype) as Data, fields);
};
const [asNode, asRelationship, asPath, asPoint] = ['Node', 'Relationship', 'Path', 'Point'].map(marked) as [
  ReturnType<typeof marked>,
  ReturnType<typeof marked>,
  ReturnType<typeof marked>,
  ReturnType<typeof marked>,
];

const isoOf = (seconds: unknown): string => new Date(Number(seconds) * 1000).toISOString().slice(0, -5);

function floatOf(text: string): number {
  const float = parseFloat(text);
  return Number.isNaN(float) && text.endsWith('inf') ? (text[0] === '-' ? -Infinity : Infinity) : float;
}

function textOf(text: string): unknown {
  const stored = text.length > 35 && STORED_DATETIME.exec(text);
  if (!stored) return text;
  const [, utc, fraction, offset, zone] = stored as unknown as [string, string, string, string, string?];
  const [hours = 0, minutes = 0, seconds = 0] = offset === 'Z' ? [] : offset.slice(1).split(':').map(Number);
  const ahead = (offset[0] === '-' ? -1 : 1) * (hours * 3600 + minutes * 60 + seconds);
  return values.ISO_DATETIME.write(
    `${isoOf(Date.parse(`${utc}Z`) / 1000 + ahead)}.${fraction}${offset}${zone ? `[${zone}]` : ''}`,
  );
}

/** What a reply needs before it can be read: the names behind its numbers, or its integers again, since one was rounded. */
export function needsOf(
  cells: readonly (Cell | Properties[number])[],
  needs: { names: boolean; exact: boolean },
): void {
  for (const cell of cells) {
    // A property has its key in front.
    const type = +(cell[cell.length - 2] as Whole);
    const payload = cell[cell.length - 1];
    if (type === INTEGER) needs.exact ||= typeof payload === 'number' && !Number.isSafeInteger(payload);
    else if (type === LIST || type === PATH) needsOf(payload as Cell[], needs);
    else if (type === MAP) needsOf((payload as unknown[]).filter((_, at) => at % 2) as Cell[], needs);
    else if (type === NODE || type === EDGE) {
      needs.names = true;
      needsOf((payload as unknown[]).at(-1) as Properties, needs);
    }
  }
}

function propertiesOf(properties: Properties, names: Names): Data {
  const map = {};
  for (const [key, type, payload] of properties) values.setKey(map, names.keys[+key]!, valueOf(type, payload, names));
  return map;
}

/** A value in the form of `neo4j-driver`'s. */
export function valueOf(type: Whole, payload: unknown, names: Names): unknown {
  switch (+type) {
    case STRING:
      return textOf(payload as string);
    case INTEGER:
      return typeof payload === 'number' || (payload as string).length < 16
        ? Number(payload)
        : BigInt(payload as string);
    case FLOAT:
      return floatOf(String(payload));
    case NULL:
      return null;
    case BOOLEAN:
      return payload === 'true';
    case LIST:
      return (payload as Cell[]).map((cell) => valueOf(cell[0], cell[1], names));
    case MAP: {
      const [map, parts] = [{}, payload as unknown[]];
      for (let at = 0; at < parts.length; at += 2)
        values.setKey(map, parts[at] as string, valueOf(...(parts[at + 1] as Cell), names));
      return map;
    }
    case NODE: {
      const [id, labels, properties] = payload as [Whole, Whole[], Properties];
      return asNode({
        elementId: String(id),
        labels: labels.map((label) => names.labels[+label]),
        properties: propertiesOf(properties, names),
      });
    }
    case EDGE: {
      const [id, kind, start, end, properties] = payload as [Whole, Whole, Whole, Whole, Properties];
      const ends = { startNodeElementId: String(start), endNodeElementId: String(end) };
      return asRelationship({
        elementId: String(id),
        type: names.types[+kind],
        ...ends,
        properties: propertiesOf(properties, names),
      });
    }
    case PATH: {
      const [nodes, edges] = (payload as Cell[]).map((cell) => valueOf(...cell, names)) as [unknown[], unknown[]];
      return asPath({
        start: nodes[0],
        segments: edges.map((relationship, at) => ({ relationship, end: nodes[at + 1] })),
      });
    }
    case POINT: {
      const [y, x] = (payload as string[]).map((text) => Math.fround(Number(text)));
      return asPoint({ srid: 4326, x, y });
    }
    case VECTOR:
      return (payload as string[]).map((text) => Math.fround(floatOf(String(text))));
    case DATETIME:
      return values.LOCAL_DATETIME.write(isoOf(payload));
    case DATE:
      return values.DATE.write(isoOf(payload).slice(0, -9));
    case TIME:
      return values.LOCAL_TIME.write(isoOf(payload).slice(-8));
    case DURATION:
      return values.DURATION.write(`P${Math.trunc(Number(payload) / 86_400)}DT${Number(payload) % 86_400}S`);
    default:
      return fail(
        'UNSUPPORTED_FEATURE',
        `A row holds a value of FalkorDB's type ${type}, which this release cannot read.`,
      );
  }
}

/** From lines such as `Nodes created: 2`. */
export function summaryIn(lines: readonly string[]): Summary {
  const count = (what: string): number =>
    Number(lines.find((line) => line.startsWith(`${what}: `))?.slice(what.length + 2) ?? 0);
  return summaryOf({
    nodesCreated: count('Nodes created'),
    nodesDeleted: count('Nodes deleted'),
    relationshipsCreated: count('Relationships created'),
    relationshipsDeleted: count('Relationships deleted'),
    // It counts a changed property as one set and one removed.
    propertiesSet: Math.max(count('Properties set'), count('Properties removed')),
    labelsAdded: count('Labels added'),
    labelsRemoved: count('Labels removed'),
    indexesAdded: count('Indices created'),
    indexesRemoved: count('Indices deleted'),
  });
}
