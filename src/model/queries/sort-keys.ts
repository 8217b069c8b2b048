import { project, type Namer } from '../../ast/constructors.js';
import type { Projection } from '../../ast/clauses.js';
import type { Variable } from '../../ast/expressions.js';
import type { SortKey } from '../input/cursor.js';

export interface NamedKeys {
  readonly keys: SortKey[];
  /** The WITH that computes them, unless none is computed. */
  readonly naming: Projection | undefined;
  readonly variables: readonly Variable[];
}

/** Gives each computed sort key a variable. It is then worked out once for a row, and not every engine sorts by a subquery. */
export function withNamedKeys(node: Variable, given: readonly SortKey[], name: Namer): NamedKeys {
  const computed = new Map(given.filter(({ field }) => !field).map((key) => [key, name('sort')]));
  const keys = given.map((key) => ({
    ...key,
    item: { ...key.item, expression: computed.get(key) ?? key.item.expression },
  }));
  const entries = Array.from(computed, ([{ item }, result]) => [result.name, item.expression] as const);
  const naming = entries.length > 0 ? project('With', [node, ...entries]) : undefined;
  return { keys, naming, variables: [...computed.values()] };
}
