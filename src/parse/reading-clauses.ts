import type * as C from '../ast/clauses.js';
import { atCall, readArguments, readDottedName } from './calls.js';
import { isName } from './lexer.js';
import { acceptWhere, readVariableName } from './operands.js';
import { readPattern } from './patterns.js';
import type { Reader } from './reader.js';

/** What follows the word MATCH. */
export function readMatchBody(r: Reader, optional: boolean): C.Match {
  const mode = acceptMatchMode(r);
  const patterns = r.list(readPattern);
  let hints: C.Hint[] | undefined;
  while (r.accept('USING')) (hints ??= []).push(readHint(r));
  let where = r.accept('WHERE') ? r.expression() : undefined;
  const search = r.accept('SEARCH') ? readSearch(r) : undefined;
  where ??= acceptWhere(r);
  return { kind: 'Match', optional, patterns, where, mode, hints, search };
}

function acceptMatchMode(r: Reader): C.MatchMode | undefined {
  if ((!r.at('REPEATABLE') && !r.at('DIFFERENT')) || r.peek().key === '=') return undefined;
  const repeatable = r.next().key === 'REPEATABLE';
  const noun = repeatable ? 'ELEMENT' : 'RELATIONSHIP';
  if (r.expectOneOf([`${noun}S`, noun]) === noun && r.peek().key !== '=') r.accept('BINDINGS');
  return repeatable ? 'REPEATABLE ELEMENTS' : 'DIFFERENT RELATIONSHIPS';
}

function readHint(r: Reader): C.Hint {
  if (r.at('EXPAND')) r.unsupported('USING EXPAND');
  const word = r.expectOneOf(['INDEX', 'RANGE', 'TEXT', 'POINT', 'SCAN', 'JOIN']);
  if (word === 'JOIN') {
    r.expect('ON');
    return { kind: 'JoinHint', variables: r.list(readVariableName) };
  }
  if (word !== 'SCAN' && word !== 'INDEX') r.expect('INDEX');
  const seek = word !== 'SCAN' && isName(r.peek()) && r.accept('SEEK');
  const variable = readVariableName(r);
  r.expect(':');
  const label = r.name('a label or a relationship type');
  if (word === 'SCAN') return { kind: 'ScanHint', variable, label };
  r.expect('(');
  const keys = r.list(() => r.name('a property key'));
  r.expect(')', "',' or ')'");
  return { kind: 'IndexHint', index: word === 'INDEX' ? undefined : word, seek, variable, label, keys };
}

function readSearch(r: Reader): C.Search {
  const variable = readVariableName(r);
  r.expect('IN');
  r.expect('(');
  if (r.at('FULLTEXT')) r.unsupported('SEARCH in a full-text index');
  r.expect('VECTOR');
  r.expect('INDEX');
  const index = r.name('the name of an index');
  r.expect('FOR');
  const vector = r.expression();
  const where = acceptWhere(r);
  r.expect('LIMIT');
  const limit = r.expression();
  r.expect(')');
  const score = r.acceptAll('SCORE', 'AS') ? readVariableName(r) : undefined;
  return { kind: 'Search', variable, index, vector, where, limit, score };
}

export function readUnwind(r: Reader): C.Unwind {
  const list = r.expression();
  r.expect('AS');
  return { kind: 'Unwind', list, variable: readVariableName(r) };
}

export function readFor(r: Reader): C.Unwind {
  const variable = readVariableName(r);
  r.expect('IN');
  return { kind: 'Unwind', list: r.expression(), variable };
}

export function readLoadCsv(r: Reader): C.LoadCsv {
  r.expect('CSV');
  const headers = r.acceptAll('WITH', 'HEADERS');
  r.expect('FROM', headers ? 'FROM' : 'WITH HEADERS or FROM');
  const url = r.expression();
  r.expect('AS');
  const variable = readVariableName(r);
  const fieldTerminator = r.accept('FIELDTERMINATOR') ? r.string('a character in quotes') : undefined;
  return { kind: 'LoadCsv', url, variable, headers, fieldTerminator };
}

export function readUse(r: Reader): C.Use {
  // `USE graph MATCH …` names a database, and `USE GRAPH movies` has the optional keyword.
  const next = r.peek();
  if (next.key === '(' || (isName(next) && !STARTS_BODY.test(next.key))) r.accept('GRAPH');
  let brackets = 0;
  while (r.accept('(')) brackets++;
  const isCall = isName(r.token) && atCall(r);
  let graph: C.Use['graph'] = readDottedName(r, 'the name of a graph');
  if (isCall) {
    r.expect('(');
    graph = readArguments(r, graph.join('.'));
    r.expect(')', "',' or ')'");
  }
  while (brackets-- > 0) r.expect(')');
  return { kind: 'Use', graph };
}

const STARTS_BODY = /^(?:MATCH|OPTIONAL|CREATE|INSERT|MERGE|CALL|UNWIND|FOR|FOREACH|WITH|LET|LOAD|RETURN|SHOW|FINISH)$/;
