import { binary, invoke, literal, parameter } from '../../ast/constructors.js';
import type { Binary, Expression, FunctionCall } from '../../ast/expressions.js';
import { driverKind } from '../../values/driver-values.js';
import { toParameter } from '../../values/parameter.js';
import { constantOf } from '../lowering/expressions.js';
import { unless, unsupported } from './refusal.js';
import { asStored, isMap, secondsIn } from './values.js';

// FalkorDB's own temporal functions drop what they do not know, so a constant is worked out here, or refused.

const DATE = String.raw`\d{4}-\d\d-\d\d`;
const TIME = String.raw`\d\d:\d\d(?::\d\d)?`;
const FORMS: Readonly<Record<string, readonly [text: string, keys: string]>> = {
  date: [DATE, 'year(?: month(?: day)?)?'],
  localtime: [TIME, 'hour(?: minute(?: second)?)?'],
  localdatetime: [`${DATE}T${TIME}`, 'year month day(?: hour(?: minute(?: second)?)?)?'],
};
const ORDER = ['year', 'month', 'day', 'hour', 'minute', 'second'];
const SECONDS: Readonly<Record<string, number>> = {
  weeks: 604_800,
  days: 86_400,
  hours: 3600,
  minutes: 60,
  seconds: 1,
};

function entriesOf(argument: Expression): [string, unknown][] | undefined {
  const value = constantOf(argument);
  if (argument.kind === 'Map') return argument.entries.map(({ key, value }) => [key, constantOf(value)]);
  return isMap(value) ? Object.entries(value) : undefined;
}

const kindOf = (node: Expression): string | undefined => driverKind(Object(constantOf(node)));

function instant(argument: Expression | undefined, now: Expression): Expression {
  if (!argument) return now;
  const value = constantOf(argument);
  const [[key, count] = [], other] = entriesOf(argument) ?? [];
  const scale =
    other || typeof count !== 'bigint' ? NaN : key === 'epochMillis' ? 1 : key === 'epochSeconds' ? 1000 : NaN;
  const isUtc = typeof value === 'string' && new RegExp(`^${DATE}T${TIME}(?:\\.\\d{1,3})?Z$`).test(value);
  const date = new Date(isUtc ? value : Number(count) * scale);
  if (kindOf(argument) === 'DateTime' || value === null) return argument;
  // JavaScript takes 31 February for a day in March.
  if (Number.isNaN(+date) || (isUtc && !date.toISOString().startsWith(value.slice(0, 16))))
    unsupported('datetime() of anything but a constant in UTC', 'Pass a Date.');
  return parameter(toParameter(date));
}

/** The seconds in `duration(…)` of a constant, and whether they come back as they went. */
function lengthOf(node: Expression): readonly [seconds: number, isKept: boolean] | undefined {
  if (kindOf(node) === 'Duration') return [secondsIn(constantOf(node) as never), true];
  if (node.kind !== 'FunctionCall' || node.name.toLowerCase() !== 'duration' || !node.args[0]) return undefined;
  const text = /^P(?:(\d+)W)?(?:(\d+)D)?(?:T(?:(\d+)H)?(?:(\d+)M)?(?:(\d+)S)?)?$/.exec(
    String(constantOf(node.args[0])),
  );
  const entries = text
    ? Object.keys(SECONDS).map((key, at) => [key, BigInt(text[at + 1] ?? 0)] as const)
    : entriesOf(node.args[0]);
  if (!entries?.every(([key, count]) => Object.hasOwn(SECONDS, key) && typeof count === 'bigint' && count >= 0n))
    return undefined;
  const sum = (keys: RegExp): number =>
    entries.reduce((all, [key, count]) => all + (keys.test(key) ? Number(count) * SECONDS[key]! : 0), 0);
  return [sum(/./), sum(/^[hms]/) < 86_400];
}

/** `isShift` says that the value is only added to a temporal value, or taken from one. */
export function lowerTemporal(node: FunctionCall, now: Expression, isShift: boolean): Expression {
  const name = node.name.toLowerCase();
  const [argument] = node.args;
  if (name === 'datetime') return instant(argument, now);
  if (name === 'time') unsupported('The function time()');
  if (!argument || constantOf(argument) === null) return node;
  if (name === 'duration') {
    const [, isKept] =
      lengthOf(node) ?? unsupported('duration() of anything but constant weeks, days, hours, minutes and seconds');
    return isKept || isShift ? node : unsupported('A duration of 24 hours or more besides its days');
  }
  const [text, keys] = FORMS[name]!;
  const [value, entries] = [constantOf(argument), entriesOf(argument)];
  const names = entries?.map(([key]) => key).sort((a, b) => ORDER.indexOf(a) - ORDER.indexOf(b));
  const fits = names
    ? new RegExp(`^${keys}$`).test(names.join(' '))
    : typeof value !== 'string' || new RegExp(`^${text}$`).test(value);
  return fits ? node : unsupported(`This form of ${name}()`, 'Give calendar parts down to whole seconds.');
}

/** `+` or `-` with a duration, if one side is known to be one. */
export function lowerShift(node: Binary): Expression | undefined {
  const flipped = node.operator === '+' && lengthOf(node.left) && !lengthOf(node.right);
  const [start, step] = flipped ? [node.right, node.left] : [node.left, node.right];
  const [seconds] = lengthOf(step) ?? [];
  if (seconds === undefined)
    return kindOf(start) === 'DateTime' ? unsupported('Adding anything but a constant to a ZONED DATETIME') : undefined;
  const from = constantOf(start);
  if (from instanceof Date)
    return parameter(toParameter(new Date(+from + (node.operator === '-' ? -1000 : 1000) * seconds)));
  // It counts a duration's days in the months of 1970.
  if (seconds < 0 || seconds >= 31 * 86_400 || lengthOf(start))
    unsupported('Adding durations, or moving by a negative one or by 31 days or more,');
  // It would join a stored ZONED DATETIME, which is a string, with the duration's text.
  const isSound = unless(binary(invoke('typeOf', start), '=', literal('String')), 'text plus duration');
  return { kind: 'Index', subject: { kind: 'List', items: [node, isSound] }, index: literal(0n) };
}

/** `x.epochMillis = n`, by which a model's cursor finds its row again. */
export function lowerEpochTest({ left, operator, right }: Binary): Expression | undefined {
  const millis = constantOf(right);
  if (operator !== '=' || left.kind !== 'Property' || left.key !== 'epochMillis' || typeof millis !== 'bigint')
    return undefined;
  const text = asStored(toParameter(new Date(Number(millis))) as object) as string;
  return binary(left.subject, 'STARTS WITH', parameter(text.slice(0, 23)));
}
