// Expressions from the function catalogue and the operators, over the edge values of each type.
import fc from 'fast-check';
import { functionRows, isAggregate, namesIn } from '../../src/ast/functions.js';

const INTEGERS = ['0', '1', '-1', '2', '-7', '10', '9007199254740993', '9223372036854775807', '-9223372036854775808'];
const FLOATS = ['0.0', '0.5', '-0.5', '2.5', '-2.7', '120.0', '0.1', '1.0e10', '1.0e-5'];
const STRINGS = ["''", "'a'", "'abc'", "' a b '", "'a\\r\\n'", "'\\tA'", "'Åßé'", "'a😀b'", "'a,b,,c'", "'b'"];
const NUMERALS = ["'12'", "'-2.7'", "' 7 '", "'1e3'", "'true'", "'FALSE'", "'0.1'"];
const DATES = ["date('2026-01-04')", "date('2024-02-29')", "date('1900-12-31')", "date('2021-01-01')"];
const LOCAL = ["localtime('23:59:59')", "localdatetime('2026-01-04T00:30:15')"];
const INSTANTS = ["datetime('2026-01-04T23:30:00Z')", "datetime('1969-12-31T23:59:59.123Z')"];
const DURATIONS = ["duration('P1D')", "duration('PT90M')", "duration('P2DT3H')"];
const NUMBER_LISTS = ['[]', '[1]', '[3, 1, 2]', '[1.5, -2.5]', '[2, 2, 7]', '[1, 2, 3, 4, 5, 6, 7, 8, 9, 10]'];
const STRING_LISTS = ["['b', 'a']", "['', '1', 'true']"];

const VALUES: Record<string, string[]> = {
  number: [...INTEGERS, ...FLOATS],
  count: ['0', '1', '2', '5', '-1'],
  fraction: ['0.0', '0.25', '0.5', '0.95', '1.0'],
  string: STRINGS,
  numeral: NUMERALS,
  boolean: ['true', 'false'],
  numbers: NUMBER_LISTS,
  strings: STRING_LISTS,
  list: [...NUMBER_LISTS, ...STRING_LISTS],
  pattern: ["'a.*'", "'(?i)A'", "'.'", "''", "'[a-c]+'"],
  date: DATES,
  dated: [...DATES, LOCAL[1]!, ...INSTANTS],
  timed: [...LOCAL, ...INSTANTS],
  temporal: [...DATES, ...LOCAL, ...INSTANTS],
  duration: DURATIONS,
  dateText: ["'2026-01-04'", "'2026-04-31'", "'2025-02-29'", "'2026-13-01'", "'x'"],
  timeText: ["'23:59:59'", "'00:00'", "'24:30:00'", "'12:60:00'"],
  dateTimeText: ["'2026-01-04T23:30:00'", "'2026-02-30T10:00:00'", "'2026-01-04T25:00:00'"],
  durationText: ["'P1D'", "'PT90M'", "'P1M'"],
  unit: ["'day'", "'month'"],
  any: ['0', '-7', '2.5', '120.0', '1.0e10', "''", "'12'", "'true'", "'Åßé'", 'true', '[3, 1, 2]', DATES[0]!, ...LOCAL],
};

/** Where the catalogue's types are wider than what makes sense. */
const ARGUMENTS: Record<string, string> = {
  'left right': 'string,count',
  substring: 'string,count,count?',
  replace: 'string,string,string',
  range: 'count,count,count?',
  round: 'number,count?',
  'toBoolean toBooleanOrNull': 'boolean|numeral|count',
  'toInteger toIntegerOrNull': 'boolean|numeral|string|number',
  'toFloat toFloatOrNull': 'numeral|string|number',
  'toString toStringOrNull': 'number|boolean|temporal|duration|numeral',
  'coll.remove': 'list,count',
  'coll.flatten': 'list',
  'coll.insert': 'numbers,count,count',
  'coll.indexOf': 'numbers,count',
  coalesce: 'any,any',
  normalize: 'string',
  date: 'dateText|dated',
  'localtime time zoned_time': 'timeText',
  'localdatetime datetime zoned_datetime': 'dateTimeText',
  duration: 'durationText',
  'date.truncate localdatetime.truncate datetime.truncate': 'unit,date',
  'time.truncate localtime.truncate': 'unit,timed',
  format: 'temporal',
  'percentileCont percentileDisc': 'numbers,fraction',
  'avg sum stDev stDevP stdev_pop stdev_samp': 'numbers',
  'count collect collect_list min max': 'list',
};

/** They read the clock, the graph or chance, or take a keyword or a type that the engines' pages refuse. */
const NOT_OF_VALUES =
  /^(?:rand|timestamp|linenumber|file|uuid|vector|graph|point|keys|properties)|\.(?:realtime|statement|transaction)$/i;

