import type { Clause, Projection } from '../ast/clauses.js';
import { kept } from '../ast/constructors.js';
import type { Expression, FunctionCall } from '../ast/expressions.js';
import { scopeAtEnd, variablesIn } from '../ast/scope.js';
import { isWrite } from '../ast/traits.js';
import { aggregates, holds } from '../ast/walk.js';
import type { Token } from './lexer.js';
import type { Reader } from './reader.js';

const RENAMED = /* @__PURE__ */ new Map([
  ['TOINT', 'toInteger'],
  ['RELS', 'relationships'],
  ['STR', 'toString'],
  ['DISTANCE', 'point.distance'],
]);

/** Neo4j 4 removed these, and 5.21 brought them back as aliases. */
const RESTORED = /* @__PURE__ */ new Map([
  ['UPPER', 'toUpper'],
  ['LOWER', 'toLower'],
]);

/** The modern form of a call that Neo4j no longer takes, or the call itself. `token` starts its name. */
export function upgradeCall(r: Reader, call: FunctionCall, token: Token): Expression {
  const key = call.name.includes('.') ? '' : token.key;
  const only = call.args.length === 1 ? call.args[0] : undefined;
  if ((key === 'SIZE' || key === 'LENGTH') && only?.kind === 'PatternExpression' && !only.pattern.selector) {
    r.legacy(`${token.value}() of a pattern`, 'COUNT { pattern }', token);
    const clauses: Clause[] = [{ kind: 'Match', optional: false, patterns: [only.pattern] }];
    return { kind: 'Subquery', form: 'COUNT', body: { kind: 'Query', clauses }, short: true };
  }
  if ((key === 'EXISTS' || key === 'HAS') && (only?.kind === 'Property' || only?.kind === 'Index')) {
    r.legacy(`${token.value}() of a property`, 'n.key IS NOT NULL', token);
    return { kind: 'IsNull', operand: only, negated: true };
  }
  const name = RENAMED.get(key) ?? (r.options.legacy ? RESTORED.get(key) : undefined);
  if (!name) return call;
  r.legacy(`${token.value}()`, `${name}()`, token);
  return { ...call, name };
}

/** Fails on the old clauses that have no modern form of the same meaning. */
export function refuseRemovedClause(r: Reader): void {
  if (r.at('START') && r.peek(2).key === '=') {
    r.fail('Neo4j removed START, and it has no faithful upgrade. Find the nodes with MATCH and WHERE.');
  }
  if (r.at('CREATE') && r.peek().key === 'UNIQUE' && r.peek(2).key !== '=') {
    r.fail('Neo4j removed CREATE UNIQUE, and it has no faithful upgrade. Use MERGE.');
  }
}

function writes(clause: Clause): boolean {
  return holds(clause, ({ kind }) => isWrite(kind));
}

/** Whether the clause needs all the rows, and so would mean something else in a subquery, which sees one at a time. */
function spansRows(clause: Clause): boolean {
  if (clause.kind !== 'With') return clause.kind === 'Return' || clause.kind === 'Page';
  return !!(clause.distinct || clause.orderBy || clause.skip || clause.limit) || aggregates(clause);
}

function namesAfter(clauses: readonly Clause[]): string[] {
  return [...variablesIn(scopeAtEnd(clauses)).keys()];
}

/** The RETURN that hands a batch's variables, and one row for each of its rows, to the clauses after it. */
function handOver(names: readonly string[], taken: readonly string[]): Projection {
  const items = names.map(kept);
  if (items.length === 0) {
    let name = 'written';
    while (taken.includes(name)) name += '_';
    items.push({ kind: 'ProjectionItem', name, expression: { kind: 'Literal', value: true } });
  }
  return { kind: 'Return', distinct: false, star: false, items };
}

/** Moves the writes of a `USING PERIODIC COMMIT` query into `CALL { … } IN TRANSACTIONS`. */
export function inTransactions(r: Reader, start: Token, clauses: readonly Clause[], rows?: Expression): Clause[] {
  const refuse = (reason: string): never =>
    r.fail(`USING PERIODIC COMMIT has no faithful upgrade ${reason}. Write CALL { … } IN TRANSACTIONS.`, start);
  const firstWrite = clauses.findIndex(writes);
  if (clauses[0]?.kind !== 'LoadCsv' || firstWrite < 0) refuse('without LOAD CSV and a write');
  const from = Math.max(clauses.slice(0, firstWrite).findLastIndex(spansRows), 0) + 1;
  const spanning = clauses.findIndex((clause, at) => at > firstWrite && spansRows(clause));
  const to = spanning < 0 ? clauses.length : spanning;
  const [head, body, tail] = [clauses.slice(0, from), clauses.slice(from, to), clauses.slice(to)];
  if (tail.some(writes)) refuse('when DISTINCT, aggregation or paging stands between its writes');
  const imports = namesAfter(head);
  const imported = new Set(imports);
  const redeclares = (clause: Clause): boolean =>
    clause.kind === 'With' &&
    clause.items.some(
      ({ name, expression }) => imported.has(name) && !(expression.kind === 'Variable' && expression.name === name),
    );
  if (body.some(redeclares)) refuse('when WITH gives the name of the row to another value');
  const after: Clause[] = [];
  if (tail.length > 0) {
    const scope = namesAfter([...head, ...body]);
    const handed = handOver(
      scope.filter((name) => !imported.has(name)),
      imports,
    );
    body.push(handed);
    const leaks = imports.length + handed.items.length > scope.length;
    if (leaks && tail.some((clause) => 'star' in clause && clause.star)) {
      after.push({ ...handOver(scope, []), kind: 'With' });
    }
  }
  const transactions = { kind: 'InTransactions', rows } as const;
  const call: Clause = { kind: 'Call', optional: false, imports, body: { kind: 'Query', clauses: body }, transactions };
  return [...head, call, ...after, ...tail];
}
