// Neo4j's functions in the Cypher that FalkorDB and the embedded engine both read, for those that they lack or answer
// otherwise. `test/differential` holds each against Neo4j.
import { invoke, literal } from '../../ast/constructors.js';
import type { Expression, FunctionCall, Trim } from '../../ast/expressions.js';
import { fail } from '../../errors.js';
import { VALUE_ERRORS, type Basics } from './basics.js';
import { constantOf } from './expressions.js';
import { mayBe } from './known-types.js';
import { cypher, local, named, noneIsNull, type Body } from './templates.js';

/** By the function's name in lower case, a slash, and its number of arguments. */
export type Definitions = Readonly<Record<string, Body>>;

export function keyOf({ name, args }: FunctionCall): string {
  return `${name.toLowerCase()}/${args.length}`;
}

const OTHER_NAMES = new Map([
  ['ceiling', 'ceil'],
  ['ln', 'log'],
  ['stdev_pop', 'stDevP'],
  ['stdev_samp', 'stDev'],
  ['collect_list', 'collect'],
  ['percentile_cont', 'percentileCont'],
  ['percentile_disc', 'percentileDisc'],
  ['path_length', 'length'],
  ['character_length', 'char_length'],
]);

/** The call under its oldest name. */
export function plainCall(node: FunctionCall | Trim): FunctionCall {
  if (node.kind === 'Trim') {
    const name = { BOTH: 'btrim', LEADING: 'ltrim', TRAILING: 'rtrim' }[node.side];
    return plainCall({
      kind: 'FunctionCall',
      name,
      args: node.characters ? [node.source, node.characters] : [node.source],
    });
  }
  const name = keyOf(node) === 'btrim/1' ? 'trim' : OTHER_NAMES.get(node.name.toLowerCase());
  return name === undefined ? node : { ...node, name };
}

/** A FLOAT as Neo4j writes it: `120.0`, `1.0E10`. */
export function floatText(x: Expression, { digits, shifted }: Basics): Expression {
  const point = (value: Expression): Expression =>
    cypher`CASE WHEN ${digits(value)} CONTAINS '.' THEN '' ELSE '.0' END`;
  const power = cypher`floor(log10(abs(${x})))`;
  const mantissa = shifted(x, power);
  return cypher`CASE WHEN ${x} = 0 OR abs(${x}) >= 0.001 AND abs(${x}) < 10000000.0 THEN ${digits(x)} + ${point(x)}
    WHEN ${x} - ${x} = 0 THEN ${digits(mantissa)} + ${point(mantissa)} + 'E' + toInteger(${power})
    WHEN ${x} > 0 THEN 'Infinity' WHEN ${x} < 0 THEN '-Infinity' ELSE 'NaN' END`;
}

/** `toString`, or whichever function `name` is, with Neo4j's text for a FLOAT. */
export function textOf(x: Expression, basics: Basics, name = 'toString'): Expression {
  if (!mayBe(x, 'float')) return invoke(name, x);
  return invoke('coalesce', basics.when(basics.isFloat(x), floatText(x, basics)), invoke(name, x));
}

/** Near zero the series is exact, where the exponentials would cancel out. */
const sinh: Body = (x) => cypher`CASE WHEN abs(1.0 * ${x}) < 0.01 THEN ${x} + ${x} ^ 3 / 6 + ${x} ^ 5 / 120
  ELSE (exp(${x}) - exp(-1.0 * ${x})) / 2 END`;
const tanh: Body = (x) => cypher`CASE WHEN abs(1.0 * ${x}) < 0.01 THEN ${x} - ${x} ^ 3 / 3 + 2 * ${x} ^ 5 / 15
  ELSE 1 - 2 / (exp(2.0 * ${x}) + 1) END`;

function mathematical({ failing, when }: Basics): Definitions {
  return {
    'sinh/1': sinh,
    'cosh/1': (x) => cypher`(exp(${x}) + exp(-1.0 * ${x})) / 2`,
    'tanh/1': tanh,
    'coth/1': (x) => cypher`CASE WHEN ${x} = 0 THEN 0.0 / 0.0 ELSE 1 / ${tanh(x)} END`,
    'round/2'(x, places) {
      const scale = cypher`10.0 ^ ${places}`;
      // Neo4j rounds the decimal digits, so 1.005 goes up though its FLOAT is a little less.
      const away = cypher`sign(${x}) * floor(abs(1.0 * ${x}) * ${scale} * 1.0000000000000004 + 0.5) / ${scale}`;
      const rounded = cypher`CASE WHEN abs(1.0 * ${x}) * ${scale} > 100000000000000.0 THEN 1.0 * ${x}
        WHEN ${places} = 0 THEN floor(${x} + 0.5) ELSE ${away} END`;
      return when(noneIsNull(x, places), failing(cypher`${places} < 0`, 'bad argument', rounded));
    },
  };
}

