// The catalogue of built-in functions. A row is `names(arguments) result`, with the types that `codegen/signatures.ts`
// reads; `?` marks an optional argument. Names alone have their own syntax, or an export that prints another spelling.
// The groups are apart so that an application's bundle holds only those that the checks and the printer need.

const AGGREGATING = [
  'avg sum stDev stDevP(number) number',
  'percentileCont percentileDisc(number,number) number',
  'count(any) number',
  'collect(any) collected',
  'max min(any) first',
];

const AGGREGATING_IN_25 = [
  'stdev_pop stdev_samp(number) number',
  'collect_list(any) collected',
  'percentile_cont percentile_disc',
];

const SCALAR_IN_25 = [
  'ceiling ln cosh coth sinh tanh(number) number',
  'coll.max coll.min(list) item',
  'coll.distinct coll.sort(list) items',
  'coll.remove(list,number) items',
  'coll.flatten(list,number?) other[]',
  'coll.insert(list,number,any) other[]',
  'coll.indexOf(list,any) number',
  'cardinality(list|map|path) number',
  'path_length(path) number',
  'string.indexOf(string,string) number',
  'string.join(strings,string) string',
  'string.regexReplace(string,string,string) string',
  'zoned_time(moment?,string?) string',
  'zoned_datetime(moment?,string?) date',
  'format(temporal,string?) string',
  'uuid(number,number) string',
  'uuid(string?) string',
  'uuid.leastSignificantBits uuid.mostSignificantBits(string) number',
  'vector(numbers|string,number,string) vector',
  'vector_dimension_count(vector) number',
  'vector_distance(vector,vector,string) number',
  'vector_norm(vector,string) number',
  'allReduce property_exists duration_between local_datetime local_time',
];

const SCALAR = [
  'abs ceil floor sign exp log log10 sqrt degrees radians haversin acos asin atan cos cot sin tan(number) number',
  'atan2(number,number) number',
  'e pi rand timestamp linenumber() number',
  'isNaN(number) boolean',
  'round(number,number?,string?) number',
  'toBoolean(boolean|string|number) boolean',
  'toInteger(boolean|string|number) number',
  'toFloat(string|number) number',
  'toString toStringOrNull valueType(any) string',
  'toBooleanOrNull(any) boolean',
  'toFloatOrNull toIntegerOrNull(any) number',
  'toBooleanList(list) boolean[]',
  'toStringList(list) string[]',
  'toFloatList toIntegerList(list|vector) number[]',
  'head last(list) item',
  'tail(list) items',
  'range(number,number,number?) number[]',
  'reverse(string|list) reversed',
  'size(string|list|vector) number',
  'isEmpty(string|list|map) boolean',
  'keys(keyed) string[]',
  'properties(keyed) properties',
  'labels(node) string[]',
  'id(node|relationship) number',
  'elementId(node|relationship) string',
  'type(relationship) string',
  'startNode endNode(relationship) node',
  'nodes(path) node[]',
  'relationships(path) relationship[]',
  'length(path) number',
  'coalesce(any,…) coalesced',
  'nullIf(any,any) first',
  'file randomUUID() string',
  'graph.byElementId graph.byName(string) unknown',
  'char_length character_length(string) number',
  'lower upper toLower toUpper trim(string) string',
  'btrim ltrim rtrim normalize(string,string?) string',
  'left right(string,number) string',
  'substring(string,number,number?) string',
  'replace(string,string,string,number?) string',
  'split(string,string|strings) string[]',
  'point(keyed) point',
  'point.distance(point,point) number',
  'point.withinBBox(point,point,point) boolean',
  'date time localtime localdatetime(moment?,string?) string',
  'datetime(moment?,string?) date',
  'date.truncate time.truncate localtime.truncate localdatetime.truncate(string,temporal?,keyed?) string',
  'datetime.truncate(string,temporal?,keyed?) date',
  'date.realtime date.statement date.transaction time.realtime time.statement time.transaction(string?) string',
  'localtime.realtime localtime.statement localtime.transaction(string?) string',
  'localdatetime.realtime localdatetime.statement localdatetime.transaction(string?) string',
  'datetime.realtime datetime.statement datetime.transaction(string?) date',
  'datetime.fromepoch(number,number) date',
  'datetime.fromepochmillis(number) date',
  'duration(string|map,string?) duration',
  'duration.between duration.inDays duration.inMonths duration.inSeconds(temporal,temporal) duration',
  'vector.similarity.cosine vector.similarity.euclidean(vector|numbers,vector|numbers) number',
  'all any none single exists reduce',
];

export function functionRows(): string[] {
  return [...AGGREGATING, ...AGGREGATING_IN_25, ...SCALAR_IN_25, ...SCALAR];
}

export function namesIn(row: string): string[] {
  return row.split('(')[0]!.split(' ');
}

/** Each built-in function's own spelling, by its name in lower case. */
export const BUILT_IN_NAMES: ReadonlyMap<string, string> = /* @__PURE__ */ (() =>
  new Map(
    functionRows()
      .flatMap(namesIn)
      .map((name) => [name.toLowerCase(), name]),
  ))();

/** Function names ignore case. */
function among(...groups: string[][]): (name: string) => boolean {
  const names = new Set(groups.flat().flatMap((row) => namesIn(row.toLowerCase())));
  return (name) => names.has(String(name).toLowerCase());
}

export const isAggregate = /* @__PURE__ */ among(AGGREGATING, AGGREGATING_IN_25);
export const isCypher25Function = /* @__PURE__ */ among(AGGREGATING_IN_25, SCALAR_IN_25);
export const isTemporalFunction = /* @__PURE__ */ among(['date time localtime datetime localdatetime duration']);

/** Cypher 25 gives a temporal function a pattern to parse by, and `replace` a limit. */
export function hasCypher25Argument(name: string, count: number): boolean {
  return count === 2 ? isTemporalFunction(name) : count === 4 && /^replace$/i.test(name);
}
