import { fail } from '../../errors.js';
import { driverKind, tagOf } from '../../values/driver-values.js';
import { DURATION } from '../../values/duration-storage.js';
import type { NodeValue, PathValue, RelationshipValue } from '../../values/graph.js';
import { setKey } from '../../values/parameter.js';
import { POINT } from '../../values/point-storage.js';
import { DATE, INSTANT, ISO_DATETIME, LOCAL_DATETIME, LOCAL_TIME, TIME } from '../../values/temporal-storage.js';
import type { CallOptions } from '../options.js';

type Temporals = CallOptions['temporals'];
type Data = Record<string, unknown>;

interface DriverInteger {
  low: number;
  high: number;
}

interface DriverPath {
  start: NodeValue;
  segments: { relationship: RelationshipValue; end: NodeValue }[];
}

const SAFE = /* @__PURE__ */ BigInt(Number.MAX_SAFE_INTEGER);

/** The same readers as the models' types use, so that a value has one spelling with a model and without. */
const TEMPORAL_READERS = {
  Date: DATE,
  Time: TIME,
  LocalTime: LOCAL_TIME,
  LocalDateTime: LOCAL_DATETIME,
  DateTime: ISO_DATETIME,
  Duration: DURATION,
};

export function isInteger(value: unknown): value is DriverInteger {
  return typeof value === 'object' && (Object.getPrototypeOf(value ?? {}) as Data | null)?.__isInteger__ === true;
}

export function fromInteger({ low, high }: DriverInteger): number | bigint {
  if (high === low >> 31) return low;
  const value = high * 2 ** 32 + (low >>> 0);
  return Number.isSafeInteger(value) ? value : (BigInt(high) << 32n) + BigInt(low >>> 0);
}

function plainMap(map: Data, temporals: Temporals): Data {
  const result = {};
  for (const key of Object.keys(map)) setKey(result, key, plainValue(map[key], temporals));
  return result;
}

export function nodeWith(node: NodeValue, properties: Data): NodeValue {
  return { elementId: node.elementId, labels: node.labels, properties };
}

export function relationshipWith(relationship: RelationshipValue, properties: Data): RelationshipValue {
  const { elementId, type, startNodeElementId, endNodeElementId } = relationship;
  return { elementId, type, startNodeElementId, endNodeElementId, properties };
}

function plainPath({ start, segments }: DriverPath, temporals: Temporals): PathValue {
  const nodes = [start, ...segments.map(({ end }) => end)];
  const relationships = segments.map(({ relationship }) => relationship);
  return plainMap({ nodes, relationships }, temporals) as unknown as PathValue;
}

function plainTemporal(value: object, kind: keyof typeof TEMPORAL_READERS, temporals: Temporals): unknown {
  if (temporals === 'driver') return value;
  try {
    return (kind === 'DateTime' && !temporals ? INSTANT : TEMPORAL_READERS[kind]).read(value);
  } catch {
    fail(
      'INVALID_VALUE',
      kind === 'DateTime' && !temporals
        ? "A ZONED DATETIME in a row is outside the years that a Date holds. Pass temporals: 'iso'."
        : 'A temporal value in a row is too large for a driver with disableLosslessIntegers. Turn that setting off.',
    );
  }
}

function plainObject(value: object, temporals: Temporals): unknown {
  const kind = driverKind(value);
  switch (kind) {
    case undefined:
      return /^(?:Ui|I)nt8Array$/.test(tagOf(value))
        ? new Uint8Array(value as Int8Array)
        : plainMap(value as Data, temporals);
    case 'Path':
      return plainPath(value as DriverPath, temporals);
    case 'Point':
      return POINT.read(value);
    case 'Vector':
      return (value as { asTypedArray(): unknown }).asTypedArray();
    case 'UUID':
      return String(value);
    case 'UnsupportedType':
      return fail(
        'UNSUPPORTED_FEATURE',
        `A row holds a ${(value as Data).name as string} value, which this neo4j-driver cannot read. Upgrade the driver.`,
      );
    default:
      return kind in TEMPORAL_READERS ? plainTemporal(value, kind as 'Date', temporals) : value;
  }
}

/** A value in the driver's form, under any of its settings for integers, as plain data. */
export function plainValue(value: unknown, temporals: Temporals): unknown {
  if (typeof value !== 'object') {
    return typeof value === 'bigint' && value <= SAFE && value >= -SAFE ? Number(value) : value;
  }
  if (value === null) return null;
  if (Array.isArray(value)) return value.map((item) => plainValue(item, temporals));
  // The markers are read on the prototype, because a stored map may have any keys. The common kinds come first.
  const prototype = Object.getPrototypeOf(value) as Data | null;
  if (prototype === Object.prototype || !prototype) return plainMap(value as Data, temporals);
  if (prototype.__isInteger__ === true) return fromInteger(value as DriverInteger);
  const entity = value as NodeValue & RelationshipValue;
  if (prototype.__isNode__ === true) return nodeWith(entity, plainMap(entity.properties, temporals));
  if (prototype.__isRelationship__ === true) return relationshipWith(entity, plainMap(entity.properties, temporals));
  return plainObject(value, temporals);
}
