// A write with `link`, `unlink` or `relink`. It finds every end before it writes, so that a missing one stops all of it
// even where nothing is rolled back. Its own node is locked throughout, so of two such writes the later wins whole.
import type { Clause } from '../../ast/clauses.js';
import {
  binary,
  caseOf,
  invoke,
  isNull,
  keepIf,
  literal,
  map,
  match,
  nodePattern,
  not,
  project,
  property,
  subquery,
  type Entry,
} from '../../ast/constructors.js';
import type { Expression, Variable } from '../../ast/expressions.js';
import type { Pattern, RelationshipPattern } from '../../ast/patterns.js';
import { fail } from '../../errors.js';
import type { Call } from '../input/call.js';
import type { LinkChange } from '../input/links.js';
import { step, targetTests } from '../input/steps.js';
import { afterWrite } from './hooks.js';
import { endsOf, mergeOnce, SEVERAL, type Ends } from './link-ends.js';
import { creationFromRow, merge, over } from './writing.js';

interface Resolved extends LinkChange {
  readonly ends: readonly Ends[];
}

/** Deletes the relationships to every node but those of the entries. */
function removingOthers({ variable, name }: Call, { spec, ends }: Resolved): Clause {
  const [link, other] = [name('r'), name('other')];
  const kept = ends.map(({ nodes }) => nodes);
  const conditions = [...targetTests(other, spec), ...kept.map((nodes) => not(binary(other, 'IN', nodes)))];
  const found = match(step(variable, spec, link, nodePattern(other, spec.target.labels)), conditions);
  return subquery([variable, ...kept], [found, { kind: 'Delete', targets: [link] }]);
}

function removing({ variable, name }: Call, { spec }: Resolved, { nodes }: Ends): Clause {
  const [link, end] = [name('r'), name('end')];
  const found = match(step(variable, spec, link, nodePattern(end)));
  return subquery([variable, nodes], [over(nodes, end), found, { kind: 'Delete', targets: [link] }]);
}

/** A new relationship has a direction, even where the association has none. */
function creating({ elements }: Pattern, entries: readonly Entry[]): Clause {
  const link = elements[1] as RelationshipPattern;
  const direction = link.direction === 'both' ? 'out' : link.direction;
  const made = { ...link, direction, properties: entries.length > 0 ? map(entries) : undefined };
  return { kind: 'Create', patterns: [{ kind: 'Pattern', elements: elements.with(1, made) }] };
}

/** With `isNew`, none of these relationships can be there yet, and a MERGE would look in vain. */
function adding({ variable, name }: Call, { spec }: Resolved, { nodes, pairs }: Ends, isNew: boolean): Clause {
  const [link, end, pair] = [name('r'), name('end'), name('pair')];
  const clauses = pairs
    ? [over(pairs, pair), project('With', [variable, pair, [end.name, property(pair, 'node')]])]
    : [over(nodes, end)];
  const pattern = step(variable, spec, spec.via && link, nodePattern(end));
  if (!spec.via) clauses.push(isNew ? creating(pattern, []) : merge(pattern, []));
  else {
    const subject = { definition: spec.via, variable: link };
    const creation = creationFromRow(subject, property(pair, 'relationship'), name);
    if (isNew) clauses.push(creating(pattern, creation.entries), ...afterWrite(subject, 'create'));
    else clauses.push(...mergeOnce(subject, pattern, creation, []));
  }
  return subquery([variable, pairs ?? nodes], clauses);
}

function writesOf(call: Call, change: Resolved, all: readonly Resolved[], isNewNode: boolean): Clause[] {
  const { option, ends, replaces, spec } = change;
  const made = ends.filter(({ fault }) => !fault).map(({ clause }) => clause);
  const cleared = replaces && !isNewNode ? [removingOthers(call, change)] : [];
  if (option === 'unlink') return [...cleared, ...(isNewNode ? [] : ends.map((each) => removing(call, change, each)))];
  // Two groups can name one node, by different fields or under two associations.
  const rivals = all.filter((other) => other.spec.types[0] === spec.types[0]).flatMap((other) => other.groups);
  const namesEachOnce = rivals.filter(({ how }) => how !== 'new').length === 1;
  const isNew = ({ group }: Ends): boolean => group.how === 'new' || (isNewNode && namesEachOnce);
  return [...made, ...cleared, ...ends.map((each) => adding(call, change, each, isNew(each)))];
}

/** What the column `_missing` holds when nothing was written. */
interface Missing {
  readonly option: string;
  readonly association: string;
  readonly entry: number;
}

export function failMissingEnd(place: string, missing: unknown): never {
  const { option, association, entry } = missing as Missing;
  if (entry === SEVERAL) {
    const cure = 'Remove the duplicates, and add the constraints from schemaOf';
    fail('TOO_MANY_ROWS', `${place} found more than one node for an entry of ${option}.${association}. ${cure}.`);
  }
  const issues = [{ field: association, message: 'names no node', row: entry }];
  const message = `${place} found no node for entry ${entry} of ${option}.${association}, and wrote nothing.`;
  fail('MISSING_ENDPOINT', `${message} Create that node first, or use ensure.`, { issues });
}

function firstFault(changes: readonly Resolved[]): Expression {
  const branches = changes.flatMap(({ option, key, ends }) =>
    ends.flatMap(({ fault }) => {
      if (!fault) return [];
      const missing = map([
        ['option', literal(option)],
        ['association', literal(key)],
        ['entry', fault],
      ]);
      return [[isNull(fault, true), missing] as const];
    }),
  );
  return caseOf(branches);
}

export interface OwnWrite {
  /** The node is bound already, as in an update. Otherwise the `writes` create or merge it. */
  readonly isBound: boolean;
  readonly isNew: boolean;
  readonly writes: readonly Clause[];
  readonly hooks: readonly Clause[];
}

/** The clauses leave the node in scope. If they also leave `missing`, then either that is null or nothing was written. */
export function withLinks(
  call: Call,
  given: readonly LinkChange[],
  own: OwnWrite,
): { clauses: Clause[]; missing?: Variable } {
  const { variable: node, name } = call;
  const changes = given.map((change) => ({ ...change, ends: change.groups.map((group) => endsOf(group, name)) }));
  const writes = [
    ...own.writes,
    ...changes.flatMap((change) => writesOf(call, change, changes, own.isNew)),
    ...own.hooks,
  ];
  const sought = changes.flatMap(({ ends }) => ends).filter(({ fault }) => fault);
  if (sought.length === 0) return { clauses: writes };

  const missing = name('missing');
  const lists = sought.flatMap(({ nodes, pairs }) => (pairs ? [nodes, pairs] : [nodes]));
  const finding = [
    ...sought.map(({ clause }) => clause),
    { ...project('With', [[missing.name, firstFault(changes)]]), star: true },
  ];
  const gated = [keepIf(isNull(missing)), ...writes];
  if (own.isBound) return { clauses: [...finding, subquery([node, missing, ...lists], gated)], missing };
  const written = name('written');
  const writing = subquery(
    [missing, ...lists],
    [...gated, project('Return', [[written.name, invoke('collect', node)]])],
  );
  return { clauses: [...finding, writing, project('With', [missing, [node.name, invoke('head', written)]])], missing };
}
