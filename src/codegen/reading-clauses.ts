import type * as C from '../ast/clauses.js';
import type { Expression } from '../ast/expressions.js';
import { Arguments } from './arguments.js';
import type { Chain } from './chain.js';
import { array, type Code } from './code.js';
import { writePattern } from './patterns.js';
import { writePaging } from './projections.js';
import type { Variables } from './scope.js';
import { itemOf, mapOf, type StaticType } from './static-types.js';
import { options, quote } from './text.js';
import { asOperand, asValue, fitted } from './written.js';

export function writePatterns(name: string, clause: C.Match | C.Create | C.Merge, chain: Chain): void {
  const patterns = clause.kind === 'Merge' ? [clause.pattern] : clause.patterns;
  const declared: Variables[] = [];
  const args = chain.several(patterns, (pattern, at) => {
    const written = writePattern(pattern, at);
    declared.push(written.declared);
    return written.code;
  });
  chain.add(name, args);
  chain.pass(clause, new Map(declared.flatMap((variables) => [...variables])));
}

export function writeMatch(clause: C.Match, chain: Chain): void {
  const { optional, mode, hints, search, where } = clause;
  writePatterns(optional ? 'optionalMatch' : 'match', clause, chain);
  if (mode) chain.add('matchMode', [quote(mode)]);
  for (const hint of hints ?? []) writeHint(hint, chain);
  if (search) writeSearch(search, chain);
  if (search?.score !== undefined) chain.pass(clause, new Map([[search.score, 'number']]));
  chain.where(where);
}

function writeHint(hint: C.Hint, chain: Chain): void {
  if (hint.kind === 'JoinHint') {
    const names = hint.variables.map((name) => chain.name(name));
    return chain.add('usingJoin', names);
  }
  const args = [chain.name(hint.variable), quote(hint.label)];
  if (hint.kind === 'ScanHint') return chain.add('usingScan', args);
  const keys = hint.keys.length > 1 ? array(hint.keys.map(quote)) : quote(hint.keys[0]!);
  const choices = options({ index: hint.index && quote(hint.index), seek: hint.seek && 'true' });
  chain.add('usingIndex', [...args, keys, ...choices]);
}

function writeSearch({ variable, index, vector, where, limit, score }: C.Search, chain: Chain): void {
  const settings = options({
    index: quote(index),
    vector: chain.argument((at) => at.write(vector).code),
    where: where && chain.condition(where),
    limit: chain.count(limit),
    score: score !== undefined && quote(score),
  });
  chain.add('search', [chain.name(variable), ...settings]);
}

/** The list of UNWIND or FOREACH, and the type of its items. */
export function writeSource(list: Expression, chain: Chain): [Code, StaticType] {
  const at = chain.scope();
  const written = fitted(at.write(list), 'list');
  return [at.valueOrCallback(written.isPattern ? written.code : asValue(written)), itemOf(written.type)];
}

export function writeUnwind(clause: C.Unwind, chain: Chain): void {
  const { list, variable } = clause;
  const [code, item] = writeSource(list, chain);
  chain.add('unwind', [code, quote(variable)]);
  chain.pass(clause, new Map([[variable, item]]));
}

export function writeLoadCsv(clause: C.LoadCsv, chain: Chain): void {
  const { url, variable, headers, fieldTerminator } = clause;
  chain.add('loadCsv', [
    chain.argument((at) => asOperand(fitted(at.write(url), 'string'))),
    quote(variable),
    ...options({
      headers: headers && 'true',
      fieldTerminator: fieldTerminator !== undefined && quote(fieldTerminator),
    }),
  ]);
  chain.pass(clause, new Map([[variable, headers ? mapOf([], 'string') : { item: 'string' }]]));
}

export function writeUse({ graph }: C.Use, chain: Chain): void {
  if ('kind' in graph) chain.add('use', [chain.argument((at) => at.write(graph).code)]);
  else chain.add('use', [graph.length > 1 ? array(graph.map(quote)) : quote(graph[0]!)]);
}

function writeYield(clause: C.CallProcedure | C.Show, chain: Chain): void {
  const { yields } = clause;
  if (yields === '*') chain.add('yield', ["'*'"]);
  else if (yields) {
    const args = new Arguments();
    for (const { field, name } of yields) {
      if (field === name && name !== '*') args.add(quote(name));
      else args.addEntry(name, quote(field));
    }
    chain.add('yield', args.finish());
    chain.pass(clause, new Map(yields.map(({ name }) => [name, 'unknown'])));
  }
}

export function writeProcedure(clause: C.CallProcedure, chain: Chain): void {
  const { optional, name, args } = clause;
  const given: Code[] = args ? [] : ["'implicit'"];
  if (args?.length) given.push(chain.argument((at) => array(args.map((argument) => asValue(at.write(argument))))));
  chain.add(optional ? 'optionalCallProcedure' : 'callProcedure', [quote(name), ...given]);
  writeYield(clause, chain);
  chain.where(clause.where);
}

export function writeShow(clause: C.Show, chain: Chain): void {
  const { subject, user, args } = clause;
  // `show` takes no callback, so its arguments name their variables with `variable`.
  const names = args?.map((argument) => asOperand(fitted(chain.outer.write(argument), 'string', 'strings')));
  const settings = options({ user: user !== undefined && quote(user), args: names && array(names) });
  const { module } = chain.outer;
  const code = clause.terminate
    ? module.call('terminateTransactions', names)
    : module.call('show', [quote(subject), ...settings]);
  if (chain.code) chain.add('append', [code]);
  else chain.code = code;
  writeYield(clause, chain);
  writePaging(clause, chain);
  chain.where(clause.where);
}
