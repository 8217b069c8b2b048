import { runsOf } from '../../ast/chain.js';
import type { Clause, SetClause, SetItem, SetProperty } from '../../ast/clauses.js';
import { isLock, isNull, literal, map, onlyIf, variable } from '../../ast/constructors.js';
import { holds, uses, walkTree, type AstNode } from '../../ast/walk.js';
import { withListAddition } from './operators.js';

function ownerOf(item: SetItem | undefined): string | undefined {
  const subject = item?.kind === 'SetProperty' && item.target.kind === 'Property' ? item.target.subject : undefined;
  return subject?.kind === 'Variable' ? subject.name : undefined;
}

/** Neo4j computes all of an entity's neighbouring assignments before it writes any. Grafeo does so only for a map. */
function atOnce(items: readonly SetItem[]): SetItem[] {
  const runs = runsOf(items, (a, b) => ownerOf(a) !== undefined && ownerOf(a) === ownerOf(b));
  return runs.flatMap((run): SetItem[] => {
    if (run.length === 1) return run;
    const target = variable(ownerOf(run[0])!);
    const assignments = run as SetProperty[];
    if (!assignments.slice(1).some(({ value }) => uses(value, target))) return run;
    const values = new Map(assignments.map(({ target, value }) => [(target as { key: string }).key, value]));
    return [{ kind: 'SetProperties', target, operator: '+=', value: map([...values]) }];
  });
}

/** `optional` are the variables that may be null. A model's lock on one of them would be an error in Grafeo. */
export function rewriteSet({ items }: SetClause, optional: ReadonlySet<string>): Clause[] {
  if (!items.every(isLock)) {
    const computed = items.map((item) => ('value' in item ? { ...item, value: withListAddition(item.value) } : item));
    return [{ kind: 'Set', items: atOnce(computed) }];
  }
  return items.map((item) => {
    const { target } = item;
    const lock: Clause = { kind: 'Set', items: [item] };
    const mayBeNull = target.kind === 'Variable' && optional.has(target.name);
    return mayBeNull ? onlyIf(isNull(target, true), variable(`_${target.name}_once`), [lock]) : lock;
  });
}

/** A write to null does nothing in Cypher, and is an error in Grafeo. `unmatched` are the variables that may be null. */
export function unlessNull(clause: Clause, unmatched: ReadonlySet<string>): Clause[] {
  if (clause.kind !== 'Set' && clause.kind !== 'Remove' && clause.kind !== 'Delete') return [clause];
  const parts: readonly AstNode[] = clause.kind === 'Delete' ? clause.targets : clause.items;
  const nullIn = (part: AstNode): string | undefined => {
    const target = 'target' in part ? part.target : part;
    const subject = target.kind === 'Property' ? target.subject : target;
    return subject.kind === 'Variable' && unmatched.has(subject.name) ? subject.name : undefined;
  };
  if (!parts.some(nullIn)) return [clause];
  // What may be null is mostly a relationship, which has to go before its node.
  const ordered =
    clause.kind === 'Delete' ? [...parts.filter(nullIn), ...parts.filter((part) => !nullIn(part))] : parts;
  return runsOf(ordered, (a, b) => nullIn(a) === nullIn(b)).map((run) => {
    const [name, write] = [nullIn(run[0]!), { ...clause, [clause.kind === 'Delete' ? 'targets' : 'items']: run }];
    return name === undefined ? write : onlyIf(isNull(variable(name), true), variable(`_${name}_if`), [write]);
  });
}

/** A FOREACH that sets or removes labels, by values that no label can change. */
function isRelabelling(clause: Clause): boolean {
  if (clause.kind !== 'Foreach' || holds(clause.list, ({ kind }) => /Label|Function|Pattern|Subquery|Raw/.test(kind)))
    return false;
  return clause.body.clauses.every(
    (each) => (each.kind === 'Set' || each.kind === 'Remove') && each.items.every((item) => item.kind === 'LabelItem'),
  );
}

/**
 * Neo4j takes each row through such clauses in turn, so the last row for a node decides its labels. Grafeo takes all rows
 * through each clause, unless one FOREACH holds them.
 */
export function rowByRow(clauses: readonly Clause[]): Clause[] {
  const runs = runsOf(clauses, (a, b) => isRelabelling(a) && isRelabelling(b));
  return runs.map((run) => (run.length === 1 ? run[0]! : onlyIf(literal(true), variable('_each_row'), run)));
}

/** Whether an item computes an entity's property from that entity's properties. */
function isCumulative(item: SetItem): boolean {
  const owner = item.kind === 'SetProperties' && item.target.kind === 'Variable' ? item.target.name : ownerOf(item);
  return owner !== undefined && 'value' in item && uses(item.value, variable(owner));
}

/** Grafeo computes a SET for many rows before it writes one, so rows that add to one property would lose all but the last. */
export function cumulatively(clauses: readonly Clause[]): Clause[] {
  let sources = 0;
  return clauses.map((clause) => {
    // One node pattern gives no node twice.
    if (clause.kind === 'Set')
      return sources > 1 && clause.items.some(isCumulative)
        ? onlyIf(literal(true), variable('_each_row'), [clause])
        : clause;
    if (sources > 1) return clause;
    walkTree(
      clause,
      ({ kind }) => void (sources += Number(/^(?:NodePattern|Unwind|LoadCsv|CallProcedure)$/.test(kind))),
    );
    return clause;
  });
}
