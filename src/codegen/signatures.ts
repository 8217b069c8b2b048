import { anyOf, isList, isMap, itemOf, mapOf } from './static-types.js';
import type { StaticType, Wanted } from './static-types.js';

/** What the builder's types say of a built-in function. An argument that wants nothing takes anything. */
export interface Signature {
  readonly args: readonly (readonly Wanted[])[];
  readonly required: number;
  readonly result: (args: readonly StaticType[]) => StaticType;
}

type Result = StaticType | Signature['result'];

const ANY = [] as const;
const NUMBER = ['number'] as const;
const STRING = ['string'] as const;
const LIST = ['list'] as const;
const POINT = ['point'] as const;
const VECTOR = ['vector'] as const;
const ELEMENT = ['node', 'relationship'] as const;
const MAP = ['map', 'node', 'relationship'] as const;
const TEMPORAL = ['string', 'date'] as const;
const TEMPORAL_INPUT = ['string', 'date', 'map'] as const;
const COORDINATES = ['vector', 'numbers'] as const;

const first: Result = ([type]) => type!;
const item: Result = ([list]) => itemOf(list!);
const sameItems: Result = ([list]) => ({ item: itemOf(list!) });
const collected: Result = ([type]) => ({ item: type === 'null' ? 'other' : type! });
const properties: Result = ([type]) => (isMap(type!) ? type! : mapOf([]));
const reversed: Result = ([type]) => (isList(type!) || type === 'unknown' ? type! : 'string');
/** The type stops at the first argument that cannot be null, so a later unknown one may not count. */
const coalesced: Result = (types) => {
  if (types[0] === 'unknown') return 'unknown';
  const type = anyOf(types.filter((one) => one !== 'unknown'));
  return typeof type === 'object' && types.length > 1 ? (isList(type) ? { item: 'other' } : 'other') : type;
};

