import { fromAst } from '../builder/query/from-ast.js';
import type { Query } from '../builder/query/query.js';
import type { Plan } from './queries/plan.js';
import { tuner } from './tuning/index.js';

/** The result fits any `Query` type: this is the seam between a model's typed calls and its untyped plans. */
export function toQuery({ clauses, columns, rules: given, about }: Plan): Query<never, never> {
  const rules = about ? { ...given, tune: tuner(about) } : given;
  return fromAst(
    { kind: 'Query', clauses },
    { shapes: new Map(columns.map(([name, , shape]) => [name, shape])), rules },
  );
}
