// The function files do not import this table, so it stays out of an application's bundle.

/** One name that SHOW FUNCTIONS lists. */
export interface BuiltInFunction {
  readonly name: string;
  /** The export of `cypherloom` that calls it. `percentile_cont` and its like share one with their older spelling. */
  readonly exportName: string;
  readonly versions: readonly (5 | 25)[];
}

const IN_BOTH = `
  abs acos all any asin atan atan2 avg btrim ceil char_length character_length coalesce collect cos cot count date
  date.realtime date.statement date.transaction date.truncate datetime datetime.fromepoch datetime.fromepochmillis
  datetime.realtime datetime.statement datetime.transaction datetime.truncate degrees duration duration.between
  duration.inDays duration.inMonths duration.inSeconds e elementId endNode exists exp file floor graph.byElementId
  graph.byName haversin head id isEmpty isNaN keys labels last left length linenumber localdatetime
  localdatetime.realtime localdatetime.statement localdatetime.transaction localdatetime.truncate localtime
  localtime.realtime localtime.statement localtime.transaction localtime.truncate log log10 lower ltrim max min
  nodes none normalize nullIf percentileCont percentileDisc pi point point.distance point.withinBBox properties
  radians rand randomUUID range reduce relationships replace reverse right round rtrim sign sin single size split
  sqrt startNode stDev stDevP substring sum tail tan time time.realtime time.statement time.transaction
  time.truncate timestamp toBoolean toBooleanList toBooleanOrNull toFloat toFloatList toFloatOrNull toInteger
  toIntegerList toIntegerOrNull toLower toString toStringList toStringOrNull toUpper trim type upper valueType
  vector.similarity.cosine vector.similarity.euclidean`;

const IN_CYPHER_25 = `
  allReduce cardinality ceiling coll.distinct coll.flatten coll.indexOf coll.insert coll.max coll.min coll.remove
  coll.sort collect_list cosh coth duration_between format ln local_datetime local_time path_length percentile_cont
  percentile_disc property_exists sinh stdev_pop stdev_samp string.indexOf string.join string.regexReplace tanh uuid
  uuid.leastSignificantBits uuid.mostSignificantBits vector vector_dimension_count vector_distance vector_norm
  zoned_datetime zoned_time`;

function rows(names: string, versions: readonly (5 | 25)[]): [string, BuiltInFunction][] {
  return names
    .trim()
    .split(/\s+/)
    .map((name) => {
      const exportName = name
        .replace(/[._](\w)/g, (_, letter: string) => letter.toUpperCase())
        .replace(/^local[DT]/, (start) => start.toLowerCase())
        .replace('Fromepoch', 'FromEpoch')
        .replace('Epochmillis', 'EpochMillis');
      return [name.toLowerCase(), { name, exportName, versions }];
    });
}

/** Every built-in function, by its name in lower case: the server ignores case. */
export const BUILT_IN_FUNCTIONS: ReadonlyMap<string, BuiltInFunction> = /* @__PURE__ */ (() =>
  new Map([...rows(IN_BOTH, [5, 25]), ...rows(IN_CYPHER_25, [25])]))();
