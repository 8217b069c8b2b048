// The nodes at the far end of a nested write. Each group of entries is one subquery, which gives them as a list.
import type { Clause, Merge, SetItem } from '../../ast/clauses.js';
import {
  binary,
  caseOf,
  hasLabels,
  invoke,
  isNull,
  keepIf,
  literal,
  map,
  match,
  nodePattern,
  not,
  parameter,
  path,
  project,
  property,
  subquery,
  type Entry,
  type Namer,
} from '../../ast/constructors.js';
import type { Expression, Variable } from '../../ast/expressions.js';
import type { Pattern } from '../../ast/patterns.js';
import { associationsOf } from '../definition/association.js';
import type { EndGroup } from '../input/links.js';
import type { Subject } from '../input/subject.js';
import { afterWrite } from './hooks.js';
import { lock } from './locking.js';
import { createNode, creationFromRow, merge, unwind, type Creation } from './writing.js';

/** The entry of a fault that is no missing node: some key matched several. */
export const SEVERAL = -1;

export interface Ends {
  readonly group: EndGroup;
  readonly clause: Clause;
  readonly nodes: Variable;
  /** `{ node, relationship }` for each entry, if the relationship has properties. */
  readonly pairs: Variable | undefined;
  /** For nodes that must exist: the index of the first entry that names none, or null. */
  readonly fault: Variable | undefined;
}

/** Set by ON CREATE and removed at once, since Cypher has no other way to tell what a MERGE did. */
const IS_NEW = 'cypherloom_new';

/** A MERGE that gives only a new entity its values, its labels and its hooks. `row` holds the values. */
export function mergeOnce(
  subject: Subject,
  pattern: Pattern,
  { entries, after }: Creation,
  row: readonly Variable[],
): Clause[] {
  const { variable } = subject;
  const items = entries.map(([key, value]): SetItem => ({
    kind: 'SetProperty',
    target: property(variable, key),
    value,
  }));
  const later = [...after, ...afterWrite(subject, 'create')];
  if (later.length === 0) return [merge(pattern, items)];
  const mark = property(variable, IS_NEW);
  const marking: Merge = merge(pattern, [...items, { kind: 'SetProperty', target: mark, value: literal(true) }]);
  return [
    marking,
    subquery([variable, ...row], [keepIf(isNull(mark, true)), { kind: 'Remove', items: [mark] }, ...later]),
  ];
}

/** A cascade locks a node and then looks for its relationships, so whoever adds one has to take the same lock. */
function needsLock({ definition }: EndGroup): boolean {
  return [...associationsOf(definition).values()].some(({ onDelete }) => onDelete);
}

function finding(
  group: EndGroup,
  end: Variable,
  entry: Variable,
  pattern: Pattern,
  name: Namer,
): [Clause[], Expression] {
  const clauses: Clause[] = [match(pattern, [], true)];
  let isMissing = isNull(end);
  if (needsLock(group)) {
    const isThere = name('isThere');
    const test = invoke('coalesce', hasLabels(end, ...group.definition.labels), literal(false));
    clauses.push(lock(end), project('With', [entry, end, [isThere.name, test]]));
    isMissing = not(isThere);
  }
  return [clauses, invoke('min', caseOf([[isMissing, property(entry, 'at')]]))];
}

export function endsOf(group: EndGroup, name: Namer): Ends {
  const { definition, how, identity } = group;
  const rows = [...group.rows.values()];
  const [entry, end, nodes] = [name('entry'), name('end'), name('ends')];
  const subject = { definition, variable: end };
  const values = property(entry, 'node');
  const key = identity.map(({ stored }): Entry => [stored, property(values, stored)]);
  const pattern = path(nodePattern(end, definition.labels, key));

  const results: Entry[] = [[nodes.name, invoke('collect', end)]];
  const pairs = rows[0]?.relationship && name('pairs');
  if (pairs) {
    const pair = map([
      ['node', end],
      ['relationship', property(entry, 'relationship')],
    ]);
    results.push([pairs.name, invoke('collect', pair)]);
  }
  const ends = (fault: Variable | undefined, ...clauses: Clause[]): Ends => {
    return { group, nodes, pairs, fault, clause: subquery([], [unwind(rows, entry), ...clauses]) };
  };

  if (how === 'ref') {
    const [clauses, first] = finding(group, end, entry, pattern, name);
    const [missing, fault] = [name('absent'), name('fault')];
    const matchedSeveral = binary(invoke('size', nodes), '>', parameter(BigInt(rows.length)));
    const verdict = invoke('coalesce', missing, caseOf([[matchedSeveral, literal(BigInt(SEVERAL))]]));
    const ending = project('Return', [nodes, ...(pairs ? [pairs] : []), [fault.name, verdict]]);
    return ends(fault, ...clauses, project('With', [...results, [missing.name, first]]), ending);
  }
  const creation = creationFromRow(subject, values, name);
  if (how === 'new')
    return ends(
      undefined,
      ...createNode(subject, creation),
      ...afterWrite(subject, 'create'),
      project('Return', results),
    );
  const others = creation.entries.filter(([stored]) => !key.some(([each]) => each === stored));
  const merging = mergeOnce(subject, pattern, { ...creation, entries: others }, [entry]);
  return ends(undefined, ...merging, ...(needsLock(group) ? [lock(end)] : []), project('Return', results));
}
