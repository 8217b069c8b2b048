// The parts of temporal values. A ZONED DATETIME is a string here, in the form that `values.ts` gives.
import { invoke, literal, property } from '../../../ast/constructors.js';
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

const offsetSeconds: Body = (text) => cypher`coalesce(CASE ${textAt(text, 34, 1)} WHEN '+' THEN 60 WHEN '-' THEN -60 END
  * (60 * ${digitsAt(text, 35, 2)} + ${digitsAt(cypher`${text} + '00000'`, 38, 2)}), 0)`;

/** A stored ZONED DATETIME as the clock of its own zone shows it, and any other value as it is. */
const onTheClock: Body = (x) =>
  invoke('coalesce', when(isString(x), cypher`${inUtc(x)} + duration({seconds: ${offsetSeconds(x)}})`), x);

/** From the days since the year 1, of which 1970 starts with the 719,163rd. */
const epochSeconds: Body = (text) =>
  named(
    inUtc(text),
    (t) => cypher`86400 * (365 * (${t}.year - 1) + (${t}.year - 1) / 4 - (${t}.year - 1) / 100
    + (${t}.year - 1) / 400 + ${t}.ordinalDay - 719163) + 3600 * ${t}.hour + 60 * ${t}.minute + ${t}.second`,
  );

/** `part` for values of these types. Any other value, such as a map, has the key as it stands. */
const forTypes = (types: string[], part: Body) => (x: Expression, key: string) =>
  invoke('coalesce', when(hasType(x, ...types), part(x)), when(cypher`NOT ${hasType(x, ...types)}`, property(x, key)));

const DATED = ['Date', 'Datetime', 'String'];
const fraction = (count: number) =>
  forTypes(['Time', 'Datetime', 'String'], (x) => cypher`coalesce(${when(isString(x), digitsAt(x, 20, count))}, 0)`);

type Component = (x: Expression, key: string) => Expression;

const AS_ON_THE_CLOCK = 'year quarter month week weekYear day ordinalDay hour minute second'.split(' ');
const COMPONENTS = new Map<string, Component>([
  ...AS_ON_THE_CLOCK.map((name): [string, Component] => [name, (x, key) => property(onTheClock(x), key)]),
  ['dayOfWeek', forTypes(DATED, (x) => cypher`(${onTheClock(x)}.dayOfWeek + 6) % 7 + 1`)],
  [
    'dayOfQuarter',
    forTypes(DATED, (x) =>
      named(
        onTheClock(x),
        (t) => cypher`${t}.ordinalDay + 1 - date({year: ${t}.year, month: 3 * ${t}.quarter - 2}).ordinalDay`,
      ),
    ),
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

const isStored: Body = (x) => cypher`coalesce(${when(isString(x), cypher`${x} CONTAINS 'Z[at '`)}, false)`;

/** `date(x)` or `localdatetime(x)`. FalkorDB takes no temporal value, and reads 31 April as 1 May. */
export function converted(name: 'date' | 'localdatetime', x: Expression): Expression {
  const isTemporal = cypher`${hasType(x, 'Date', 'Datetime')} OR ${isStored(x)}`;
  const fromTemporal = named(onTheClock(x), (t) =>
    name === 'date' ? cypher`date({year: ${t}.year, month: ${t}.month, day: ${t}.day})` : t,
  );
  const isMoved = (t: Expression): Expression => {
    const otherDay = cypher`${textAt(x, 7, 1)} = '-' AND ${t}.day <> ${digitsAt(x, 8, 2)}`;
    const otherHour = cypher`${textAt(x, 13, 1)} = ':' AND ${t}.hour <> ${digitsAt(x, 11, 2)}`;
    return when(isString(x), name === 'date' ? otherDay : cypher`${otherDay} OR ${otherHour}`);
  };
  const fromOther = named(invoke(name, x), (t) => failing(isMoved(t), 'bad temporal', t));
  return invoke('coalesce', when(isTemporal, fromTemporal), when(cypher`NOT ${isTemporal}`, fromOther));
}
