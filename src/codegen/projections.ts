import type { Let, Paging, Projection, ProjectionItem, SortItem } from '../ast/clauses.js';
import type { Expression } from '../ast/expressions.js';
import { isIndexKey } from './arguments.js';
import type { Chain } from './chain.js';
import { method, object, sequence, type Code } from './code.js';
import type { StaticType, Wanted } from './static-types.js';
import { entry, quote } from './text.js';
import { asValue, fitted } from './written.js';

/** Names for the variables that are passed on at either end, and objects for what stands between. */
function writeItems(
  items: readonly ProjectionItem[],
  chain: Chain,
  types: Map<string, StaticType | undefined>,
): Code[] {
  const isKept = ({ expression, name }: ProjectionItem): boolean => chain.nameOf(expression) === name;
  const names = (kept: readonly ProjectionItem[]): Code[] =>
    kept.map(({ name }) => {
      types.set(name, chain.typeOf(name));
      return quote(name);
    });
  const from = items.findIndex((item) => !isKept(item));
  if (from < 0) return names(items);
  const to = items.findLastIndex((item) => !isKept(item)) + 1;
  const groups: Map<string, Expression>[] = [];
  for (const { name, expression } of items.slice(from, to)) {
    if (groups.length === 0 || groups.at(-1)!.has(name) || isIndexKey(name)) groups.push(new Map());
    groups.at(-1)!.set(name, expression);
  }
  const objects = (): Code[] =>
    groups.map((group) =>
      chain.argument((at) => {
        const entries = Array.from(group, ([name, expression]) => {
          const written = at.write(expression);
          types.set(name, written.type);
          return entry(name, asValue(written));
        });
        return object(entries);
      }),
    );
  return [...names(items.slice(0, from)), ...objects(), ...names(items.slice(to))];
}

export function writeProjection(clause: Projection, chain: Chain): void {
  const { kind, distinct, star, items, groupBy } = clause;
  const types = new Map<string, StaticType | undefined>();
  const args = writeItems(items, chain, types);
  chain.add(kind.toLowerCase() + (distinct ? 'Distinct' : ''), star ? ["'*'", ...args] : args);
  chain.pass(clause, types);
  if (groupBy) chain.add('groupBy', groupBy === 'ALL' ? ["'*'"] : writeKeys(groupBy, chain));
  writePaging(clause, chain);
  chain.where(clause.where);
}

export function writeLet(clause: Let, chain: Chain): void {
  const types = new Map<string, StaticType | undefined>();
  chain.add('let', writeItems(clause.items, chain, types));
  chain.pass(clause, types);
}

/** Names if all the expressions are variables. */
function asNames(expressions: readonly Expression[], chain: Chain): Code[] | undefined {
  const names = expressions.map((expression) => chain.nameOf(expression));
  return names.every((name) => name !== undefined) ? names.map(quote) : undefined;
}

export function writeKeys(keys: readonly Expression[], chain: Chain, ...wanted: Wanted[]): Code[] {
  return (
    asNames(keys, chain) ??
    chain.several(keys, (key, at) => (wanted.length > 0 ? fitted(at.write(key), ...wanted) : at.write(key)).code)
  );
}

function writeSortItems(items: readonly SortItem[], chain: Chain): Code[] {
  const { given } = chain.outer.parameters;
  if (!given && !items.some(({ direction }) => direction)) {
    const keys = items.map(({ expression }) => expression);
    return writeKeys(keys, chain);
  }
  return chain.several(items, (item, at) => {
    const chosen = given?.chosen(item, at);
    if (chosen) return items.length > 1 ? sequence('...', chosen) : chosen;
    const { expression, direction } = item;
    const { code } = at.write(expression);
    return direction ? method(code, direction.toLowerCase()) : code;
  });
}

export function writePaging({ orderBy, skip, limit }: Paging, chain: Chain): void {
  if (orderBy?.length) chain.add('orderBy', writeSortItems(orderBy, chain));
  if (skip) chain.add('skip', [chain.count(skip)]);
  if (limit) chain.add('limit', [chain.count(limit)]);
}
