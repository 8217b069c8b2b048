// The functions that Grafeo lacks, or answers otherwise than Neo4j.
import { invoke, joined, literal } from '../../ast/constructors.js';
import type { Expression, FunctionCall, Slice } from '../../ast/expressions.js';
import { isTemporalFunction } from '../../ast/functions.js';
import { aggregates } from '../../ast/walk.js';
import { constantOf } from '../lowering/expressions.js';
import { checkTemporalText, keyOf, sharedDefinitions, textOf, type Definitions } from '../lowering/functions.js';
import { mayBe } from '../lowering/known-types.js';
import { cypher, local, noneIsNull, type Body } from '../lowering/templates.js';
import { basics, raising } from './basics.js';
import { unsupported } from './missing-features.js';

const { when, failing, isString, isFloat, isNumber, isList } = basics;
const item = local();

function isWholeFrom(least: bigint, bound: Expression): boolean {
  const value = constantOf(bound);
  return typeof value === 'bigint' && value >= least;
}

const toFloat: Body = (x) =>
  mayBe(x, 'string')
    ? cypher`CASE WHEN ${isString(x)} THEN toFloat(trim(${x})) ELSE toFloat(${x}) END`
    : invoke('toFloat', x);
const toInteger: Body = (x) =>
  mayBe(x, 'string')
    ? cypher`CASE WHEN ${isString(x)} THEN coalesce(toInteger(trim(${x})), toInteger(toFloat(trim(${x})))) ELSE toInteger(${x}) END`
    : invoke('toInteger', x);
const toBoolean: Body = (x) => cypher`CASE WHEN ${isString(x)} THEN toBoolean(trim(${x}))
  WHEN ${isNumber(x)} AND NOT ${isFloat(x)} THEN ${x} <> 0 ELSE toBoolean(${x}) END`;
/** With an aggregate, the exponent cannot be named, and a very large or small FLOAT keeps all its digits. */
const toString: Body = (x) =>
  aggregates(x)
    ? cypher`CASE WHEN ${isFloat(x)} AND ${x} = floor(${x}) THEN toString(${x}) + '.0' ELSE toString(${x}) END`
    : textOf(x, basics);
const toStringOrNull: Body = (x) =>
  mayBe(x, 'list', 'other')
    ? when(cypher`NOT ${isList(x)} AND NOT toString(${x}) STARTS WITH '{' OR ${isString(x)}`, toString(x))
    : toString(x);
const forEach =
  (convert: Body): Body =>
  (list) =>
    cypher`[${item} IN ${list} | ${convert(item)}]`;

const counting =
  (name: string): Body =>
  (text, ...counts) => {
    const call = invoke(name, text, ...counts);
    const unsure = counts.filter((count) => !isWholeFrom(0n, count));
    const isNegative = joined(
      'OR',
      unsure.map((count) => cypher`${count} < 0`),
    );
    return isNegative ? when(noneIsNull(text, ...counts), failing(isNegative, 'bad argument', call)) : call;
  };

const range: Body = (...bounds) => {
  const call = invoke('range', ...bounds);
  const step = bounds[2] ?? literal(1n);
  if (bounds.every((bound) => typeof constantOf(bound) === 'bigint') && constantOf(step) !== 0n) return call;
  return failing(cypher`NOT ${noneIsNull(...bounds)} OR ${step} = 0`, 'bad argument', call);
};

