// The type of a built-in function's result.
import { expect } from './properties.js';
import { anyOf, itemOf, listOf, orNull, scalar, UNKNOWN, type Type } from './types.js';
import type { Graph } from './graph.js';

/** By Cypher's type: the functions that give it, and null only for a null argument. */
const RESULTS: Readonly<Record<string, string>> = {
  INTEGER: 'size length id sign char_length character_length timestamp cardinality',
  FLOAT: 'ceil floor round sqrt exp log log10 sin cos tan cot asin acos atan atan2 degrees radians haversin e pi rand',
  STRING:
    'tostring toupper tolower upper lower trim ltrim rtrim btrim left right substring replace normalize type elementid randomuuid',
  BOOLEAN: 'isempty isnan exists',
  DATE: 'date date.truncate',
  'ZONED DATETIME': 'datetime datetime.truncate datetime.fromepoch datetime.fromepochmillis',
  'LOCAL DATETIME': 'localdatetime localdatetime.truncate',
  'ZONED TIME': 'time time.truncate',
  'LOCAL TIME': 'localtime localtime.truncate',
  DURATION: 'duration duration.between duration.indays duration.inmonths duration.inseconds',
  POINT: 'point',
};

/** Those that may give null for any argument. */
const NULLABLE_RESULTS: Readonly<Record<string, string>> = {
  INTEGER: 'tointeger tointegerornull',
  FLOAT:
    'tofloat tofloatornull stdev stdevp percentilecont point.distance vector.similarity.cosine vector.similarity.euclidean',
  STRING: 'tostringornull',
  BOOLEAN: 'toboolean tobooleanornull',
};

function byFunction(table: Readonly<Record<string, string>>): Map<string, string> {
  return new Map(
    Object.entries(table).flatMap(([type, names]) => names.split(' ').map((name) => [name, type] as const)),
  );
}

const STRICT = /* @__PURE__ */ byFunction(RESULTS);
const NULLABLE = /* @__PURE__ */ byFunction(NULLABLE_RESULTS);
const TAKES_TEXT = /^(?:(?:to)?(?:upper|lower)|[blr]?trim|left|right|substring|replace|split)$/;

/** A computed value is no longer the model's property. */
const computed = (type: Type): Type => (type.kind === 'scalar' ? scalar(type.name, type.nullable) : UNKNOWN);

function endOf(link: Type, side: 0 | 1, graph: Graph): Type {
  const models =
    link.kind === 'relationship'
      ? link.models?.flatMap((model) => graph.stepsOf(model).flatMap((step) => step[side]))
      : undefined;
  return { kind: 'node', models: models && [...new Set(models)], nullable: link.nullable };
}

export function resultOf(given: string, args: readonly Type[], graph: Graph): Type {
  const name = given.toLowerCase();
  const [first = UNKNOWN] = args;
  const nullable = args.some((each) => each.nullable);
  if (TAKES_TEXT.test(name)) expect(first, scalar('STRING'));
  if (STRICT.has(name)) return scalar(STRICT.get(name)!, nullable);
  if (NULLABLE.has(name)) return scalar(NULLABLE.get(name)!, true);
  switch (name) {
    case 'count':
      return scalar('INTEGER');
    case 'collect':
      return listOf({ ...first, nullable: false });
    case 'sum':
      // The sum of nothing is the INTEGER 0.
      return first.kind === 'scalar' && first.name !== 'DURATION' ? computed({ ...first, nullable: false }) : UNKNOWN;
    case 'avg':
      return first.kind === 'scalar' ? scalar(first.name === 'DURATION' ? 'DURATION' : 'FLOAT', true) : UNKNOWN;
    case 'min':
    case 'max':
    case 'percentiledisc':
    case 'nullif':
      return orNull(first);
    case 'abs':
      return computed(first);
    case 'head':
    case 'last':
      return orNull(itemOf(first));
    case 'tail':
    case 'reverse':
      return first.kind === 'list' ? first : computed(first);
    case 'coalesce': {
      const known = args.find(({ kind }) => kind !== 'unknown' && kind !== 'null');
      for (const each of args) expect(each, orNull(known ?? UNKNOWN));
      return { ...anyOf(args), nullable: args.every((each) => each.nullable) };
    }
    case 'range':
      for (const each of args) expect(each, scalar('INTEGER'));
      return listOf(scalar('INTEGER'));
    case 'labels':
    case 'keys':
    case 'split':
      return listOf(scalar('STRING'), nullable);
    case 'nodes':
    case 'relationships':
      return first.kind === 'path' ? listOf(first[name], nullable) : UNKNOWN;
    case 'startnode':
    case 'endnode':
      return endOf(first, name === 'startnode' ? 0 : 1, graph);
    default:
      return UNKNOWN;
  }
}
