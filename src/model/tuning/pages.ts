import { termsOf } from '../../ast/chain.js';
import type { Clause, Match, Projection, SortItem } from '../../ast/clauses.js';
import {
  apart,
  binary,
  caseOf,
  invoke,
  joined,
  literal,
  map,
  parameter,
  project,
  property,
  variable,
  type Entry,
  hasLabels,
  not,
  path,
} from '../../ast/constructors.js';
import type { Expression, Variable } from '../../ast/expressions.js';
import type { NodePattern } from '../../ast/patterns.js';
import { holds, sameTree, transformTree, uses } from '../../ast/walk.js';
import type { ModelField } from '../definition/field.js';
import { readField } from '../input/subject.js';
import type { Reading } from './reading.js';
import { segmentsOf, type Segment } from './segments.js';

function countIn(node: Expression | undefined): bigint | undefined {
  return node && 'value' in node && typeof node.value === 'bigint' ? node.value : undefined;
}

/** Whether the filter already names a few entities, which no walk along an index could find for less. */
export function isNarrow({ found, subject }: Pick<Reading, 'found' | 'subject'>): boolean {
  const { definition, variable } = subject;
  if (found.patterns[0]!.elements.some((element) => 'properties' in element && element.properties)) return true;
  const terms = termsOf(found.where);
  const isGiven = (field: ModelField): boolean =>
    terms.some(
      (term) =>
        term.kind === 'Binary' &&
        (term.operator === '=' || term.operator === 'IN') &&
        sameTree(term.left, readField(variable, field)),
    );
  return (
    (definition.key.length > 0 && definition.key.every(isGiven)) ||
    definition.fieldList.some((field) => field.spec.unique && isGiven(field))
  );
}

/** The planner would seek each side of a cursor's OR by itself, and lose the order. It does not look into `coalesce`. */
function within({ found, page }: Reading, { conditions }: Segment): Match {
  const isCursor = (term: Expression): boolean =>
    !!page!.cursor &&
    term.kind === 'Binary' &&
    term.operator === 'OR' &&
    holds(term, (node) => node === page!.keys[0]!.item.expression);
  const terms = termsOf(found.where).map((term) => (isCursor(term) ? invoke('coalesce', term, literal(false)) : term));
  return { ...found, where: joined('AND', [...conditions, ...terms]) };
}

/** The planner takes an order from an index only if that order starts with the index's first property, fixed or not. */
function leadingKeys({ leading, subject }: Reading): SortItem[] {
  return leading.map(({ leadingKey = '' }) => ({
    kind: 'SortItem',
    expression: property(subject.variable, leadingKey),
  }));
}

/** A tenant's index lacks the shared nodes. `own` keeps a read to that index, and `others` finds the rest. */
function sidesOf({ leading, subject: { variable: node } }: Reading): { own: Entry[]; others: Expression[] } {
  const own: Entry[] = [];
  const shared: Expression[] = [];
  for (const { leadingKey = '', exceptions } of leading) {
    if (!exceptions) continue;
    own.push([leadingKey, exceptions.own]);
    shared.push(...exceptions.labels.map((label) => hasLabels(node, label)));
  }
  const isOwn = joined(
    'AND',
    own.map(([key, value]) => binary(property(node, key), '=', value)),
  );
  return { own, others: isOwn ? [joined('OR', shared)!, not(invoke('coalesce', isOwn, literal(false)))] : [] };
}

function withEntries(found: Match, entries: readonly Entry[]): Match {
  const [node] = found.patterns[0]!.elements;
  if (entries.length === 0 || node?.kind !== 'NodePattern') return found;
  return { ...found, patterns: [path({ ...node, properties: map(entries) })] };
}

