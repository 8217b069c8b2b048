/** The fields of the drivers' temporal values. Each kind has some of them. */
export interface TemporalFields {
  year?: number;
  month?: number;
  day?: number;
  hour?: number;
  minute?: number;
  second?: number;
  nanosecond?: number;
  timeZoneOffsetSeconds?: number;
  timeZoneId?: string;
}

export const DATE_FORM = '(?<year>\\d{4}|[+-]\\d{4,9})-(?<month>\\d\\d)-(?<day>\\d\\d)';
export const TIME_FORM = '(?<hour>\\d\\d):(?<minute>\\d\\d)(?::(?<second>\\d\\d)(?:[.,](?<fraction>\\d{1,9}))?)?';
export const OFFSET_FORM = '(?<offset>Z|[+-]\\d\\d(?:[0-5]\\d|(?::[0-5]\\d){1,2})?)';
export const ZONE_FORM = '(?:\\[(?<zone>[A-Za-z][\\w+/-]*)\\])?';

/** 18 hours, in seconds. */
const MAX_OFFSET = 64_800;

function daysIn(year: number, month: number): number {
  if (month === 2) return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 29 : 28;
  return month === 4 || month === 6 || month === 9 || month === 11 ? 30 : 31;
}

function offsetSeconds(text: string): number {
  const [hours = 0, minutes = 0, seconds = 0] = (text.match(/\d\d/g) ?? []).map(Number);
  const size = hours * 3600 + minutes * 60 + seconds;
  return text[0] === '-' ? 0 - size : size;
}

/** The fields of a text in the given form, unless it is in another or names a day or a time that does not exist. */
export function parseTemporal(text: string, form: RegExp): TemporalFields | undefined {
  const parts = form.exec(text)?.groups;
  if (!parts) return undefined;
  const fields: TemporalFields = {};
  if (parts.year) {
    const year = (fields.year = Number(parts.year) || 0);
    const month = (fields.month = Number(parts.month));
    const day = (fields.day = Number(parts.day));
    if (month < 1 || month > 12 || day < 1 || day > daysIn(year, month)) return undefined;
  }
  if (parts.hour) {
    fields.hour = Number(parts.hour);
    fields.minute = Number(parts.minute);
    fields.second = Number(parts.second ?? 0);
    fields.nanosecond = Number((parts.fraction ?? '').padEnd(9, '0'));
    if (fields.hour > 23 || fields.minute > 59 || fields.second > 59) return undefined;
  }
  if (parts.offset) {
    fields.timeZoneOffsetSeconds = offsetSeconds(parts.offset);
    if (Math.abs(fields.timeZoneOffsetSeconds) > MAX_OFFSET) return undefined;
  }
  if (parts.zone) fields.timeZoneId = parts.zone;
  return fields;
}

function pad(value: number, length = 2): string {
  return String(value).padStart(length, '0');
}

/** Nothing, or 3, 6 or 9 digits after the point. */
export function formatFraction(nanoseconds: number): string {
  return nanoseconds ? `.${pad(nanoseconds, 9).replace(/(?:000)+$/, '')}` : '';
}

function formatOffset(offset: number): string {
  if (offset === 0) return 'Z';
  const size = Math.abs(offset);
  const seconds = size % 60 ? `:${pad(size % 60)}` : '';
  return `${offset < 0 ? '-' : '+'}${pad(Math.floor(size / 3600))}:${pad(Math.floor(size / 60) % 60)}${seconds}`;
}

export function formatTemporal(fields: TemporalFields): string {
  const { year, hour, timeZoneOffsetSeconds: offset, timeZoneId: zone } = fields;
  let text = '';
  if (year !== undefined) {
    text = `${year < 0 ? '-' : year > 9999 ? '+' : ''}${pad(Math.abs(year), 4)}-${pad(fields.month!)}-${pad(fields.day!)}`;
  }
  if (hour !== undefined) {
    text += `${text && 'T'}${pad(hour)}:${pad(fields.minute!)}:${pad(fields.second!)}${formatFraction(fields.nanosecond!)}`;
  }
  return text + (offset === undefined ? '' : formatOffset(offset)) + (zone === undefined ? '' : `[${zone}]`);
}
