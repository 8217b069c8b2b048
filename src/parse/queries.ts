import type { Clause, Query, WhenBranch } from '../ast/clauses.js';
import { refuseAdministration } from './administration.js';
import { readBraces, readCallClause } from './call-clauses.js';
import { refuseRemovedClause } from './legacy.js';
import { readPattern } from './patterns.js';
import { readFilter, readLet, readPaging, readProjection } from './projections.js';
import type { Reader } from './reader.js';
import { readFor, readLoadCsv, readMatchBody, readUnwind, readUse } from './reading-clauses.js';
import { readShow, readTerminate } from './show.js';
import { readForeach, readMerge, readRemoveItem, readSetItem } from './writing-clauses.js';

function readDelete(r: Reader, mode?: 'DETACH' | 'NODETACH'): Clause {
  if (mode) r.expect('DELETE');
  return { kind: 'Delete', mode, targets: r.expressions() };
}

/** The clause that starts here, if one does. */
function acceptClause(r: Reader): Clause | undefined {
  const { key } = r.token;
  if (key === 'ORDER' || key === 'SKIP' || key === 'OFFSET' || key === 'LIMIT') {
    return { kind: 'Page', ...readPaging(r) };
  }
  const read = CLAUSES.get(key);
  if (!read || key === 'CREATE' || key === 'SHOW') refuseOthers(r);
  if (!read) return undefined;
  r.next();
  return read(r);
}

function refuseOthers(r: Reader): void {
  if (r.token.kind !== 'word') return;
  refuseAdministration(r);
  refuseRemovedClause(r);
  if (r.at('DEFINE')) r.unsupported('DEFINE');
}

/** Each function reads what follows its keyword. */
const CLAUSES = /* @__PURE__ */ new Map<string, (r: Reader) => Clause>([
  ['MATCH', (r) => readMatchBody(r, false)],
  ['OPTIONAL', (r) => (r.expectOneOf(['MATCH', 'CALL']) === 'MATCH' ? readMatchBody : readCallClause)(r, true)],
  ['RETURN', (r) => readProjection(r, 'Return')],
  ['WITH', (r) => readProjection(r, 'With')],
  ['FILTER', (r) => readFilter(r)],
  ['LET', (r) => readLet(r)],
  ['UNWIND', (r) => readUnwind(r)],
  ['FOR', (r) => readFor(r)],
  ['LOAD', (r) => readLoadCsv(r)],
  ['USE', (r) => readUse(r)],
  ['FINISH', () => ({ kind: 'Finish' })],
  ['CREATE', (r) => ({ kind: 'Create', patterns: r.list(readPattern) })],
  ['INSERT', (r) => ({ kind: 'Create', patterns: r.list(readPattern) })],
  ['MERGE', (r) => readMerge(r)],
  ['SET', (r) => ({ kind: 'Set', items: r.list(readSetItem) })],
  ['REMOVE', (r) => ({ kind: 'Remove', items: r.list(readRemoveItem) })],
  ['DELETE', (r) => readDelete(r)],
  ['DETACH', (r) => readDelete(r, 'DETACH')],
  ['NODETACH', (r) => readDelete(r, 'NODETACH')],
  ['FOREACH', (r) => readForeach(r)],
  ['CALL', (r) => readCallClause(r, false)],
  ['SHOW', (r) => readShow(r)],
  ['TERMINATE', (r) => readTerminate(r)],
]);

/** Whether a query starts here, rather than a pattern. */
export function atQuery(r: Reader): boolean {
  return CLAUSES.has(r.token.key) || /^(?:WHEN|\{|ORDER|SKIP|OFFSET|LIMIT|DEFINE)$/.test(r.token.key);
}

export function readClauses(r: Reader): Clause[] {
  const clauses = [acceptClause(r) ?? r.expected('a clause, such as MATCH, CREATE or RETURN')];
  for (let clause; (clause = acceptClause(r));) clauses.push(clause);
  return clauses;
}

/** Parts with NEXT between them. */
export function readQuery(r: Reader): Query {
  const clauses = readPart(r);
  while (r.accept('NEXT')) {
    clauses.push({ kind: 'Next' });
    for (const clause of readPart(r)) clauses.push(clause);
  }
  return { kind: 'Query', clauses };
}

function readPart(r: Reader): Clause[] {
  if (r.at('WHEN')) return [readWhen(r)];
  const first = readSingle(r);
  if (!r.at('UNION')) return first;
  const all = r.peek().key === 'ALL';
  const branches: Query[] = [{ kind: 'Query', clauses: first }];
  while (r.accept('UNION')) {
    if (r.at('ALL') !== all) r.fail('UNION and UNION ALL cannot be mixed. Put one of them in a subquery.', r.peek(-1));
    r.acceptOneOf(['ALL', 'DISTINCT']);
    branches.push({ kind: 'Query', clauses: readSingle(r) });
  }
  return [{ kind: 'Union', all, branches }];
}

function readWhen(r: Reader): Clause {
  const branches: WhenBranch[] = [];
  while (r.accept('WHEN')) {
    const condition = r.expression();
    r.expect('THEN');
    branches.push({ kind: 'WhenBranch', condition, body: { kind: 'Query', clauses: readSingle(r) } });
  }
  return {
    kind: 'When',
    branches,
    otherwise: r.accept('ELSE') ? { kind: 'Query', clauses: readSingle(r) } : undefined,
  };
}

/** Clauses, or a query in braces. The braces only group, so the printer adds them again where they are needed. */
function readSingle(r: Reader): Clause[] {
  if (r.at('{')) return [...readBraces(r).clauses];
  const clauses = readClauses(r);
  const use = clauses[0]!;
  if (!r.at('{') || clauses.length > 1 || use.kind !== 'Use') return clauses;
  // The graph holds for each part inside the braces that names none of its own.
  return readBraces(r).clauses.flatMap((clause, at, all) =>
    (at === 0 || all[at - 1]!.kind === 'Next') && clause.kind !== 'Use' ? [use, clause] : clause,
  );
}