const DEFINITIONS: Definitions = {
  ...sharedDefinitions(basics),
  'ceil/1': (x) => cypher`toFloat(ceil(${x}))`,
  'floor/1': (x) => cypher`toFloat(floor(${x}))`,
  // It rounds a half away from zero, and Neo4j up.
  'round/1': (x) => cypher`toFloat(CASE WHEN ${x} - floor(${x}) = 0.5 THEN ceil(${x}) ELSE round(${x}) END)`,
  'haversin/1': (x) => cypher`(1 - cos(${x})) / 2`,
  'cot/1': (x) => cypher`1.0 / tan(${x})`,
  'isnan/1': (x) => cypher`${x} <> ${x}`,
  'isempty/1': (x) => cypher`size(${x}) = 0`,
  'cardinality/1': (x) => invoke('size', x),
  'tofloat/1': toFloat,
  'tofloatornull/1': toFloat,
  'tofloatlist/1': forEach(toFloat),
  'tointeger/1': toInteger,
  'tointegerornull/1': toInteger,
  'tointegerlist/1': forEach(toInteger),
  'toboolean/1': toBoolean,
  'tobooleanornull/1': toBoolean,
  'tobooleanlist/1': forEach(toBoolean),
  'tostring/1': toString,
  'tostringornull/1': toStringOrNull,
  'tostringlist/1': forEach(toStringOrNull),
  'left/2': counting('left'),
  'right/2': counting('right'),
  'substring/2': counting('substring'),
  'substring/3': counting('substring'),
  'range/2': range,
  'range/3': range,
};

export function isDefined(call: FunctionCall): boolean {
  return Object.hasOwn(DEFINITIONS, keyOf(call));
}

/** Grafeo takes any percentile but a literal for 0.5. */
function percentile(call: FunctionCall): Expression {
  const [values, given] = call.args;
  const value = constantOf(given);
  if (typeof value !== 'number' && typeof value !== 'bigint') unsupported('a percentile that is not a constant');
  const share = literal(Number(value));
  const own = { ...call, args: [values!, share] };
  if (/cont$/i.test(call.name) || [0, 0.5, 1].includes(Number(value))) return own;
  const count: Expression = { ...call, name: 'count', args: [values!] };
  const isNeighbour = cypher`${count} > 0 AND ceil(${share} * ${count}) - 1 <> floor(${share} * (${count} - 1))`;
  return cypher`CASE WHEN ${isNeighbour} THEN ${raising('percentile')} ELSE ${own} END`;
}

/** It gives null for a text that it cannot read. */
function temporal(call: FunctionCall): Expression | undefined {
  checkTemporalText(call);
  const [argument] = call.args;
  if (!argument || !mayBe(argument, 'string') || constantOf(argument) !== undefined) return undefined;
  return basics.apply([argument], (x) => {
    const value = { ...call, args: [x] };
    return failing(cypher`${isString(x)} AND ${value} IS NULL`, 'bad temporal', value);
  });
}

export function mendFunction(call: FunctionCall, now: Expression): Expression | undefined {
  const key = keyOf(call);
  if (key.startsWith('percentile')) return percentile(call);
  // Its clock has microseconds, which a Date cannot hold, and moves during a statement.
  if (key === 'datetime/0') return { ...call, args: [now] };
  if (isTemporalFunction(call.name)) return temporal(call);
  // Its sum of nothing is null, and so is its deviation of one value.
  if (key === 'sum/1') return invoke('coalesce', call, literal(0n));
  if (key === 'stdev/1') return cypher`CASE WHEN ${{ ...call, name: 'count' }} = 1 THEN 0.0 ELSE ${call} END`;
  return isDefined(call) ? basics.apply(call.args, DEFINITIONS[key]!) : undefined;
}

/** Grafeo counts no bound from the end, and passes over one that is null. */
export function mendSlice(slice: Slice): Expression | undefined {
  const bounds = [slice.from, slice.to].filter((bound) => bound !== undefined);
  if (bounds.every((bound) => isWholeFrom(0n, bound))) return undefined;
  return basics.apply([slice.subject, ...bounds], (subject, ...given) => {
    const counted = given.map(
      (bound) =>
        cypher`CASE WHEN ${bound} >= 0 THEN ${bound} WHEN size(${subject}) + ${bound} > 0 THEN size(${subject}) + ${bound} ELSE 0 END`,
    );
    return when(noneIsNull(...given), {
      ...slice,
      subject,
      from: slice.from && counted[0],
      to: slice.to && counted.at(-1),
    });
  });
}
