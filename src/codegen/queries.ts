import type * as C from '../ast/clauses.js';
import { Chain } from './chain.js';
import { method, object, stacked, type Code } from './code.js';
import { writeCall, writeForeach, writeNested } from './nesting-clauses.js';
import { writeLet, writePaging, writeProjection } from './projections.js';
import {
  writeLoadCsv,
  writeMatch,
  writePatterns,
  writeProcedure,
  writeShow,
  writeUnwind,
  writeUse,
} from './reading-clauses.js';
import type { Scope, Variables } from './scope.js';
import { anyOf } from './static-types.js';
import { entry, quote } from './text.js';
import { writeDelete, writeMergeAction, writeRemove, writeSet } from './writing-clauses.js';
import { asCondition } from './written.js';

/** How a nested query begins: on the empty query that its callback is given. */
export interface Start {
  /** Gives that query's name. */
  readonly root: () => string;
  readonly variables: Variables;
  readonly kept?: Variables;
  /** The callback's second parameter, for the conditions of WHEN. */
  readonly scope: Scope;
  /** In `CALL { WITH x … }` only a first WITH sees the variables. */
  readonly byWith?: boolean;
}

export interface WrittenQuery {
  readonly code: Code;
  readonly columns: Variables | undefined;
}

/** The outer variables that a query names where the builder takes only its own, as in `EXISTS { CALL (x) {…} }`. */
function namedFromOutside({ clauses }: C.Query, outer: Scope): string[] {
  const names = clauses.flatMap((clause) => {
    if (clause.kind === 'Call') return typeof clause.imports === 'object' ? clause.imports : [];
    if (clause.kind !== 'Match') return [];
    return (clause.hints ?? []).flatMap((hint) => (hint.kind === 'JoinHint' ? hint.variables : hint.variable));
  });
  return [...new Set(names)].filter((name) => outer.has(name));
}

function begin(query: C.Query, outer: Scope, start: Start | undefined): Chain {
  const [first, second] = query.clauses;
  const isWhole = first?.kind === 'Union' || first?.kind === 'When';
  const imports = !start?.byWith || (first?.kind === 'Use' ? second : first)?.kind === 'With';
  if (start?.variables.size && imports && !isWhole) {
    return new Chain(outer, start.root(), start.variables, start.kept);
  }
  if (!imports && !isWhole) outer = outer.isolated();
  const names = namedFromOutside(query, outer);
  const code = names.length > 0 ? outer.module.call('fragment', names.map(quote)) : undefined;
  return new Chain(outer, code, new Map(names.map((name) => [name, 'unknown'])));
}

export function writeQuery(query: C.Query, outer: Scope, start?: Start): WrittenQuery {
  const chain = begin(query, outer, start);
  const { clauses, prefix } = query;
  for (let index = 0; index < clauses.length; index++) {
    const clause = clauses[index]!;
    if (clause.kind === 'Next') index += writeNext(clauses.slice(index + 1, index + 3), chain);
    else if (clause.kind === 'Union' || clause.kind === 'When') {
      const { code, columns } =
        clause.kind === 'Union' ? writeUnion(clause, outer, start) : writeWhen(clause, outer, start);
      if (chain.code) chain.add('append', [code]);
      else chain.code = code;
      chain.pass(clause, undefined, columns);
    } else {
      if (clause.kind === 'Page' && takesPaging(clauses[index - 1])) chain.add('with', ["'*'"]);
      writeClause(clause, chain);
      if (start?.byWith && clause.kind === 'With') chain.outer = outer.isolated();
    }
  }
  if (prefix) writePrefix(prefix, chain);
  return { code: stacked(chain.code ?? outer.module.call('query')), columns: chain.columns };
}

/** Whether the builder would join a following ORDER BY, SKIP or LIMIT to the clause. */
function takesPaging(clause: C.Clause | undefined): boolean {
  if (clause?.kind === 'With' || clause?.kind === 'Show') return !clause.where;
  return clause?.kind === 'Page' || clause?.kind === 'Return';
}