/** Exports, their result, the number of arguments that they need, and what each argument wants. */
const ROWS: readonly (readonly [names: string, result: Result, required: number, ...args: Signature['args']])[] = [
  ['avg sum stDev stDevP stdevPop stdevSamp', 'number', 1, NUMBER],
  ['percentileCont percentileDisc atan2', 'number', 2, NUMBER, NUMBER],
  ['count', 'number', 1, ANY],
  ['collect collectList', collected, 1, ANY],
  ['max min', first, 1, ANY],
  ['abs ceil ceiling floor sign exp ln log log10 sqrt degrees radians haversin', 'number', 1, NUMBER],
  ['acos asin atan cos cosh cot coth sin sinh tan tanh', 'number', 1, NUMBER],
  ['e pi rand timestamp linenumber', 'number', 0],
  ['isNaN', 'boolean', 1, NUMBER],
  ['round', 'number', 1, NUMBER, NUMBER, STRING],
  ['toBoolean', 'boolean', 1, ['boolean', 'string', 'number']],
  ['toInteger', 'number', 1, ['boolean', 'string', 'number']],
  ['toFloat', 'number', 1, ['string', 'number']],
  ['toString toStringOrNull valueType', 'string', 1, ANY],
  ['toBooleanOrNull', 'boolean', 1, ANY],
  ['toFloatOrNull toIntegerOrNull', 'number', 1, ANY],
  ['toBooleanList', { item: 'boolean' }, 1, LIST],
  ['toStringList', { item: 'string' }, 1, LIST],
  ['toFloatList toIntegerList', { item: 'number' }, 1, ['list', 'vector']],
  ['head last collMax collMin', item, 1, LIST],
  ['tail collDistinct collSort', sameItems, 1, LIST],
  ['collRemove', sameItems, 2, LIST, NUMBER],
  ['collFlatten', { item: 'other' }, 1, LIST, NUMBER],
  ['collInsert', { item: 'other' }, 3, LIST, NUMBER, ANY],
  ['collIndexOf', 'number', 2, LIST, ANY],
  ['range', { item: 'number' }, 2, NUMBER, NUMBER, NUMBER],
  ['reverse', reversed, 1, ['string', 'list']],
  ['size', 'number', 1, ['string', 'list', 'vector']],
  ['isEmpty', 'boolean', 1, ['string', 'list', 'map']],
  ['cardinality', 'number', 1, ['list', 'map', 'path']],
  ['keys', { item: 'string' }, 1, MAP],
  ['properties', properties, 1, MAP],
  ['labels', { item: 'string' }, 1, ['node']],
  ['id', 'number', 1, ELEMENT],
  ['elementId', 'string', 1, ELEMENT],
  ['type', 'string', 1, ['relationship']],
  ['startNode endNode', 'node', 1, ['relationship']],
  ['nodes', { item: 'node' }, 1, ['path']],
  ['relationships', { item: 'relationship' }, 1, ['path']],
  ['length pathLength', 'number', 1, ['path']],
  ['coalesce', coalesced, 1, ...Array<typeof ANY>(100).fill(ANY)],
  ['nullIf', first, 2, ANY, ANY],
  ['file randomUUID', 'string', 0],
  ['graphByName graphByElementId', 'unknown', 1, STRING],
  ['charLength characterLength', 'number', 1, STRING],
  ['lower upper toLower toUpper trim', 'string', 1, STRING],
  ['btrim ltrim rtrim normalize', 'string', 1, STRING, STRING],
  ['left right', 'string', 2, STRING, NUMBER],
  ['substring', 'string', 2, STRING, NUMBER, NUMBER],
  ['replace', 'string', 3, STRING, STRING, STRING, NUMBER],
  ['split', { item: 'string' }, 2, STRING, ['string', 'strings']],
  ['stringIndexOf', 'number', 2, STRING, STRING],
  ['stringJoin', 'string', 2, ['strings'], STRING],
  ['stringRegexReplace', 'string', 3, STRING, STRING, STRING],
  ['point', 'point', 1, MAP],
  ['pointDistance', 'number', 2, POINT, POINT],
  ['pointWithinBBox', 'boolean', 3, POINT, POINT, POINT],
  ['date time zonedTime localtime localdatetime', 'string', 0, TEMPORAL_INPUT, STRING],
  ['datetime zonedDatetime', 'date', 0, TEMPORAL_INPUT, STRING],
  ['dateTruncate timeTruncate localtimeTruncate localdatetimeTruncate', 'string', 1, STRING, TEMPORAL, MAP],
  ['datetimeTruncate', 'date', 1, STRING, TEMPORAL, MAP],
  ['dateRealtime dateStatement dateTransaction timeRealtime timeStatement timeTransaction', 'string', 0, STRING],
  ['localtimeRealtime localtimeStatement localtimeTransaction', 'string', 0, STRING],
  ['localdatetimeRealtime localdatetimeStatement localdatetimeTransaction', 'string', 0, STRING],
  ['datetimeRealtime datetimeStatement datetimeTransaction', 'date', 0, STRING],
  ['datetimeFromEpoch', 'date', 2, NUMBER, NUMBER],
  ['datetimeFromEpochMillis', 'date', 1, NUMBER],
  ['duration', 'duration', 1, ['string', 'map'], STRING],
  ['durationBetween durationInDays durationInMonths durationInSeconds', 'duration', 2, TEMPORAL, TEMPORAL],
  ['format', 'string', 1, TEMPORAL, STRING],
  ['uuidLeastSignificantBits uuidMostSignificantBits', 'number', 1, STRING],
  ['vector', 'vector', 3, ['numbers', 'string'], NUMBER, STRING],
  ['vectorDimensionCount', 'number', 1, VECTOR],
  ['vectorDistance', 'number', 3, VECTOR, VECTOR, STRING],
  ['vectorNorm', 'number', 2, VECTOR, STRING],
  ['vectorSimilarityCosine vectorSimilarityEuclidean', 'number', 2, COORDINATES, COORDINATES],
];

const SIGNATURES: ReadonlyMap<string, Signature> = /* @__PURE__ */ new Map(
  ROWS.flatMap(([names, result, required, ...args]) => {
    const signature = { args, required, result: typeof result === 'function' ? result : () => result };
    return names.split(' ').map((name) => [name, signature] as const);
  }),
);

/** `uuid` takes text, or two numbers. */
export function signatureOf(name: string, count: number): Signature | undefined {
  if (name !== 'uuid') return SIGNATURES.get(name);
  return { args: count === 2 ? [NUMBER, NUMBER] : [STRING], required: 0, result: () => 'string' };
}
