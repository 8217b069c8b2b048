import { invoke, literal } from '../../../ast/constructors.js';
import type { Expression, FunctionCall } from '../../../ast/expressions.js';
import { isTemporalFunction } from '../../../ast/functions.js';
import { constantOf } from '../../lowering/expressions.js';
import { checkTemporalText, keyOf, sharedDefinitions, textOf, type Definitions } from '../../lowering/functions.js';
import { mayBe } from '../../lowering/known-types.js';
import { cypher, local, named, noneIsNull, type Body } from '../../lowering/templates.js';
import { floatOf } from '../expressions.js';
import { isMap } from '../values.js';
import { basics } from './basics.js';
import { converted } from './temporals.js';

const { when, failing, isString, isFloat } = basics;

/** What Java calls white space. FalkorDB trims only the space itself. */
const SPACES = '[\\t-\\r\\x1c- \u1680\u2000-\u2006\u2008-\u200a\u2028\u2029\u205f\u3000]+';
const without = (pattern: string, text: Expression): Expression =>
  invoke('string.replaceRegEx', text, literal(pattern), literal(''));
const trimmed: Body = (text) => without(`\\A${SPACES}|${SPACES}\\z`, text);

/** FalkorDB rounds down, and Neo4j towards zero. */
const towardsZero: Body = (float) => cypher`toInteger(sign(${float}) * floor(abs(${float})))`;

function integerOf(x: Expression, name: string): Expression {
  const fromText = named(trimmed(x), (text) => {
    const isPlain = cypher`toFloat(${text}) IS NOT NULL AND NOT toLower(${text}) CONTAINS 'e'`;
    const whole = when(isPlain, cypher`toInteger(head(split(${text}, '.')))`);
    return invoke('coalesce', whole, named(invoke('toFloat', text), towardsZero));
  });
  const cases = [
    ...(mayBe(x, 'float') ? [when(isFloat(x), towardsZero(x))] : []),
    ...(mayBe(x, 'string') ? [when(isString(x), fromText)] : []),
  ];
  return invoke('coalesce', ...cases, invoke(name, x));
}

function floatFrom(x: Expression, name: string): Expression {
  if (!mayBe(x, 'string')) return invoke(name, x);
  const fromText = named(trimmed(x), (text) => floatOf(invoke(name, text), text));
  return invoke('coalesce', when(isString(x), fromText), invoke(name, x));
}

/** Its own `substring` overruns its memory on text that is not ASCII. */
const substring: Body = (text, start, ...length) => {
  if (length.some((each) => constantOf(each) === null)) return literal(null);
  const rest = cypher`right(${text}, CASE WHEN ${start} > size(${text}) THEN 0 ELSE size(${text}) - ${start} END)`;
  const part = length.length > 0 ? invoke('left', rest, ...length) : rest;
  return when(noneIsNull(text, start, ...length), failing(cypher`${start} < 0`, 'bad argument', part));
};

const item = local();

/** These repeat their arguments. */
const DEFINITIONS: Definitions = {
  ...sharedDefinitions(basics),
  'tostring/1': (x) => textOf(x, basics),
  'tostringornull/1': (x) => textOf(x, basics, 'toStringOrNull'),
  'tointeger/1': (x) => integerOf(x, 'toInteger'),
  'tointegerornull/1': (x) => integerOf(x, 'toIntegerOrNull'),
  'tofloat/1': (x) => floatFrom(x, 'toFloat'),
  'tofloatornull/1': (x) => floatFrom(x, 'toFloatOrNull'),
  'tostringlist/1': (list) => cypher`[${item} IN ${list} | ${textOf(item, basics, 'toStringOrNull')}]`,
  'tointegerlist/1': (list) => cypher`[${item} IN ${list} | ${integerOf(item, 'toIntegerOrNull')}]`,
  'tofloatlist/1': (list) => cypher`[${item} IN ${list} | ${floatFrom(item, 'toFloatOrNull')}]`,
  'left/2': (text, count) => when(noneIsNull(count), invoke('left', text, count)),
  'right/2': (text, count) => when(noneIsNull(count), invoke('right', text, count)),
  'substring/2': substring,
  'substring/3': substring,
  'abs/1': (x) => failing(cypher`abs(${x}) < 0`, 'overflow', invoke('abs', x)),
  'date/1': (x) => converted('date', x),
  'localdatetime/1': (x) => converted('localdatetime', x),
};

/** These name each argument once. */
const WRAPPERS: Definitions = {
  'trim/1': trimmed,
  'ltrim/1': (text) => without(`\\A${SPACES}`, text),
  'rtrim/1': (text) => without(`${SPACES}\\z`, text),
  'toupper/1': (text) => cypher`toUpper(replace(${text}, 'ß', 'SS'))`,
  'upper/1': (text) => cypher`toUpper(replace(${text}, 'ß', 'SS'))`,
  'ceil/1': (x) => invoke('toFloat', invoke('ceil', x)),
  'floor/1': (x) => invoke('toFloat', invoke('floor', x)),
  'coll.sort/1': (list) => invoke('list.sort', list),
  'cardinality/1': (list) => invoke('size', list),
};

/** Whether FalkorDB's own function gives Neo4j's answer for what is known of its argument. */
function isRightAsItIs({ name, args: [first] }: FunctionCall): boolean {
  if (/^tostring(?:ornull)?$/i.test(name)) return !mayBe(first!, 'float');
  if (/^to(?:integer|float)(?:ornull)?$/i.test(name)) return !mayBe(first!, 'float', 'string');
  return name === 'abs' && !mayBe(first!, 'integer');
}

/** The dialect itself checks a temporal function's text or map. */
function isWrittenOut(argument: Expression): boolean {
  const value = constantOf(argument);
  return argument.kind === 'Map' || value === null || typeof value === 'string' || isMap(value);
}

export function mendFunction(call: FunctionCall): Expression | undefined {
  const key = keyOf(call);
  const [first] = call.args;
  if (isTemporalFunction(call.name)) {
    checkTemporalText(call);
    if (!first || isWrittenOut(first)) return undefined;
  }
  if (/^stdevp?\/1$/.test(key)) return cypher`CASE WHEN count(${first!}) > 0 THEN ${call} END`;
  if (Object.hasOwn(WRAPPERS, key)) return WRAPPERS[key]!(...call.args);
  if (!Object.hasOwn(DEFINITIONS, key)) return undefined;
  return isRightAsItIs(call) ? call : basics.apply(call.args, DEFINITIONS[key]!);
}
