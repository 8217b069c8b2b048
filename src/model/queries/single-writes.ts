// What `create`, `upsert` and `update` share: the options that link the node, and those that say what its row holds.
import type { Clause } from '../../ast/clauses.js';
import { readOptions } from '../../builder/options.js';
import type { Guard } from '../../builder/query/statement.js';
import { orNull } from '../../builder/scope/shape.js';
import { fail } from '../../errors.js';
import type { Definition } from '../definition/definition.js';
import type { Operation } from '../definition/types.js';
import { nodeCall, type Call } from '../input/call.js';
import type { Data } from '../input/encoder.js';
import { Issues } from '../input/issues.js';
import { LINK_OPTIONS, readLinks, type LinkChange } from '../input/links.js';
import { readLoading } from '../input/listing.js';
import { clashesAmong } from './clashes.js';
import { select, type Column } from './include.js';
import { failMissingEnd, withLinks, type OwnWrite } from './links.js';
import { returning, type Plan } from './plan.js';

const OPTIONS = [...LINK_OPTIONS, 'select', 'include', 'extras'] as const;

export interface Write {
  readonly call: Call;
  readonly options: Partial<Record<(typeof OPTIONS)[number] | 'by', unknown>>;
  readonly issues: Issues;
}

export function readWrite(definition: Definition, method: Operation, given: unknown): Write {
  const allowed = method === 'upsert' ? (['by', ...OPTIONS] as const) : OPTIONS;
  const options = readOptions(given, allowed, `${definition.name}.${method}`);
  const call = nodeCall(definition, method, options.include);
  return { call, options, issues: new Issues(call.place) };
}

/** It throws for all that is wrong with the values so far, the node's own too. */
export function linksOf({ call, options, issues }: Write): LinkChange[] {
  const links = readLinks(call.definition, options, issues);
  issues.throwIfAny();
  return links;
}

/** `found` binds the node, if it exists before the write. */
export function writtenOne(
  write: Write,
  links: readonly LinkChange[],
  found: readonly Clause[],
  own: OwnWrite,
  guard?: Guard,
): Plan {
  const { call } = write;
  const { clauses: writes, missing } = withLinks(call, links, own);
  const { clauses: loads, columns } = select(readLoading(call, write.options));
  const clauses = [...found, ...writes, ...loads];
  const ends = links.flatMap(({ groups }) => groups.map(({ definition }) => definition));
  const lostEndpoint =
    ends.length > 0 ? `${call.place} lost a node that it was linking: another client deleted it.` : undefined;
  const rules = { guard, lostEndpoint, clashesIn: clashesAmong([call.definition, ...ends]) };
  if (!missing) return returning(clauses, columns, rules);

  // Where an end is missing there may be no node, and the row's other columns are then null.
  const mapRow = ({ [missing.name]: fault, ...row }: Data): unknown => {
    if (fault) failMissingEnd(call.place, fault);
    const [, , absent] = columns.find(([name, , shape]) => shape?.codec && shape.required && row[name] === null) ?? [];
    if (absent) fail('STORED_DATA_MISMATCH', `${absent.origin} is required, but the stored node lacks it.`);
    return row;
  };
  const loose = columns.map(([name, value, shape]): Column => [name, value, orNull(shape)]);
  return returning(clauses, [...loose, [missing.name, missing, undefined]], { ...rules, mapRow });
}
