import type * as Ast from '../../ast/clauses.js';
import type { Pattern } from '../../ast/patterns.js';
import { both } from '../../ast/vacant.js';
import { fail } from '../../errors.js';
import { join, shapeFor, toMatchable, toNode } from '../expressions/operand.js';
import { memberOf, nameFor, nodeOf, refuse } from '../node.js';
import { SHAPES, type Relationship } from '../patterns/relationship.js';
import { add, amend, extend, type State } from '../query/state.js';
import { joinShapes, mapShapes, resolve, resolveAll, resolveCondition, type Shapes } from '../scope/scope.js';
import { orNull } from '../scope/shape.js';
import { reusingItems } from './repeats.js';
import type * as T from './types.js';

export function match(state: State, args: readonly unknown[], optional: boolean): State {
  const values = resolveAll(args, state.scope);
  if (!values.length) refuse(values, 'MATCH', 'at least one pattern');
  const patterns: Pattern[] = [];
  let shapes: Shapes | undefined;
  for (const value of values) {
    patterns.push(toMatchable(value, 'MATCH'));
    shapes = joinShapes(shapes, (value as Relationship)[SHAPES]);
  }
  if (optional) shapes &&= mapShapes(shapes, orNull);
  return add(state, { kind: 'Match', optional, patterns, where: undefined }, shapes);
}

export function where(state: State, args: readonly unknown[]): State {
  const condition = join('AND', undefined, resolveAll(args, state.scope, resolveCondition), 'WHERE');
  return condition ? attachWhere(state, condition) : state;
}

/** Gives the condition to the last clause. Where that takes none, it dangles: `append` or the check deals with it. */
export function attachWhere(state: State, right: Ast.Where['condition']): State {
  const { clause } = state;
  switch (clause?.kind) {
    case 'Match':
    case 'CallProcedure':
    case 'Show':
      return amend(state, { ...clause, where: both(clause.where, right) });
    case 'With':
      return amend(state, { ...clause, where: both(clause.where, reusingItems(right, clause)) });
    case 'Where':
    case 'Filter':
      return amend(state, { ...clause, condition: both(clause.condition, right) });
    default:
      return add(state, { kind: 'Where', condition: right });
  }
}

export function filter(state: State, args: readonly unknown[]): State {
  const condition = join('AND', undefined, resolveAll(args, state.scope, resolveCondition), 'FILTER');
  return condition ? add(state, { kind: 'Filter', condition }) : state;
}

/** The last clause, which a sub-clause needs to be of a certain kind. */
export function owner<Kind extends Ast.Clause['kind']>(
  state: State,
  kind: Kind,
  place: string,
  after: string,
): Extract<Ast.Clause, { kind: Kind }> {
  if (state.clause?.kind !== kind) fail('CLAUSE_ORDER', `${place} must come right after ${after}.`);
  return state.clause as Extract<Ast.Clause, { kind: Kind }>;
}

export function hint(state: State, added: Ast.Hint): State {
  const clause = owner(state, 'Match', 'A hint', 'MATCH');
  return amend(state, { ...clause, hints: [...(clause.hints ?? []), added] });
}

export function indexHint(
  variable: string,
  label: string,
  keys: string | readonly string[],
  { index, seek = false }: T.IndexHintOptions,
): Ast.Hint {
  return { kind: 'IndexHint', index, seek, variable, label, keys: [keys].flat() };
}

export function matchMode(state: State, mode: Ast.MatchMode): State {
  const clause = owner(state, 'Match', 'A match mode', 'MATCH');
  return amend(state, {
    ...clause,
    mode: memberOf(mode, ['DIFFERENT RELATIONSHIPS', 'REPEATABLE ELEMENTS'], '.matchMode()'),
  });
}

export function search(state: State, variable: string, given: unknown): State {
  const clause = owner(state, 'Match', 'SEARCH', 'MATCH');
  const { scope } = state;
  const { index, vector, where, limit, score } = (resolve(given, scope) ?? {}) as T.SearchOptions<never, string>;
  const search: Ast.Search = {
    kind: 'Search',
    variable,
    index: nameFor(index, 'The index of SEARCH'),
    vector: toNode(resolve(vector, scope), undefined, 'The vector of SEARCH'),
    where: where === undefined ? where : join('AND', undefined, resolveAll([where], scope, resolveCondition), 'SEARCH'),
    limit: toNode(limit, undefined, 'The limit of SEARCH'),
    score,
  };
  return extend(state, { ...clause, search });
}

export function unwind(state: State, given: unknown, name: string): State {
  const value = resolve(given, state.scope);
  const list = toNode(value, undefined, 'UNWIND');
  const variable = nameFor(name, 'The variable of UNWIND');
  const item = shapeFor(value, list)?.item;
  return add(state, { kind: 'Unwind', list, variable }, item && new Map([[variable, item]]));
}

export function loadCsv(
  state: State,
  given: unknown,
  name: string,
  { headers = false, fieldTerminator }: T.CsvOptions<boolean> = {},
): State {
  const url = toNode(resolve(given, state.scope), undefined, 'LOAD CSV');
  const variable = nameFor(name, 'The variable of LOAD CSV');
  return add(state, { kind: 'LoadCsv', url, variable, headers, fieldTerminator });
}

export function use(state: State, given: unknown): State {
  const value = resolve(given, state.scope);
  const call = nodeOf(value);
  return add(state, {
    kind: 'Use',
    graph: call?.kind === 'FunctionCall' ? call : [value].flat().map((part) => nameFor(part, 'USE')),
  });
}
