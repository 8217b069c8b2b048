// The clauses of a search that has a filter, which is tested before the hits are cut to their limit.
import type { CallProcedure, Clause } from '../ast/clauses.js';
import { apart, joined, literal, namer, project, variable } from '../ast/constructors.js';
import type { Expression, Variable } from '../ast/expressions.js';
import { handle, property } from '../builder/expressions/expression.js';
import { entriesOf, join, toNode } from '../builder/expressions/operand.js';
import { nodeOf, refuse, shapeOf } from '../builder/node.js';
import type { Query } from '../builder/query/query.js';
import { DESCRIBE } from '../builder/query/statement.js';
import { shapeOfEntity, type Entity } from '../builder/scope/entity.js';
import { fail } from '../errors.js';
import { widening } from './widening.js';

const SEARCH_LIMIT = 10_000;

export const HIT = /* @__PURE__ */ variable('_hit');
export const SCORE = /* @__PURE__ */ variable('_score');

function fieldTests(fields: unknown, hit: Variable, entity: Entity | undefined): Expression[] {
  return entriesOf(fields, '`where`').map(([key, value]) => {
    if (entity && !entity.fields.has(key))
      fail(
        'INVALID_ARGUMENT',
        `${entity.name} has no field \`${key}\`. It has: ${[...entity.fields.keys()].join(', ')}.`,
      );
    if (value === undefined) refuse(value, `\`where.${key}\``, 'a value');
    const field = property(handle(hit, entity && shapeOfEntity(entity)), key);
    const isChoice = Array.isArray(value) && !shapeOf(field)?.item;
    return toNode(isChoice ? field.in(value as never) : field.eq(value as never));
  });
}

/** A filter is an object of field values, a callback that takes the hit, or a list of those. */
export function conditionOn(where: unknown, entity: Entity | undefined): Expression {
  const results = [where]
    .flat()
    .flatMap((each) => (typeof each === 'function' ? each(handle(HIT, entity && shapeOfEntity(entity))) : each));
  const conditions = results.flatMap((each) =>
    nodeOf(each) || typeof each === 'boolean' ? join('AND', undefined, [each], 'WHERE') : fieldTests(each, HIT, entity),
  );
  return joined('AND', conditions) ?? literal(true);
}

/** `call` yields `HIT` and `SCORE`, and the subquery that this gives returns them as `columns`. */
export function filteredSearch(
  call: CallProcedure,
  passes: Expression,
  page: { readonly isVector: boolean; readonly skip?: Expression | undefined; readonly limit?: Expression | undefined },
  columns: readonly [hit: string, score: string],
): Clause {
  const { isVector, skip, limit } = page;
  const fresh = namer();
  const withSize = (size: Expression): Clause => ({ ...call, args: call.args!.with(1, size) });
  const found = isVector
    ? widening(
        { searchLimit: SEARCH_LIMIT, fresh: () => fresh('try') },
        call.args![1]!,
        { hit: HIT, score: SCORE, passes },
        withSize,
      )
    : [{ ...call, where: passes }, project('With', [HIT, SCORE], { skip, limit })];
  return apart(
    ...found,
    project('Return', [
      [columns[0], HIT],
      [columns[1], SCORE],
    ]),
  );
}

/** A query that ends with a subquery, and that gives these columns if nothing is added to it, as a plain search does. */
export function returningAlone(query: Query<unknown>, columns: readonly string[]): never {
  const whole = (query as Query<Record<string, unknown>>).return(columns);
  return Object.assign(query, {
    toCypher: whole.toCypher.bind(whole),
    toString: () => String(whole),
    [DESCRIBE]: () => whole[DESCRIBE](),
  }) as never;
}
