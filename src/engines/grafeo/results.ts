import type { QueryResult } from '@grafeo-db/js';
import { values, type RawRow } from '../../execute/index.js';
import { arrowFields, type ArrowField } from './arrow-types.js';

type Data = Record<string, unknown>;

/** The prototypes by which the shared decoding knows the driver's graph values. */
const NODE = { __isNode__: true };
const RELATIONSHIP = { __isRelationship__: true };
const PATH = { __isPath__: true };

const ZONED = /^-?\d{3,}-\d\d-\d\dT[\d:.]+(?:Z|[+-][\d:]+)$/;

function marked(prototype: object, fields: Data): Data {
  return Object.assign(Object.create(prototype) as Data, fields);
}

/** Grafeo writes a long year with no sign, a negative one with three digits, and a duration's sign in front. */
function toIso(text: string): string {
  if (text.startsWith('-P')) return text.slice(1).replace(/[\d.]+/g, '-$&');
  return text.replace(/^\d{5,}(?=-)/, '+$&').replace(/^-(\d{3})(?=-)/, '-0$1');
}

/** Grafeo gives temporal values as text. This is the temporal value, or the list of them, that the text spells. */
export function asTemporal(stored: unknown): unknown {
  if (Array.isArray(stored)) return stored.map((item) => asTemporal(item) ?? item);
  if (typeof stored !== 'string') return undefined;
  const text = toIso(stored);
  const isTime = /^\d\d:/.test(text);
  const time = /[Z+-]/.test(text) ? values.TIME : values.LOCAL_TIME;
  try {
    return (
      text[0] === 'P' ? values.DURATION : isTime ? time : text.includes('T') ? values.ISO_DATETIME : values.DATE
    ).write(text);
  } catch {
    return undefined;
  }
}

/** The Arrow type of the place where a value stands. It is worked out only when a text could be a ZONED DATETIME. */
type Place = () => ArrowField | undefined;

function inside(place: Place, key?: string): Place {
  return () => place()?.children.find(({ name }) => key === undefined || name === key);
}

function mapOf(source: Data, place: Place): Data {
  const map = {};
  for (const [key, value] of Object.entries(source)) values.setKey(map, key, toDriverForm(value, inside(place, key)));
  return map;
}

function isNode(value: unknown): boolean {
  return typeof (value as Data | null)?._id === 'number' && Array.isArray((value as Data)._labels);
}

function toDriverForm(value: unknown, place: Place): unknown {
  if (typeof value === 'string') return (ZONED.test(value) && place()?.isTimestamp && asTemporal(value)) || value;
  if (typeof value !== 'object' || !value) return value;
  // Under jest, Grafeo's arrays belong to another realm, and `map` would keep them there.
  if (Array.isArray(value)) return Array.from(value, (item) => toDriverForm(item, inside(place)));
  if (values.tagOf(value) === 'Date') return values.LOCAL_DATETIME.write((value as Date).toISOString().slice(0, -1));
  if (ArrayBuffer.isView(value))
    return values.tagOf(value) === 'Float32Array' ? Array.from(value as Float32Array) : value;
  if (isNode(value)) {
    const { _id, _labels, ...properties } = value as Data;
    return marked(NODE, {
      elementId: `n:${_id}`,
      labels: [...(_labels as string[])],
      properties: mapOf(properties, place),
    });
  }
  const { _id, _type, _source, _target, ...rest } = value as Data;
  if (typeof _type === 'string' && [_id, _source, _target].every(Number.isInteger)) {
    const ends = { startNodeElementId: `n:${_source}`, endNodeElementId: `n:${_target}` };
    return marked(RELATIONSHIP, { elementId: `e:${_id}`, type: _type, ...ends, properties: mapOf(rest, place) });
  }
  const map = mapOf(value as Data, place);
  const { nodes, edges } = map as { nodes?: unknown[]; edges?: unknown[] };
  // Arrow has a type for a map of these two keys, and none for a path.
  const isPath = Array.isArray(nodes) && Array.isArray(edges) && isNode((rest.nodes as unknown[])[0]);
  if (!isPath || nodes.length !== edges.length + 1 || place()?.children.length) return map;
  return marked(PATH, {
    start: nodes[0],
    segments: edges.map((relationship, at) => ({ relationship, end: nodes[at + 1] })),
  });
}

export function rowsOf(result: QueryResult): RawRow[] {
  const keys = result.columns;
  let fields: ArrowField[] | undefined;
  const typeOf = (index: number): ArrowField | undefined => {
    try {
      fields ??= arrowFields(result.toArrowIPC());
    } catch {
      // Then such a value stays text, as it does in a column of mixed types.
      fields = [];
    }
    return fields[index];
  };
  return result.rows().map((row) => ({ keys, get: (index) => toDriverForm(row[index], () => typeOf(index)) }));
}
