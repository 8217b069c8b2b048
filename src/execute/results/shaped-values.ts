import type { Entity, Field } from '../../builder/scope/entity.js';
import type { Shape } from '../../builder/scope/shape.js';
import { fail } from '../../errors.js';
import type { Codec } from '../../values/codec.js';
import { driverKind, isObject } from '../../values/driver-values.js';
import type { NodeValue, RelationshipValue } from '../../values/graph.js';
import { setKey } from '../../values/parameter.js';
import type { Engine } from '../engine.js';
import type { CallOptions } from '../options.js';
import { fromInteger, isInteger, nodeWith, plainValue, relationshipWith } from './plain-values.js';

export type Decoder = (stored: unknown) => unknown;
type Data = Record<string, unknown>;

export interface Reading extends Pick<Engine, 'reinterpret'>, Pick<CallOptions, 'temporals'> {
  readonly column: string;
  /** The shape is one of several options, so a value that is not plainly its own must be refused. */
  readonly choosing?: boolean;
}

/** Thrown to try the next option. It is no `Error`, because taking a stack for each row is slow. */
const NOT_THIS_OPTION = /* @__PURE__ */ Symbol();

function mismatch(origin: string | undefined, phrase: string, { column, choosing }: Reading, cause?: unknown): never {
  if (choosing) throw NOT_THIS_OPTION;
  const message = `Stored data breaks the model in column \`${column}\`: ${origin ?? 'the value'} ${phrase}.`;
  fail('STORED_DATA_MISMATCH', `${message} Correct the data or the model.`, { cause });
}

function kindOf(stored: unknown): string | undefined {
  if (!isObject(stored) || ArrayBuffer.isView(stored)) return undefined;
  const prototype = Object.getPrototypeOf(stored) as Data | null;
  if (prototype?.__isNode__ === true) return 'node';
  return prototype?.__isRelationship__ === true ? 'relationship' : (driverKind(stored) ?? 'map');
}

function codecDecoder(codec: Codec, { origin, required }: Shape, reading: Reading): Decoder {
  const decode = (stored: unknown, again: boolean): unknown => {
    try {
      return codec.decode(stored);
    } catch (error) {
      const other = again ? reading.reinterpret?.(stored) : undefined;
      if (other !== undefined) return decode(other, false);
      mismatch(origin, (error as Error).message, reading, (error as Error).cause);
    }
  };
  return (stored) => {
    // A codec would take the driver's Integer too, but by way of a bigint, which is slow.
    if (stored !== null) return decode(isInteger(stored) ? fromInteger(stored) : stored, true);
    return required ? mismatch(origin, 'is required, but is missing', reading) : null;
  };
}

function labelDecoder({ label, shape }: Field, reading: Reading): (labels: string[]) => unknown {
  return (labels) => {
    let value: unknown;
    try {
      value = label!.valueFor(labels) ?? null;
    } catch (error) {
      if ((error as { code?: unknown }).code === 'STORED_DATA_MISMATCH') throw error;
      mismatch(shape.origin, (error as Error).message, reading);
    }
    return value === null && shape.required ? mismatch(shape.origin, 'is required, but has no label', reading) : value;
  };
}

/** Reads a model's properties under their declared names. Label fields need the node's labels. */
function propertiesDecoder(
  entity: Entity,
  reading: Reading,
  skip?: Shape['fields'],
): (map: Data, labels?: string[]) => Data {
  const fields = [...entity.fields]
    .filter(([name]) => !skip?.has(name))
    .map(([name, field]) => ({
      name,
      key: field.stored,
      decode: decoderFor(field.shape, reading),
      fromLabels: field.label && labelDecoder(field, reading),
    }));
  return (map, labels) => {
    const properties = {};
    for (const { name, key, decode, fromLabels } of fields) {
      if (!fromLabels) setKey(properties, name, decode(Object.hasOwn(map, key) ? map[key] : null));
      else if (labels) setKey(properties, name, fromLabels(labels));
    }
    return properties;
  };
}

function entityDecoder(entity: Entity, { fields }: Shape, reading: Reading): Decoder {
  const properties = propertiesDecoder(entity, reading, fields);
  const added = [...(fields ?? [])].map(([key, shape]) => [key, decoderFor(shape, reading)] as const);
  return (stored) => {
    if (stored === null) return null;
    const kind = kindOf(stored);
    if (kind === 'map') {
      const map = properties(stored as Data);
      for (const [key, decode] of added) {
        setKey(map, key, decode(Object.hasOwn(stored as Data, key) ? (stored as Data)[key] : null));
      }
      return map;
    }
    if (kind !== entity.kind) mismatch(entity.name, `must be a ${entity.kind}`, reading);
    const value = stored as NodeValue & RelationshipValue;
    const labels = kind === 'node' ? value.labels : [value.type];
    if (reading.choosing && !entity.labels.every((label) => labels.includes(label))) throw NOT_THIS_OPTION;
    return (kind === 'node' ? nodeWith : relationshipWith)(value, properties(value.properties, labels));
  };
}

