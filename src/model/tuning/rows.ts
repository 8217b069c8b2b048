import type { Clause, Match, Merge, Query, SetClause, SetItem, SetProperties, Unwind } from '../../ast/clauses.js';
import { namer, parameter, property } from '../../ast/constructors.js';
import type { Expression, MapExpression } from '../../ast/expressions.js';
import { sameTree } from '../../ast/walk.js';
import { setKey } from '../../values/parameter.js';
import type { Data } from '../input/encoder.js';
import { elementOf, lock } from '../queries/locking.js';
import type { About } from '../queries/plan.js';

/** The keys that lead from a row to a value that is read from it. */
function pathIn(row: string, value: Expression): string[] | undefined {
  const keys: string[] = [];
  for (; value.kind === 'Property'; value = value.subject) keys.unshift(value.key);
  return value.kind === 'Variable' && value.name === row ? keys : undefined;
}

/** A copy of a row, with what `change` makes of the values at a path. */
function changedAt(row: Data, [key, ...rest]: readonly string[], change: (values: Data) => Data): Data {
  return key === undefined ? change(row) : { ...row, [key]: changedAt(row[key] as Data, rest, change) };
}

/** A bulk write that sets only what it was not matched by. `n += row` writes the key again, and its index with it. */
export function withoutRewrites(ast: Query, { subject }: About): Clause[] | undefined {
  const { definition, variable: target } = subject;
  const clauses = [...ast.clauses];
  const finder = clauses.findLastIndex((clause) =>
    (clause.kind === 'Merge' ? [clause.pattern] : clause.kind === 'Match' ? clause.patterns : []).some((pattern) =>
      elementOf(pattern, target),
    ),
  );
  const source = clauses.findLastIndex(
    (clause, at) => at < finder && clause.kind === 'Unwind' && clause.list.kind === 'Parameter',
  );
  const { list, variable: row } = (clauses[source] ?? {}) as Partial<Unwind>;
  const rows = list?.kind === 'Parameter' && (list.value as Data[] | undefined);
  const isAll = (item: SetItem): boolean =>
    item.kind === 'SetProperties' && sameTree(item.target, target) && !!pathIn(row!, item.value);
  const writer = clauses.findIndex((clause, at) => at > finder && clause.kind === 'Set' && clause.items.some(isAll));
  if (!rows || writer < 0) return undefined;

  const found = clauses[finder] as Match | Merge;
  const { items } = clauses[writer] as SetClause;
  const all = items.find(isAll) as SetProperties;
  const keys = pathIn(row!, all.value)!;
  const matched = (
    (
      elementOf(found.kind === 'Merge' ? found.pattern : found.patterns[0]!, target)!.properties as
        MapExpression | undefined
    )?.entries ?? []
  ).map(({ key }) => key);
  const given = rows.map((each) => keys.reduce((values, key) => values[key] as Data, each));
  const others = definition.fieldList
    .map(({ stored }) => stored)
    .filter((key) => !matched.includes(key) && given.some((values) => Object.hasOwn(values, key)));
  const always = others.filter((key) => given.every((values) => Object.hasOwn(values, key)));

  let written: SetItem[] = always.map((key) => ({
    kind: 'SetProperty',
    target: property(target, key),
    value: property(all.value, key),
  }));
  if (always.length < others.length) {
    // Only a map can leave a property as it is.
    const rest = namer(definition.fieldList.map(({ stored }) => stored))('set').name;
    const split = (values: Data): Data => {
      const [identity, changes]: [Data, Data] = [{}, {}];
      for (const key of Object.keys(values)) setKey(matched.includes(key) ? identity : changes, key, values[key]);
      identity[rest] = changes;
      return identity;
    };
    if (matched.length)
      clauses[source] = {
        ...(clauses[source] as Unwind),
        list: parameter(rows.map((each) => changedAt(each, keys, split))),
      };
    written = [matched.length ? { ...all, value: property(all.value, rest) } : all];
  }
  // A default that every row overrides need not be written first.
  const isNeeded = (item: SetItem): boolean =>
    !(item.kind === 'SetProperty' && item.target.kind === 'Property' && always.includes(item.target.key));
  if (found.kind === 'Merge')
    clauses[finder] = {
      ...found,
      actions: found.actions
        .map((action) => ({ ...action, items: action.items.filter(isNeeded) }))
        .filter((action) => action.items.length),
    };
  const remaining = items.flatMap((item) => (item === all ? written : item));
  // With nothing to set, the lock is still taken, for the hooks that follow.
  clauses[writer] = remaining.length ? { kind: 'Set', items: remaining } : lock(target);
  return clauses;
}
