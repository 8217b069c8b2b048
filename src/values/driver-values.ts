const SENDABLE = 'Integer|Date|DateTime|LocalDateTime|Time|LocalTime|Duration|Point|Vector|UUID|EncryptedValue';
const RECEIVED = 'Node|Relationship|UnboundRelationship|Path|PathSegment|UnsupportedType|BrokenObject';

/** The kinds of `neo4j-driver` value, each of which has `__is<Kind>__: true` on its prototype in every copy. */
const KINDS = /* @__PURE__ */ `${SENDABLE}|${RECEIVED}`.split('|');

/** Which of the driver's classes the value belongs to, such as `DateTime`. An own key is data, not a marker. */
export function driverKind(value: object): string | undefined {
  const prototype = Object.getPrototypeOf(value) as Record<string, unknown> | null;
  return prototype && prototype !== Object.prototype
    ? KINDS.find((kind) => prototype[`__is${kind}__`] === true)
    : undefined;
}

export function isSendable(kind: string): boolean {
  return KINDS.indexOf(kind) < KINDS.indexOf('Node');
}

/** Whether the driver would take a map with this entry for one of its own values. */
export function isDriverMarker(key: string, value: unknown): boolean {
  return value === true && key.startsWith('__is') && KINDS.some((kind) => key === `__is${kind}__`);
}

/** A `Date` that drivers 5 and 6 pack as a ZONED DATETIME in UTC. They would send a plain one as an empty map. */
export class DateParameter extends Date {
  get __isDateTime__(): true {
    return true;
  }
  get year(): number {
    return this.getUTCFullYear();
  }
  get month(): number {
    return this.getUTCMonth() + 1;
  }
  get day(): number {
    return this.getUTCDate();
  }
  get hour(): number {
    return this.getUTCHours();
  }
  get minute(): number {
    return this.getUTCMinutes();
  }
  get second(): number {
    return this.getUTCSeconds();
  }
  get nanosecond(): number {
    return this.getUTCMilliseconds() * 1e6;
  }
  get timeZoneOffsetSeconds(): number {
    return 0;
  }
}

/** The built-in class of an object, such as `Date`. Unlike `instanceof`, it holds for objects of another realm. */
export function tagOf(value: object): string {
  return Object.prototype.toString.call(value).slice(8, -1);
}

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}
