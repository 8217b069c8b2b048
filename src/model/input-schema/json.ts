// How each property type travels in JSON.
import { refuse, type Storage } from '../../values/storage.js';

export type JsonSchema = Record<string, unknown>;

const NUMBER = { type: 'number' };
const BY_CYPHER_TYPE: Readonly<Record<string, JsonSchema>> = {
  STRING: { type: 'string' },
  INTEGER: { type: 'integer', minimum: Number.MIN_SAFE_INTEGER, maximum: Number.MAX_SAFE_INTEGER },
  FLOAT: NUMBER,
  BOOLEAN: { type: 'boolean' },
  DATE: { type: 'string', format: 'date' },
  'ZONED DATETIME': { type: 'string', format: 'date-time' },
  'ZONED TIME': { type: 'string', format: 'time' },
  'LOCAL TIME': { type: 'string' },
  'LOCAL DATETIME': { type: 'string' },
  DURATION: { type: 'string', format: 'duration' },
  POINT: {
    type: 'object',
    properties: { srid: { type: 'integer' }, x: NUMBER, y: NUMBER, z: NUMBER },
    required: ['srid', 'x', 'y'],
  },
};

const WHOLE_NUMBER = /^-?\d{1,19}$/;

function isBytes({ cypherType, takesArray }: Storage): boolean {
  return cypherType.startsWith('LIST') && !takesArray;
}

export function jsonSchemaOf(storage: Storage): JsonSchema {
  const { kind, cypherType, choices, item, dimension } = storage;
  // Only its codec knows what a custom type takes.
  if (kind === 'json' || kind === 'custom') return {};
  if (kind === 'bigint') return { anyOf: [BY_CYPHER_TYPE.INTEGER, { type: 'string', pattern: WHOLE_NUMBER.source }] };
  if (dimension) return { type: 'array', items: NUMBER, minItems: dimension, maxItems: dimension };
  if (item) return { type: 'array', items: jsonSchemaOf(item) };
  if (isBytes(storage)) return { type: 'string', format: 'byte' };
  return { ...BY_CYPHER_TYPE[cypherType], ...(choices && cypherType === 'STRING' && { enum: [...choices] }) };
}

export function orNullSchema(schema: JsonSchema, target: string): JsonSchema {
  if (Object.keys(schema).length === 0) return schema;
  if (target !== 'openapi-3.0') return { anyOf: [schema, { type: 'null' }] };
  return { ...schema, nullable: true, ...(Array.isArray(schema.enum) && { enum: [...schema.enum, null] }) };
}

function fromBase64(text: string): Uint8Array {
  try {
    return Uint8Array.from(atob(text), (character) => character.charCodeAt(0));
  } catch {
    refuse('must be Base64');
  }
}

/** JSON has no bigint and no bytes, so those come as text. */
function unpacked(value: unknown, storage: Storage): unknown {
  const { kind, item } = storage;
  if (item && Array.isArray(value)) return value.map((each) => unpacked(each, item));
  if (typeof value !== 'string') return value;
  if (kind === 'bigint') return WHOLE_NUMBER.test(value) ? BigInt(value) : value;
  return isBytes(storage) ? fromBase64(value) : value;
}

/** The value as a row would hold it. It throws a phrase for one of the wrong type. */
export function fromJson(value: unknown, storage: Storage): unknown {
  return storage.read(storage.write(unpacked(value, storage)));
}
