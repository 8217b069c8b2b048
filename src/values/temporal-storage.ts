import { DateParameter, tagOf } from './driver-values.js';
import { toSafeInteger } from './scalar-storage.js';
import { hasMarker, refuse, type Storage } from './storage.js';
import {
  DATE_FORM,
  formatTemporal,
  OFFSET_FORM,
  parseTemporal,
  TIME_FORM,
  ZONE_FORM,
  type TemporalFields,
} from './temporal-text.js';

const NUMERIC = ['year', 'month', 'day', 'hour', 'minute', 'second', 'nanosecond', 'timeZoneOffsetSeconds'] as const;

/** The fields of one of the driver's values as numbers, whichever form of INTEGER it was set to give. */
function fieldsOf(value: TemporalFields): TemporalFields {
  const fields: TemporalFields = {};
  for (const key of NUMERIC)
    if (value[key] !== undefined && value[key] !== null) fields[key] = toSafeInteger(value[key]);
  if (value.timeZoneId) fields.timeZoneId = value.timeZoneId;
  return fields;
}

/** Making a formatter is slow, and a bulk call tends to repeat few zones. */
const knownZones = new Set<string>();

function checkZone(timeZone: string): void {
  if (knownZones.has(timeZone)) return;
  try {
    new Intl.DateTimeFormat('en', { timeZone });
  } catch {
    refuse('must name a known time zone, such as [Europe/Stockholm]');
  }
  if (knownZones.size === 1000) knownZones.clear();
  knownZones.add(timeZone);
}

/** A temporal type that is read and written as ISO 8601 text. */
function isoStorage(marker: string, cypherType: string, forms: readonly string[], example: string): Storage {
  const form = new RegExp(`^${forms.join('')}$`);

  /** What the drivers pack as this type. */
  class Temporal {
    constructor(fields: TemporalFields) {
      Object.freeze(Object.assign(this, fields));
    }

    toString(): string {
      return formatTemporal(this as TemporalFields);
    }
  }
  Object.defineProperty(Temporal.prototype, `__is${marker}__`, { value: true });

  return {
    cypherType,
    ordered: true,
    isoText: marker === 'DateTime',
    write(value) {
      if (hasMarker<TemporalFields>(value, marker)) return new Temporal(fieldsOf(value));
      const fields = typeof value === 'string' ? parseTemporal(value, form) : undefined;
      if (!fields) refuse(`must be ${example}`);
      if (fields.timeZoneId) checkZone(fields.timeZoneId);
      return new Temporal(fields);
    },
    read: (stored) =>
      hasMarker<TemporalFields>(stored, marker) ? formatTemporal(fieldsOf(stored)) : refuse(`must be a ${cypherType}`),
  };
}

export const DATE = /* @__PURE__ */ isoStorage('Date', 'DATE', [DATE_FORM], "a real date, in the form '2026-01-05'");

export const LOCAL_TIME = /* @__PURE__ */ isoStorage(
  'LocalTime',
  'LOCAL TIME',
  ['T?', TIME_FORM],
  "a real time of day with no offset, in the form '10:30:00'",
);

export const TIME = /* @__PURE__ */ isoStorage(
  'Time',
  'ZONED TIME',
  ['T?', TIME_FORM, OFFSET_FORM],
  "a real time of day with its offset, in the form '10:30:00+01:00' or '10:30:00Z'",
);

export const LOCAL_DATETIME = /* @__PURE__ */ isoStorage(
  'LocalDateTime',
  'LOCAL DATETIME',
  [DATE_FORM, 'T', TIME_FORM],
  "a real date and time with no offset, in the form '2026-01-05T10:30:00'",
);

export const ISO_DATETIME = /* @__PURE__ */ isoStorage(
  'DateTime',
  'ZONED DATETIME',
  [DATE_FORM, 'T', TIME_FORM, OFFSET_FORM, ZONE_FORM],
  "a real date and time with its offset, in the form '2026-01-05T10:30:00+01:00'",
);

/** The milliseconds in 400 years, after which the calendar repeats. */
const GREGORIAN_CYCLE = 12_622_780_800_000;

function instantOf(fields: TemporalFields): Date {
  const { year, month, day, hour, minute, second, nanosecond, timeZoneOffsetSeconds } =
    fields as Required<TemporalFields>;
  // Date.UTC takes the years 0 to 99 for 1900 to 1999, so the year moves by whole cycles of 400.
  const cycles = Math.floor(year / 400) - 5;
  const local = Date.UTC(year - cycles * 400, month - 1, day, hour, minute, second, Math.floor(nanosecond / 1e6));
  const date = new Date(local - timeZoneOffsetSeconds * 1000 + cycles * GREGORIAN_CYCLE);
  return Number.isNaN(date.getTime()) ? refuse("must be an instant that a Date can hold: use t.datetime('iso')") : date;
}

const lossy = /* @__PURE__ */ new WeakMap<object, TemporalFields>();

/** A cursor needs what a `Date` drops: the zone, and any time finer than a millisecond. */
function readInstant(stored: TemporalFields): Date {
  const fields = fieldsOf(stored);
  const date = instantOf(fields);
  if (fields.nanosecond! % 1e6 || fields.timeZoneOffsetSeconds || fields.timeZoneId) lossy.set(date, fields);
  return date;
}

/** The stored value that a `Date` was read from, ready to send, if the `Date` does not hold all of it. */
export function exactInstantOf(date: unknown): unknown {
  const fields = lossy.get(date as object);
  if (!fields || instantOf(fields).getTime() !== (date as Date).getTime()) return undefined;
  return ISO_DATETIME.write(formatTemporal(fields));
}

/** Stored in UTC, because Cypher holds one instant in two zones to be unequal. */
export const INSTANT: Storage = {
  cypherType: 'ZONED DATETIME',
  ordered: true,
  write(value) {
    if (tagOf(value as object) === 'Date') {
      return Number.isNaN((value as Date).getTime())
        ? refuse('must be a valid Date')
        : new DateParameter((value as Date).getTime());
    }
    if (typeof value !== 'string' && !hasMarker(value, 'DateTime')) refuse('must be a Date or an ISO 8601 string');
    const fields = ISO_DATETIME.write(value) as TemporalFields;
    if (fields.nanosecond! % 1e6) refuse("is finer than a Date's milliseconds: declare it as t.datetime('iso')");
    return new DateParameter(instantOf(fields).getTime());
  },
  read(stored) {
    if (tagOf(stored as object) === 'Date') return new Date((stored as Date).getTime());
    return hasMarker<TemporalFields>(stored, 'DateTime') ? readInstant(stored) : refuse('must be a ZONED DATETIME');
  },
};