/** A union or a WHEN after NEXT goes inside the call. Returns how many of the following clauses went in. */
function writeNext(following: readonly C.Clause[], chain: Chain): number {
  chain.pass({ kind: 'Next' });
  const count = following.findIndex(({ kind }) => kind === 'Union' || kind === 'When') + 1;
  if (count === 0 || (count === 2 && following[0]!.kind !== 'Use')) {
    chain.add('next');
    return 0;
  }
  const { code, columns } = writeNested({ kind: 'Query', clauses: following.slice(0, count) }, chain.outer, 'part', {
    variables: chain.variables,
    kept: chain.imports,
  });
  chain.add('next', [code]);
  chain.pass(following[count - 1]!, undefined, columns);
  return count;
}

function mergeColumns(branches: readonly WrittenQuery[]): Variables | undefined {
  const all = branches.map(({ columns }) => columns);
  const shared = [...(all[0]?.keys() ?? [])].filter((name) => all.every((columns) => columns?.has(name)));
  return all[0] && new Map(shared.map((name) => [name, anyOf(all.map((columns) => columns!.get(name) ?? 'other'))]));
}

function writeUnion({ all, branches }: C.Union, outer: Scope, start: Start | undefined): WrittenQuery {
  const written = branches.map((branch) => writeQuery(branch, outer, start));
  const codes = written.map(({ code }) => code);
  return { code: outer.module.call(all ? 'unionAll' : 'union', codes), columns: mergeColumns(written) };
}

function writeWhen({ branches, otherwise }: C.When, outer: Scope, start: Start | undefined): WrittenQuery {
  const written: WrittenQuery[] = [];
  const write = (body: C.Query): Code => written[written.push(writeQuery(body, outer, start)) - 1]!.code;
  let code: Code | undefined;
  for (const { condition, body } of branches) {
    const args = [asCondition((start?.scope ?? outer).write(condition)), write(body)];
    code = code ? method(code, 'when', args) : outer.module.call('when', args);
  }
  if (otherwise) code = method(code!, 'else', [write(otherwise)]);
  return { code: code!, columns: mergeColumns(written) };
}

function writePrefix({ plan, version, options: settings = [] }: C.Prefix, chain: Chain): void {
  const entries = Array.from(new Map(settings), ([name, value]) => entry(name, quote(value)));
  if (version) entries.unshift(`version: ${version}`);
  if (entries.length > 0) chain.add('options', [object(entries)]);
  if (plan) chain.add(plan.toLowerCase());
}

function writeClause(clause: Exclude<C.Clause, C.Next | C.Union | C.When>, chain: Chain): void {
  switch (clause.kind) {
    case 'Match':
      return writeMatch(clause, chain);
    case 'With':
    case 'Return':
      return writeProjection(clause, chain);
    case 'Page':
      return writePaging(clause, chain);
    case 'Where':
      return chain.where(clause.condition);
    case 'Filter':
      return chain.add('filter', [chain.condition(clause.condition)]);
    case 'Let':
      return writeLet(clause, chain);
    case 'Unwind':
      return writeUnwind(clause, chain);
    case 'LoadCsv':
      return writeLoadCsv(clause, chain);
    case 'Use':
      return writeUse(clause, chain);
    case 'Finish':
      return chain.add('finish');
    case 'Create':
      return writePatterns('create', clause, chain);
    case 'Merge':
      writePatterns('merge', clause, chain);
      return clause.actions.forEach((action) => writeMergeAction(action, chain));
    case 'MergeAction':
      return writeMergeAction(clause, chain);
    case 'Set':
      return writeSet(clause, chain);
    case 'Remove':
      return writeRemove(clause, chain);
    case 'Delete':
      return writeDelete(clause, chain);
    case 'Foreach':
      return writeForeach(clause, chain);
    case 'Call':
      return writeCall(clause, chain);
    case 'CallProcedure':
      return writeProcedure(clause, chain);
    case 'Show':
      return writeShow(clause, chain);
    case 'RawClause':
      return chain.add('raw', [chain.argument((at) => at.write(clause.raw).code)]);
    default:
      return clause satisfies never;
  }
}
