// The options `link`, `unlink` and `relink` of a write, checked and encoded.
import { isRecord } from '../../builder/options.js';
import { fail } from '../../errors.js';
import { associationOf, type AssociationSpec } from '../definition/association.js';
import type { Definition } from '../definition/definition.js';
import { joins } from '../definition/ends.js';
import type { ModelField } from '../definition/field.js';
import { Encoder, type Data } from './encoder.js';
import { encodeEnd, isEndpoint, specFor, type How } from './endpoint.js';
import type { Issues } from './issues.js';

/** In the order in which they are carried out. */
export const LINK_OPTIONS = ['unlink', 'relink', 'link'] as const;
export type LinkOption = (typeof LINK_OPTIONS)[number];

/** The entries that one text can serve, so that a query does not grow with their number. */
export interface EndGroup {
  readonly definition: Definition;
  readonly how: How;
  readonly identity: readonly ModelField[];
  /** By the values that identify each node, so that one which is named twice is linked once. */
  readonly rows: Map<unknown, { readonly at: bigint; readonly node: Data; readonly relationship?: Data }>;
}

export interface LinkChange {
  readonly option: LinkOption;
  readonly key: string;
  readonly spec: AssociationSpec;
  /** Every relationship to another node goes. */
  readonly replaces: boolean;
  readonly groups: readonly EndGroup[];
}

interface Reading {
  readonly source: Definition;
  readonly option: LinkOption;
  readonly key: string;
  readonly spec: AssociationSpec;
  readonly issues: Issues;
}

/** `{ node, relationship }`, unless it is the key of a model that has a field named `node`. */
function partsOf(entry: unknown, { target }: AssociationSpec): { node: unknown; relationship?: unknown } {
  if (!isRecord(entry) || !Object.hasOwn(entry, 'node')) return { node: entry };
  const isPair = !target.fields.has('node') || isEndpoint(entry.node) || Object.hasOwn(entry, 'relationship');
  return isPair ? { node: entry.node, relationship: entry.relationship } : { node: entry };
}

function readRelationship(given: unknown, side: string, { spec, option, issues }: Reading): Data | undefined {
  if (option !== 'unlink' && spec.via?.fieldList.length)
    return new Encoder(spec.via, 'create', issues, [], `${side}.relationship.`).encode(given ?? {});
  if (given !== undefined && !(isRecord(given) && Object.keys(given).length === 0))
    issues.add(
      `${side}.relationship`,
      `is not read: ${option === 'unlink' ? 'unlink' : 'this association'} takes no properties`,
    );
  return undefined;
}

function checkPair(end: Definition, side: string, { source, spec: { via, direction }, issues }: Reading): void {
  const [from, to] = direction === 'in' ? [end, source] : [source, end];
  if (via && !joins(via, from, to))
    issues.add(side, `cannot be linked: ${via.name} does not lead from ${from.name} to ${to.name}`);
}

function textOf(values: readonly unknown[]): string {
  return JSON.stringify(values, (_, value: unknown) => (typeof value === 'bigint' ? String(value) : value));
}

function readGroups(entries: readonly unknown[], reading: Reading): EndGroup[] {
  const { option, key, spec, issues } = reading;
  const groups: EndGroup[] = [];
  for (const [at, entry] of entries.entries()) {
    const side = spec.many ? `${option}.${key}.${at}` : `${option}.${key}`;
    const parts = partsOf(entry, spec);
    const given = specFor(spec.targets, side, parts.node, issues);
    const end = given && encodeEnd(given, side, issues);
    if (!given || !end) continue;
    const { how } = given;
    const { definition, identity = [], values } = end;
    if (option !== 'unlink') checkPair(definition, side, reading);
    else if (how !== 'ref') issues.add(side, 'must be a node that exists: unlink creates none');

    const isSameForm = (group: EndGroup): boolean =>
      group.definition === definition &&
      group.how === how &&
      group.identity.length === identity.length &&
      group.identity.every((field) => identity.includes(field));
    const group = groups.find(isSameForm) ?? { definition, how, identity, rows: new Map() };
    if (group.rows.size === 0) groups.push(group);
    const relationship = readRelationship(parts.relationship, side, reading);
    const id = how === 'new' ? at : textOf(identity.map(({ stored }) => values[stored]));
    if (!group.rows.has(id))
      group.rows.set(id, { at: BigInt(at), node: values, ...(relationship && { relationship }) });
  }
  return groups;
}

function readChange(given: unknown, reading: Reading): LinkChange {
  const { option, key, spec, issues } = reading;
  const refuse = (problem: string): never =>
    fail('INVALID_ARGUMENT', `${issues.place} cannot ${option} \`${key}\`: ${problem}.`);
  if (spec.hops) refuse('it has a variable length');
  if (option !== 'unlink' && spec.types.length > 1) refuse('it has several types, and a new relationship needs one');
  const change = { option, key, spec };
  if (spec.many) {
    if (!Array.isArray(given)) return refuse('it takes a list of entries');
    return { ...change, replaces: option === 'relink', groups: readGroups(given, reading) };
  }
  if (option === 'unlink' && given !== true) refuse('it has one node at most, so write true');
  if (Array.isArray(given)) refuse('it takes one entry, and no list');
  const leavesNone = option === 'unlink' || (option === 'relink' && given === null);
  return { ...change, replaces: true, groups: leavesNone ? [] : readGroups([given], reading) };
}

/** It leaves what is wrong with the entries' values in `issues`. */
export function readLinks(
  source: Definition,
  options: Partial<Record<LinkOption, unknown>>,
  issues: Issues,
): LinkChange[] {
  const changes = LINK_OPTIONS.flatMap((option) => {
    const given = options[option];
    if (given === undefined) return [];
    if (!isRecord(given))
      fail(
        'INVALID_ARGUMENT',
        `The ${option} of ${issues.place} must be an object, with entries for each association.`,
      );
    return Object.entries(given).flatMap(([key, entries]) => {
      const spec = associationOf(source, key, `${issues.place} cannot ${option}`);
      const isLeftOut = entries === undefined || (option === 'unlink' && entries === false);
      return isLeftOut ? [] : readChange(entries, { source, option, key, spec, issues });
    });
  });
  for (const { option, key } of changes) {
    if (option !== 'relink' && changes.some((other) => other.option === 'relink' && other.key === key))
      fail(
        'INVALID_ARGUMENT',
        `${issues.place} cannot both relink and ${option} \`${key}\`. relink says all that stays.`,
      );
  }
  return changes;
}