function fieldsDecoder(fields: ReadonlyMap<string, Shape>, reading: Reading): Decoder {
  const decoders = [...fields].map(([key, shape]) => [key, decoderFor(shape, reading)] as const);
  const other = otherDecoder(reading);
  return (stored) => {
    if (kindOf(stored) !== 'map') return other(stored);
    const source = stored as Data;
    const map = {};
    // The query's own order first, since Neo4j gives a map's keys in hash order.
    for (const [key, decode] of decoders) {
      if (Object.hasOwn(source, key)) setKey(map, key, decode(source[key]));
      else if (reading.choosing) throw NOT_THIS_OPTION;
    }
    for (const key of Object.keys(source))
      if (!fields.has(key)) setKey(map, key, plainValue(source[key], reading.temporals));
    return map;
  };
}

/** For a value that is not the list or the map that its shape describes. */
function otherDecoder({ choosing, temporals }: Reading): Decoder {
  return (stored) => {
    if (choosing && stored !== null) throw NOT_THIS_OPTION;
    return plainValue(stored, temporals);
  };
}

/** Some shapes only encode operands, and their values are read as plain data. */
function decodes(shape: Shape | undefined): shape is Shape {
  return Boolean(
    shape &&
    (shape.codec ??
      shape.options ??
      shape.variants ??
      shape.entity ??
      shape.fields ??
      (shape.isoText || decodes(shape.item) || undefined)),
  );
}

/** Plain data fits every value, so it comes last. More labels make a closer fit, so those models come first. */
function optionsDecoder(options: readonly (Shape | undefined)[], reading: Reading): Decoder {
  const labelCount = (shape: Shape): number => shape.entity?.labels.length ?? 0;
  const shapes = options.filter(decodes).sort((a, b) => labelCount(b) - labelCount(a));
  const candidates = shapes.map((shape) => decoderFor(shape, { ...reading, choosing: true }));
  const strict = shapes.map((shape) => decoderFor(shape, reading));
  return (stored) => {
    for (const decode of candidates) {
      try {
        return decode(stored);
      } catch (error) {
        if (error !== NOT_THIS_OPTION) throw error;
      }
    }
    if (shapes.length < options.length) return plainValue(stored, reading.temporals);
    // Nothing fits, so the likeliest option says why.
    const { labels, type } = (stored ?? {}) as Partial<NodeValue & RelationshipValue>;
    const own = shapes.findIndex(({ entity }) =>
      entity?.labels.every((label) => label === type || labels?.includes(label)),
    );
    return strict[Math.max(own, 0)]!(stored);
  };
}

/** Neo4j gives a map's keys in hash order. */
function fromParts(value: unknown, hides: readonly string[] = []): unknown {
  if (!isObject(value) || !('elementId' in value)) return value;
  const parts = value as unknown as NodeValue & RelationshipValue;
  for (const key of hides) delete parts.properties[key];
  return ('labels' in value ? nodeWith : relationshipWith)(parts, parts.properties);
}

function variantsDecoder(variants: ReadonlyMap<unknown, Shape>, reading: Reading): Decoder {
  const decoders = new Map(Array.from(variants, ([name, shape]) => [name, decoderFor(shape, reading)]));
  const other = otherDecoder(reading);
  return (stored) => (decoders.get(isObject(stored) && stored._model) ?? other)(stored);
}

/** Compiles a shape once, into a function that reads each value in one pass. */
export function decoderFor(shape: Shape | undefined, reading: Reading): Decoder {
  if (shape?.codec) return codecDecoder(shape.codec, shape, reading);
  if (shape?.options) return optionsDecoder(shape.options, reading);
  if (shape?.variants) return variantsDecoder(shape.variants, reading);
  if (shape?.entity) return entityDecoder(shape.entity, shape, reading);
  if (shape?.fields) return fieldsDecoder(shape.fields, reading);
  if (shape?.item) {
    const item = decoderFor(shape.item, reading);
    const other = otherDecoder(reading);
    return (stored) => (Array.isArray(stored) ? stored.map((value) => item(value)) : other(stored));
  }
  const temporals = shape?.isoText ? 'iso' : reading.temporals;
  if (shape?.inParts) return (stored) => fromParts(plainValue(stored, temporals), shape.hides);
  return (stored) => plainValue(stored, temporals);
}
