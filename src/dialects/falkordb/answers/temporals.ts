// The parts of temporal values. A ZONED DATETIME is a string here, in the form that `values.ts` gives.
import { binary, invoke, literal, not, property } from '../../../ast/constructors.js';
import type { Expression, Property } from '../../../ast/expressions.js';
import { cypher, named, type Body } from '../../lowering/templates.js';
import { basics, hasType } from './basics.js';

const { when, isString, failing } = basics;

const textAt = (text: Expression, from: number, count: number): Expression =>
  cypher`right(left(${text}, ${literal(BigInt(from + count))}), ${literal(BigInt(count))})`;

const digitsAt = (text: Expression, from: number, count: number): Expression =>
  invoke('toInteger', textAt(text, from, count));

/** The seconds come apart, since it takes the last one of 1969 for an error. */
const inUtc: Body = (text) => cypher`localdatetime(left(${text}, 16)) + duration({seconds: ${digitsAt(text, 17, 2)}})`;

const offsetSeconds: Body = (text) => cypher`CASE ${textAt(text, 34, 1)}
  WHEN '+' THEN 3600 * ${digitsAt(text, 35, 2)} + 60 * ${digitsAt(text, 38, 2)}
  WHEN '-' THEN -3600 * ${digitsAt(text, 35, 2)} - 60 * ${digitsAt(text, 38, 2)} ELSE 0 END`;

/** A stored ZONED DATETIME as the clock of its own zone shows it, and any other value as it is. */
const onTheClock: Body = (x) => invoke('coalesce', when(isString(x), clockOf(x)), x);

const clockOf: Body = (text) =>
  cypher`localdatetime(left(${text}, 16)) + duration({seconds: ${digitsAt(text, 17, 2)} + ${offsetSeconds(text)}})`;

/** From the days since the year 1, of which 1970 starts with the 719,163rd. */
const epochSeconds: Body = (text) =>
  named(
    inUtc(text),
    (t) => cypher`86400 * (365 * (${t}.year - 1) + (${t}.year - 1) / 4 - (${t}.year - 1) / 100
    + (${t}.year - 1) / 400 + ${t}.ordinalDay - 719163) + 3600 * ${t}.hour + 60 * ${t}.minute + ${t}.second`,
  );

/** `part` for values of these types. Any other value, such as a map, has the key as it stands. */
const forTypes =
  (types: string[], part: Body): Component =>
  (x, key) =>
    cypher`CASE WHEN ${hasType(x, ...types)} THEN ${when(hasType(x, ...types), part(x))} ELSE ${property(cypher`CASE WHEN ${hasType(x, ...types)} THEN null ELSE ${x} END`, key)} END`;

/** The same for a part of the date, which a ZONED DATETIME has on its own clock. */
const ofDate =
  (part: Body): Component =>
  (x, key) =>
    named(onTheClock(x), (t) => forTypes(['Date', 'Datetime'], part)(t, key));

const fraction = (count: number): Component =>
  forTypes(['Time', 'Datetime', 'String'], (x) => cypher`coalesce(${when(isString(x), digitsAt(x, 20, count))}, 0)`);

type Component = (x: Expression, key: string) => Expression;

const AS_ON_THE_CLOCK = 'year quarter month week weekYear day ordinalDay hour minute second'.split(' ');
const COMPONENTS = new Map<string, Component>([
  ...AS_ON_THE_CLOCK.map((name): [string, Component] => [name, (x, key) => property(onTheClock(x), key)]),
  ['dayOfWeek', ofDate((t) => cypher`(${t}.dayOfWeek + 6) % 7 + 1`)],
  [
    'dayOfQuarter',
    ofDate((t) => cypher`${t}.ordinalDay + 1 - date({year: ${t}.year, month: 3 * ${t}.quarter - 2}).ordinalDay`),
  ],
  ['millisecond', fraction(3)],
  ['microsecond', fraction(6)],
  ['nanosecond', fraction(9)],
  ['offsetSeconds', forTypes(['String'], offsetSeconds)],
  ['epochSeconds', forTypes(['String'], epochSeconds)],
  ['epochMillis', forTypes(['String'], (x) => cypher`1000 * ${epochSeconds(x)} + ${digitsAt(x, 20, 3)}`)],
  ['minutes', forTypes(['Duration'], (x) => cypher`60 * ${x}.hours + ${x}.minutes`)],
  ['seconds', forTypes(['Duration'], (x) => cypher`3600 * ${x}.hours + 60 * ${x}.minutes + ${x}.seconds`)],
]);

export function mendComponent({ subject, key }: Property): Expression | undefined {
  const component = COMPONENTS.get(key);
  return component && basics.apply([subject], (x) => component(x, key));
}

/** `date(x)` or `localdatetime(x)`. FalkorDB takes no temporal value, and reads 31 April as 1 May. */
export function converted(name: 'date' | 'localdatetime', x: Expression): Expression {
  const text = cypher`CASE WHEN ${isString(x)} THEN ${x} ELSE '' END`;
  const isStored = cypher`${text} CONTAINS 'Z[at '`;
  const isOther = cypher`CASE WHEN ${hasType(x, 'Date', 'Datetime')} OR ${isStored} THEN null ELSE ${x} END`;
  const read = invoke('coalesce', invoke(name, isOther), when(isStored, clockOf(x)), x);
  return named(read, (t) => {
    const otherDay = cypher`${textAt(text, 7, 1)} = '-' AND ${t}.day <> ${digitsAt(text, 8, 2)}`;
    const otherHour = cypher`${textAt(text, 13, 1)} = ':' AND ${t}.hour <> ${digitsAt(text, 11, 2)}`;
    const isMoved = binary(not(isStored), 'AND', name === 'date' ? otherDay : binary(otherDay, 'OR', otherHour));
    const date = when(cypher`${t} IS NOT NULL`, cypher`date({year: ${t}.year, month: ${t}.month, day: ${t}.day})`);
    return failing(isMoved, 'bad temporal', name === 'date' ? date : t);
  });
}
