// A parameter as the driver will send it.

const DRIVER_TYPES = {
  Date: 'DATE',
  Time: 'ZONED TIME',
  LocalTime: 'LOCAL TIME',
  DateTime: 'ZONED DATETIME',
  LocalDateTime: 'LOCAL DATETIME',
  Duration: 'DURATION',
  Point: 'POINT',
  Vector: 'VECTOR',
};
const PLAIN_TYPES: Record<string, string> = {
  bigint: 'INTEGER',
  number: 'FLOAT',
  string: 'STRING',
  boolean: 'BOOLEAN',
};

export function typeOf(value: unknown): string {
  if (value === null) return 'NULL';
  if (!(value instanceof Object)) return PLAIN_TYPES[typeof value] ?? 'ANY';
  if (value instanceof Int8Array) return 'BYTES';
  if (Array.isArray(value)) return `LIST<${[...new Set(value.map(typeOf))].join(' | ') || 'NOTHING'}>`;
  const [, type = 'MAP'] =
    Object.entries(DRIVER_TYPES).find(([kind]) => `__is${kind}__` in Object.getPrototypeOf(value)) ?? [];
  return type;
}

export function show(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value);
  if (typeof value === 'number' && Number.isInteger(value)) return value.toFixed(1);
  if (!(value instanceof Object)) return String(value);
  if (value instanceof Date) return value.toISOString();
  if (value instanceof Int8Array) return `[${new Uint8Array(value).join(', ')}]`;
  if (Array.isArray(value)) return `[${value.map(show).join(', ')}]`;
  if (!['MAP', 'POINT'].includes(typeOf(value))) return String(value);
  const entries = Object.entries(value).map(([key, item]) => `${key}: ${show(item)}`);
  return `{ ${entries.join(', ')} }`;
}