function textual(basics: Basics): Definitions {
  const { when, isList, split } = basics;
  const [at, part, joined, each] = [local(), local(), local(), local()];
  const trimmed =
    (from: Body, to: Body): Body =>
    (text, characters) => {
      const kept = cypher`[${at} IN range(0, size(${text}) - 1) WHERE NOT (${characters} CONTAINS right(left(${text}, ${at} + 1), 1))]`;
      const cut = (places: Expression): Expression =>
        when(
          cypher`size(${places}) > 0`,
          cypher`right(left(${text}, ${to(places, text)}), ${to(places, text)} - ${from(places)})`,
        );
      return when(noneIsNull(text, characters), cypher`coalesce(${named(kept, cut)}, '')`);
    };
  const firstKept: Body = (places) => cypher`head(${places})`;
  const afterLastKept: Body = (places) => cypher`last(${places}) + 1`;
  return {
    'btrim/2': trimmed(firstKept, afterLastKept),
    'ltrim/2': trimmed(firstKept, (_, text) => invoke('size', text)),
    'rtrim/2': trimmed(() => literal(0n), afterLastKept),
    'split/2'(text, by) {
      if (!mayBe(by, 'list')) return split(text, by);
      const parts = local();
      const splitEach = cypher`reduce(${joined} = [], ${part} IN ${parts} | ${joined} + ${split(part, each)})`;
      const byList = cypher`reduce(${parts} = [${text}], ${each} IN ${by} | ${splitEach})`;
      const byOne = when(cypher`NOT ${isList(by)}`, split(text, by));
      return invoke('coalesce', when(cypher`${isList(by)} AND ${text} IS NOT NULL`, byList), byOne);
    },
    'string.indexof/2': (text, sought) =>
      when(
        noneIsNull(text, sought),
        cypher`CASE WHEN ${sought} = '' THEN 0 WHEN ${text} CONTAINS ${sought} THEN size(head(split(${text}, ${sought}))) ELSE -1 END`,
      ),
    'string.join/2'(list, separator) {
      const all = cypher`reduce(${joined} = '', ${part} IN [${each} IN ${list} WHERE ${each} IS NOT NULL] | ${joined} + ${separator} + ${part})`;
      const withoutFirst: Body = (text) =>
        cypher`right(${text}, CASE WHEN ${text} = '' THEN 0 ELSE size(${text}) - size(${separator}) END)`;
      return when(noneIsNull(list, separator), named(all, withoutFirst));
    },
    'tostringlist/1': (list) => cypher`[${each} IN ${list} | ${textOf(each, basics)}]`,
  };
}

function lists({ when, failing, isList }: Basics): Definitions {
  const [sum, item, other] = [local(), local(), local()];
  const fold = (start: Expression, list: Expression, step: Expression): Expression =>
    cypher`reduce(${sum} = ${start}, ${item} IN ${list} | ${step})`;
  const none = literal([]);
  const isEarlier = cypher`coalesce(${item} IS NULL OR ${other} <= ${item}, false)`;
  const isSeen = cypher`size([${other} IN ${sum} WHERE ${other} = ${item} OR (${other} IS NULL AND ${item} IS NULL)]) > 0`;
  const spliced = (list: Expression, at: Expression, last: Expression, value: Expression): Expression =>
    when(noneIsNull(list, at), failing(cypher`${at} < 0 OR ${at} > ${last}`, 'bad argument', value));
  return {
    'coll.max/1': (list) =>
      fold(
        invoke('head', list),
        list,
        cypher`CASE WHEN ${item} IS NULL OR ${item} > ${sum} THEN ${item} ELSE ${sum} END`,
      ),
    'coll.min/1': (list) =>
      fold(
        invoke('head', list),
        list,
        cypher`CASE WHEN ${sum} IS NULL OR ${item} < ${sum} THEN ${item} ELSE ${sum} END`,
      ),
    'coll.distinct/1': (list) => fold(none, list, cypher`CASE WHEN ${isSeen} THEN ${sum} ELSE ${sum} + [${item}] END`),
    'coll.sort/1': (list) =>
      fold(
        none,
        list,
        cypher`[${other} IN ${sum} WHERE ${isEarlier}] + [${item}] + [${other} IN ${sum} WHERE NOT ${isEarlier}]`,
      ),
    'coll.flatten/1': (list) =>
      fold(none, list, cypher`${sum} + CASE WHEN ${isList(item)} THEN ${item} ELSE [${item}] END`),
    'coll.remove/2': (list, at) =>
      spliced(list, at, cypher`size(${list}) - 1`, cypher`${list}[..${at}] + ${list}[${at} + 1..]`),
    'coll.insert/3': (list, at, value) =>
      spliced(list, at, invoke('size', list), cypher`${list}[..${at}] + [${value}] + ${list}[${at}..]`),
    'coll.indexof/2': (list, value) =>
      when(
        noneIsNull(list, value),
        cypher`coalesce(head([${other} IN range(0, size(${list}) - 1) WHERE ${list}[${other}] = ${value}]), -1)`,
      ),
  };
}

export function sharedDefinitions(basics: Basics): Definitions {
  return { ...mathematical(basics), ...textual(basics), ...lists(basics) };
}

/** Throws as Neo4j does for a constant such as `date('2026-04-31')`, which the engines would move on, or take for null. */
export function checkTemporalText({ name, args }: FunctionCall): void {
  const text = constantOf(args[0]);
  if (typeof text !== 'string' || /^duration$/i.test(name)) return;
  const [, day = '2000-01-01', time = '00:00', seconds = '00'] =
    /^(\d{4}-\d\d-\d\d)?T?(?:(\d\d:\d\d)(?::(\d\d))?)?/.exec(text)!;
  const written = `${day}T${time}:${seconds}`;
  const read = new Date(`${written}Z`);
  if (Number.isNaN(+read) || !read.toISOString().startsWith(written))
    fail('DATABASE_ERROR', VALUE_ERRORS['bad temporal']);
}
