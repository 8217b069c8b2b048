import type * as C from '../ast/clauses.js';
import { readDottedName } from './calls.js';
import { acceptWhere, readVariableName } from './operands.js';
import type { Reader } from './reader.js';

const ON_ERROR = ['CONTINUE', 'BREAK', 'FAIL'] as const;

export function readBraces(r: Reader): C.Query {
  r.enter();
  r.expect('{');
  const body = r.query();
  r.expect('}', "a clause or '}'");
  r.leave();
  return body;
}

/** What follows the word CALL. */
export function readCallClause(r: Reader, optional: boolean): C.Call | C.CallProcedure {
  if (!r.at('(') && !r.at('{')) return readProcedure(r, optional);
  let imports: C.Call['imports'];
  if (r.accept('(')) {
    imports = r.accept('*') ? '*' : r.at(')') ? [] : r.list(readVariableName);
    r.expect(')', "',' or ')'");
  }
  const body = readBraces(r);
  return { kind: 'Call', optional, imports, body, transactions: r.accept('IN') ? readTransactions(r) : undefined };
}

function readTransactions(r: Reader): C.InTransactions {
  let concurrent: C.InTransactions['concurrent'];
  if (!r.at('TRANSACTIONS')) {
    concurrent = r.at('CONCURRENT') || r.expression();
    r.expect('CONCURRENT', 'TRANSACTIONS or CONCURRENT TRANSACTIONS');
  }
  r.expect('TRANSACTIONS');
  let result: C.InTransactions = { kind: 'InTransactions', concurrent };
  const seen = new Set<string>();
  for (let word; (word = r.acceptOneOf(['OF', 'DISJOINT', 'ON', 'REPORT'])); seen.add(word)) {
    if (seen.has(word)) r.fail(`IN TRANSACTIONS takes ${word} only once.`, r.peek(-1));
    result = { ...result, ...readTransactionOption(r, word) };
  }
  return result;
}

function readTransactionOption(r: Reader, word: string): Partial<C.InTransactions> {
  if (word === 'OF') {
    const rows = r.expression();
    r.expectOneOf(['ROWS', 'ROW']);
    return { rows };
  }
  if (word === 'DISJOINT') {
    r.expect('BY');
    const choice = r.expectOneOf(['AUTO', 'NONE', '(']);
    if (choice !== '(') return { disjointBy: choice };
    const disjointBy = r.expressions();
    r.expect(')', "',' or ')'");
    return { disjointBy };
  }
  if (word === 'REPORT') {
    r.expect('STATUS');
    r.expect('AS');
    return { status: readVariableName(r) };
  }
  r.expect('ERROR');
  const onError = r.expectOneOf([...ON_ERROR, 'RETRY']);
  if (onError !== 'RETRY') return { onError };
  let retry: C.InTransactions['retry'] = true;
  if (atDuration(r)) {
    r.accept('FOR');
    retry = r.expression();
    r.expectOneOf(['SECONDS', 'SECOND', 'SEC']);
  }
  return { retry, onError: r.accept('THEN') ? r.expectOneOf(ON_ERROR) : undefined };
}

/** After RETRY, FOR is optional, and may also start the next clause. */
function atDuration(r: Reader): boolean {
  if (r.at('FOR')) return r.peek(2).key !== 'IN';
  return r.token.kind === 'number' || r.token.kind === 'parameter' || r.at('(');
}

function readProcedure(r: Reader, optional: boolean): C.CallProcedure {
  const name = readDottedName(r, "a procedure's name, '(' or '{'").join('.');
  let args;
  if (r.accept('(')) {
    args = r.at(')') ? [] : r.expressions();
    r.expect(')', "',' or ')'");
  }
  const yields = acceptYield(r);
  return { kind: 'CallProcedure', optional, name, args, yields, where: yields && acceptWhere(r) };
}

export function acceptYield(r: Reader): C.CallProcedure['yields'] {
  if (!r.accept('YIELD')) return undefined;
  if (r.accept('*')) return '*';
  return r.list((): C.YieldItem => {
    const field = r.name("a column or '*'");
    return { kind: 'YieldItem', field, name: r.accept('AS') ? r.name('an alias') : field };
  });
}