const COMPARISONS = ['=', '<>', '<', '<=', '>', '>='];
const OPERATORS: [forms: string[], types: string][] = [
  [['+', '-', '*', '/', '%', '^', ...COMPARISONS].map((operator) => `#0 ${operator} #1`), 'number,number'],
  [['+', '||', 'STARTS WITH', 'ENDS WITH', 'CONTAINS', ...COMPARISONS].map((each) => `#0 ${each} #1`), 'string,string'],
  [['AND', 'OR', 'XOR', '=', '<'].map((operator) => `#0 ${operator} #1`), 'boolean,boolean'],
  [COMPARISONS.map((operator) => `#0 ${operator} #1`), 'date,date'],
  [['#0 = #1', '#0 <> #1', '#0 < #1', 'CASE #0 WHEN #1 THEN 1 ELSE 2 END'], 'any,any'],
  [['#0 + #1', '#1 + #0'], 'string,number'],
  [['#0 + #1', '#0 = #1'], 'numbers,numbers'],
  [['#0 + #1', '#1 IN #0', '#0[#1]', '#0[#1..]', '#0[..#1]'], 'numbers,count'],
  [['#0 =~ #1'], 'string,pattern'],
  [['#0 + #1', '#0 - #1'], 'dated,duration'],
  [['-(#0)', 'CASE WHEN #0 = 0 THEN 0 ELSE 100 / #0 END', 'CASE WHEN #0 <> 0 THEN 7 % #0 END'], 'number'],
  [['NOT #0'], 'boolean'],
  [['#0 IS NULL', '#0 IS NOT NULL'], 'any'],
  [['all', 'any', 'none', 'single'].map((quantifier) => `${quantifier}(x IN #0 WHERE x > 1)`), 'numbers'],
  [['[x IN #0 WHERE x > 1 | x * 2]', 'reduce(s = 0, x IN #0 | s + x)'], 'numbers'],
  [
    ['year', 'quarter', 'month', 'week', 'weekYear', 'day', 'dayOfWeek', 'ordinalDay', 'dayOfQuarter'].map(
      (key) => `#0.${key}`,
    ),
    'dated',
  ],
  [['hour', 'minute', 'second', 'millisecond'].map((key) => `#0.${key}`), 'timed'],
  [['days', 'hours', 'minutes', 'seconds', 'months'].map((key) => `#0.${key}`), 'duration'],
];

/** An expression with `#0`, `#1` and so on for its values. */
export interface Case {
  readonly form: string;
  readonly values: readonly string[];
  /** It aggregates `x`, which is each item of the first value. */
  readonly aggregates: boolean;
}

const SAMPLE = 20;

function casesOf(form: string, types: string[], aggregates = false): Case[] {
  const choices = types.map((type) => type.split('|').flatMap((each) => VALUES[each] ?? []));
  if (choices.some(({ length }) => length === 0)) return [];
  const all = choices.reduce<string[][]>(
    (tuples, values) => tuples.flatMap((tuple) => [...values, 'null'].map((value) => [...tuple, value])),
    [[]],
  );
  const size = types.length > 1 ? Math.min(all.length, SAMPLE) : all.length;
  const seed = [...form].reduce((sum, letter) => sum + letter.charCodeAt(0), 24);
  const [tuples] = fc.sample(fc.subarray(all, { minLength: size, maxLength: size }), { seed, numRuns: 1 });
  return tuples!.map((values) => ({ form, values, aggregates }));
}

function callsOf(name: string, row: string): Case[] {
  const own = Object.entries(ARGUMENTS).find(([names]) => names.split(' ').includes(name))?.[1];
  const listed = own ?? /\((.*)\)/.exec(row)?.[1];
  if (listed === undefined || NOT_OF_VALUES.test(name)) return [];
  const types = listed.split(',').filter(Boolean);
  const required = types.filter((type) => !type.endsWith('?')).length;
  return [...new Set([required, types.length])].flatMap((count) => {
    const given = types.slice(0, count).map((type) => type.replace('?', ''));
    const args = given.map((_, at) => (at === 0 && isAggregate(name) ? 'x' : `#${at}`));
    return casesOf(`${name}(${args.join(', ')})`, given, isAggregate(name));
  });
}

export const CASES: Case[] = [
  ...functionRows().flatMap((row) => namesIn(row).flatMap((name) => callsOf(name, row))),
  ...OPERATORS.flatMap(([forms, types]) => forms.flatMap((form) => casesOf(form, types.split(',')))),
];

export const STORED: string[] = [...new Set(CASES.flatMap(({ values }) => values))];
