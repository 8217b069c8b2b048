import { functionRows, namesIn } from '../ast/functions.js';
import { anyOf, isList, isMap, itemOf, mapOf, type StaticType, type Wanted } from './static-types.js';

/** What the builder's types say of a built-in function. An argument that wants nothing takes anything. */
export interface Signature {
  readonly name: string;
  readonly args: readonly (readonly Wanted[])[];
  readonly required: number;
  readonly result: (args: readonly StaticType[]) => StaticType;
}

const RESULTS: Readonly<Record<string, Signature['result']>> = {
  first: ([type]) => type!,
  item: ([list]) => itemOf(list!),
  items: ([list]) => ({ item: itemOf(list!) }),
  collected: ([type]) => ({ item: type === 'null' ? 'other' : type! }),
  properties: ([type]) => (isMap(type!) ? type! : mapOf([])),
  reversed: ([type]) => (isList(type!) || type === 'unknown' ? type! : 'string'),
  // The type stops at the first argument that cannot be null, so a later unknown one may not count.
  coalesced(types) {
    if (types[0] === 'unknown') return 'unknown';
    const type = anyOf(types.filter((one) => one !== 'unknown'));
    return typeof type === 'object' && types.length > 1 ? (isList(type) ? { item: 'other' } : 'other') : type;
  },
};

const WANTED: Readonly<Record<string, readonly Wanted[]>> = {
  any: [],
  keyed: ['map', 'node', 'relationship'],
  temporal: ['string', 'date'],
  moment: ['string', 'date', 'map'],
};

/** The export of the builder for a built-in function. */
export function exportNameOf(name: string): string {
  return name
    .replace(/[._](\w)/g, (_, letter: string) => letter.toUpperCase())
    .replace(/^local[DT]/, (start) => start.toLowerCase())
    .replace('Fromepoch', 'FromEpoch')
    .replace('Epochmillis', 'EpochMillis');
}

function readRow(row: string): Signature[] {
  const [, list, result = ''] = /\((.*)\) (.*)/.exec(row) ?? [];
  if (list === undefined) return [];
  const args = list ? list.replace(',…', ',any?'.repeat(99)).split(',') : [];
  const type = (result.endsWith('[]') ? { item: result.slice(0, -2) } : result) as StaticType;
  return namesIn(row).map((name) => ({
    name,
    args: args.map((each) => each.replace('?', '')).map((each) => WANTED[each] ?? (each.split('|') as Wanted[])),
    required: args.filter((each) => !each.endsWith('?')).length,
    result: RESULTS[result] ?? (() => type),
  }));
}

const SIGNATURES = /* @__PURE__ */ (() => functionRows().flatMap(readRow))();

export function signatureOf(name: string, count: number): Signature | undefined {
  const wanted = name.toLowerCase();
  return SIGNATURES.find(
    (each) => each.name.toLowerCase() === wanted && count >= each.required && count <= each.args.length,
  );
}
