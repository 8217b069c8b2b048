import type * as C from '../ast/clauses.js';
import type { Chain } from './chain.js';
import { array, arrow, type Code } from './code.js';
import type { Start, WrittenQuery } from './queries.js';
import { writeSource } from './reading-clauses.js';
import type { Scope, Variables } from './scope.js';
import { mapOf } from './static-types.js';
import { options, quote } from './text.js';

/** A nested query as `(name, { variables }) => name.clause(…)`, or without the callback if it uses neither. */
export function writeNested(
  body: C.Query,
  outer: Scope,
  name: string,
  from: Omit<Start, 'root' | 'scope'>,
): WrittenQuery {
  let used = false;
  const root = (): string => {
    used = true;
    return outer.module.reserve(name);
  };
  const scope = outer.taking(from.variables);
  const { code, columns } = outer.query(body, { ...from, root, scope });
  const variables = scope.destructuring();
  if (variables) return { code: arrow(`${root()}, ${variables}`, code), columns };
  return { code: used ? arrow(name, code) : code, columns };
}

export function writeForeach({ list, variable, body }: C.Foreach, chain: Chain): void {
  const [code, item] = writeSource(list, chain);
  const variables: Variables = new Map(chain.variables).set(variable, chain.has(variable) ? undefined : item);
  chain.add('foreach', [code, quote(variable), writeNested(body, chain.outer, 'body', { variables }).code]);
}

export function writeCall(clause: C.Call, chain: Chain): void {
  const { optional, imports, body, transactions } = clause;
  const { variables: all, outer } = chain;
  let args: Code[];
  let nested: WrittenQuery;
  if (typeof imports === 'object') {
    const variables: Variables = new Map(imports.map((name) => [name, all.get(name)]));
    args = imports.length > 0 ? [array(imports.map((name) => chain.name(name)))] : [];
    nested = writeNested(body, outer.isolated(), 'sub', { variables, kept: variables });
  } else {
    args = [quote(imports ?? 'with')];
    nested = writeNested(
      body,
      outer,
      'sub',
      imports ? { variables: all, kept: all } : { variables: all, byWith: true },
    );
  }
  chain.add(optional ? 'optionalCall' : 'call', [...args, nested.code]);
  chain.pass(clause, undefined, nested.columns);
  if (!transactions) return;
  writeTransactions(transactions, chain);
  const flags = ['started', 'committed'].map((key) => [key, 'boolean'] as const);
  chain.pass(clause, new Map([[transactions.status!, mapOf(flags, 'string')]]));
}

function writeTransactions(clause: C.InTransactions, chain: Chain): void {
  const { concurrent, rows, disjointBy, retry, onError, status } = clause;
  const amount = (value: typeof concurrent): Code | undefined =>
    value === true ? 'true' : value && chain.count(value);
  const keys = (list: typeof disjointBy & object): Code =>
    chain.argument((at) => array(list.map((key) => at.write(key).code)));
  const settings = options({
    concurrent: amount(concurrent),
    rows: amount(rows),
    disjointBy: typeof disjointBy === 'string' ? quote(disjointBy) : disjointBy && keys(disjointBy),
    retry: amount(retry),
    onError: onError && quote(onError),
    status: status !== undefined && quote(status),
  });
  chain.add('inTransactions', settings);
}
