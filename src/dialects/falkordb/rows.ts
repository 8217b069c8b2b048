import type { Clause, Projection } from '../../ast/clauses.js';
import { binary, invoke, literal, project, variable } from '../../ast/constructors.js';
import type { Expression, Variable } from '../../ast/expressions.js';
import type { Fresh } from './patterns.js';

// Clauses that pass every row on with its variables, `names`, and change only when or in which order.

type Entry = readonly [string, Expression];

/** FalkorDB takes no WITH without an item. */
export function keeping(names: readonly string[], fresh: Fresh, ...more: readonly Entry[]): Projection {
  const entries = [...names.map(variable), ...more];
  return project('With', entries.length ? entries : [[fresh('one').name, literal(1n)]]);
}

/** FalkorDB moves a condition up to where its variables first appear, past any LIMIT and any write. Renaming them stops it. */
export function barrier(names: readonly string[], fresh: Fresh): Clause[] {
  const aliases = names.map(() => fresh('as'));
  if (!names.length) return [];
  return [
    project(
      'With',
      names.map((name, at) => [aliases[at]!.name, variable(name)]),
    ),
    project(
      'With',
      names.map((name, at) => [name, aliases[at]!]),
    ),
  ];
}

/** A filter that stays where it is. */
export function filtered(names: readonly string[], condition: Expression, fresh: Fresh): Clause {
  const passes = fresh('ok');
  return { ...keeping(names, fresh, [passes.name, condition]), where: passes };
}

export const itemOf = (list: Expression, at: number): Expression => ({
  kind: 'Index',
  subject: list,
  index: literal(BigInt(at)),
});

/** Takes in all the rows, and hands on those that `choose` gives for their list. Each is a list of the variables and of `extra`. */
export function regrouped(
  names: readonly string[],
  fresh: Fresh,
  choose: (rows: Variable) => readonly [Clause[], Expression],
  ...extra: string[]
): Clause[] {
  const [rows, row] = [fresh('rows'), fresh('row')];
  const [between, list] = choose(rows);
  return [
    project('With', [[rows.name, invoke('collect', { kind: 'List', items: names.map(variable) })]]),
    ...between,
    { kind: 'Unwind', list, variable: row.name },
    keeping([], fresh, ...[...names, ...extra].map((name, at): Entry => [name, itemOf(row, at)])),
  ];
}

/** The rows, each with its place in `number`. */
export function numbered(names: readonly string[], number: Variable, fresh: Fresh): Clause[] {
  const at = fresh('at');
  const choose = (rows: Variable): readonly [Clause[], Expression] => {
    const map = binary({ kind: 'Index', subject: rows, index: at }, '+', { kind: 'List', items: [at] });
    return [[], { kind: 'ListComprehension', variable: at, list: placesIn(rows), map }];
  };
  return regrouped(names, fresh, choose, number.name);
}

export function placesIn(list: Expression): Expression {
  return invoke('range', literal(0n), binary(invoke('size', list), '-', literal(1n)));
}