/** Reads each segment only if those before it did not fill the page. The sort keys come along, since the index gave them. */
function inTurn(reading: Reading, segments: readonly Segment[], count: bigint): Clause[] {
  const { found, after, name, page } = reading;
  const limit = parameter(count);
  const entities = found.patterns[0]!.elements.map((element) => (element as NodePattern).variable as Variable);
  const carried = page!.keys.flatMap(({ item: { expression } }) =>
    expression.kind === 'Property' ? [[name('key').name, expression] as const] : [],
  );
  const entries: Entry[] = [...entities.map((each): Entry => [each.name, each]), ...carried];
  const [item, parts] = [name('item'), [] as Variable[]];
  const sum = (terms: readonly Expression[]): Expression => terms.reduce((all, next) => binary(all, '+', next));
  const { own, others } = sidesOf(reading);
  const reads = segments.map((segment) => {
    const orderBy = segment.orderBy.length ? [...leadingKeys(reading), ...segment.orderBy] : undefined;
    const read = [
      withEntries(within(reading, segment), own),
      project('With', entities, { orderBy, limit }),
      project('Return', [[item.name, map(entries)]]),
    ];
    const isShort = parts.length > 0 && binary(sum(parts.map((part) => invoke('size', part))), '<', limit);
    const gate: Clause[] = isShort
      ? [{ kind: 'Unwind', list: caseOf([[isShort, literal([1n])]], literal([])), variable: name('more').name }]
      : [];
    parts.push(name('part'));
    return apart(...gate, apart(...read), project('Return', [[parts.at(-1)!.name, invoke('collect', item)]]));
  });
  let items: Expression = { kind: 'Slice', subject: sum(parts), to: limit };
  if (others.length) {
    const shared = name('shared');
    const read = within(reading, { conditions: others, orderBy: [] });
    const first = project('With', entities, { orderBy: page!.orderBy, limit });
    reads.push(apart(read, first, project('Return', [[shared.name, invoke('collect', map(entries))]])));
    items = binary(items, '+', shared);
  }
  const withCarried = (clause: Clause): Clause =>
    transformTree(clause, (node) => {
      const [key] = (node.kind === 'Property' && carried.find(([, expression]) => sameTree(expression, node))) || [];
      return key === undefined ? undefined : variable(key);
    }) as Clause;
  const [paging, ...rest] = after as [Projection, ...Clause[]];
  return [
    ...reads,
    { kind: 'Unwind', list: items, variable: item.name },
    {
      ...project(
        'With',
        entries.map(([key]) => [key, property(item, key)]),
      ),
      star: true,
    },
    withCarried(paging),
    ...rest,
  ];
}

/** A page that walks an index from where it starts, and stops when it is full. */
export function alongIndex(reading: Reading): Clause[] | undefined {
  const { ast, before, after, page, subject } = reading;
  const paging = after[0] as Projection;
  const isAsBuilt =
    page?.orderBy &&
    paging.orderBy?.length === page.orderBy.length &&
    page.orderBy.every((key, at) => key === paging.orderBy![at]) &&
    !before.some((clause) => clause.kind !== 'Call' && uses(clause, subject.variable)) &&
    (page.cursor ?? []).every(
      ({ stored, value }) => stored === null || Number.isNaN(stored) || holds(ast, (node) => node === value),
    );
  const segments =
    isAsBuilt && !isNarrow(reading) && (paging.limit || page.cursor) ? segmentsOf(subject, page) : undefined;
  if (!segments?.length) return undefined;
  const [limit, skip] = [countIn(paging.limit), paging.skip ? countIn(paging.skip) : 0n];
  const count = limit === undefined || skip === undefined || limit + skip >= 2n ** 31n ? undefined : limit + skip;
  // After other clauses, the planner keeps an index's order only inside a subquery.
  if (
    segments.length === 1 &&
    ((!before.length && !leadingKeys(reading).length && segments[0]!.orderBy.length === paging.orderBy!.length) ||
      count === undefined)
  )
    return [...before, within(reading, segments[0]!), ...after];
  return count === undefined ? undefined : [...before, ...inTurn(reading, segments, count)];
}
