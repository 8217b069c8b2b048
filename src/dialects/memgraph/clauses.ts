import type { Call, CallProcedure, Clause, Projection, ProjectionItem, Query } from '../../ast/clauses.js';
import { kept, literal, variable } from '../../ast/constructors.js';
import type { Expression } from '../../ast/expressions.js';
import { scopeAfter, variablesIn, type Scope } from '../../ast/scope.js';
import { isWrite, readsAfterWrite } from '../../ast/traits.js';
import { holds, walkTree } from '../../ast/walk.js';
import type { Printer } from '../../print/dialect.js';
import { importInto, withOf } from '../lowering/imports.js';
import { lowerPatterns } from './patterns.js';
import { RELATIONSHIPS, sortedByColumns, withoutBoundLinks, withTypeTests } from './references.js';

/** A parameter's value as a literal, for the places where Memgraph takes no parameter. */
function inlined(node: Expression): Expression {
  return node.kind === 'Parameter' && node.value !== undefined ? literal(node.value) : node;
}

function lowerCall(node: Call, scope: Scope, out: Printer): Call {
  let { imports, transactions } = node;
  if (imports === '*') {
    if (scope.open) out.unsupported('CALL (*) after raw text or YIELD *', 'List the variables.');
    imports = [...variablesIn(scope).keys()];
  }
  if (transactions) {
    const { concurrent, onError = 'FAIL', status, rows = literal(1000n) } = transactions;
    if (concurrent || onError !== 'FAIL' || status) out.unsupported('CONCURRENT, ON ERROR or REPORT STATUS');
    if (inlined(rows).kind !== 'Literal') out.unsupported('A batch size that is not a value');
    if (holds(node.body, ({ kind }) => kind === 'Delete')) out.unsupported('DELETE inside IN TRANSACTIONS');
    transactions = { ...transactions, onError: undefined, rows: inlined(rows) };
  }
  return { ...node, imports: undefined, body: importInto(node.body, imports ?? [], out), transactions };
}

const WRITE: Clause = { kind: 'Set', items: [] };

/** From 3.11, a text search takes a map where it took a limit. A LIMIT clause serves every version. */
function withLimitClause(clause: CallProcedure): Clause[] | undefined {
  const [index, query, limit] = clause.args ?? [];
  const yields = typeof clause.yields === 'object' ? clause.yields : [];
  const score = yields.find(({ field }) => field === 'score');
  const isCount = limit && (limit.kind === 'Parameter' || limit.kind === 'Literal') && typeof limit.value !== 'object';
  if (!clause.name.startsWith('text_search.search_all') || !score || !isCount) return undefined;
  const orderBy = [{ kind: 'SortItem', expression: variable(score.name), direction: 'DESC' }] as const;
  return [
    { ...clause, args: [index!, query!], where: undefined },
    { ...withOf(yields.map(({ name }) => kept(name))), orderBy, limit },
  ];
}

/** The clauses of one query as Memgraph can read them. Nested queries are translated as they are printed. */
export function lowerClauses(clauses: readonly Clause[], out: Printer): Clause[] {
  const lowered: Clause[] = [];
  // The query around an EXISTS may have brought in names.
  let scope: Scope<boolean> = { open: !!out.clause && out.clause.kind !== 'Call' && out.clause.kind !== 'Union' };
  let optional = false;
  // Memgraph refuses `WITH *` when nothing is in scope.
  const keepAll = (items: readonly ProjectionItem[] = []): Projection =>
    scope.open || scope.latest
      ? withOf(items, true)
      : withOf(items[0] ? items : [{ ...kept('_row'), expression: literal(1n) }]);
  const add = (clause: Clause): void => {
    optional &&= clause.kind !== 'With';
    const before = scope;
    scope = scopeAfter(scope, clause, RELATIONSHIPS);
    lowered.push(withTypeTests(clause, before, scope));
  };

  for (const clause of clauses) {
    const previous = lowered.at(-1);
    // Before 3.10, a subquery that writes counts as a write.
    const written = previous?.kind === 'Call' && holds(previous, ({ kind }) => isWrite(kind)) ? WRITE : previous;
    if (readsAfterWrite(written, clause) || (optional && clause.kind === 'Match' && !clause.optional)) add(keepAll());
    switch (clause.kind) {
      case 'Match': {
        const { patterns, where } = withoutBoundLinks(clause, scope);
        add({ ...clause, ...lowerPatterns(patterns, where, out), hints: undefined });
        optional ||= clause.optional;
        break;
      }
      case 'With':
      case 'Return':
        add(sortedByColumns(clause, out));
        break;
      case 'Merge':
        if (holds(clause.pattern, (node) => node.kind === 'DynamicLabel' && node.expression.kind === 'Property'))
          out.unsupported('A label from a property in MERGE');
        add(clause);
        break;
      case 'Filter':
        add({ ...keepAll(), where: clause.condition });
        break;
      case 'Let':
        add(keepAll(clause.items));
        break;
      case 'Page':
        add({ ...clause, ...keepAll() });
        break;
      case 'Call':
        add(lowerCall(clause, scope, out));
        break;
      case 'CallProcedure': {
        if (/^db\.index\./.test(clause.name)) {
          out.unsupported(
            `The procedure ${clause.name}`,
            "Pass { dialect: 'memgraph' } to fulltextSearch or vectorSearch.",
          );
        }
        const [search, best] = withLimitClause(clause) ?? [{ ...clause, args: clause.args ?? [], where: undefined }];
        if (best && scope.latest) {
          // The limit is for each row.
          const body = { kind: 'Query', clauses: [search!, { ...best, kind: 'Return' } as Clause] } as const;
          add(lowerCall({ kind: 'Call', optional: false, imports: '*', body }, scope, out));
        } else for (const each of best ? [search!, best] : [search!]) add(each);
        if (clause.where) add({ ...keepAll(), where: clause.where });
        break;
      }
      case 'Show':
        if (!/^(?:INDEXES|CONSTRAINTS)$/.test(clause.subject) || clause.yields || clause.where || clauses[1]) {
          out.unsupported('SHOW, other than a bare SHOW INDEXES or SHOW CONSTRAINTS,');
        }
        add(clause);
        break;
      default:
        // A query that ends with a write returns nothing already.
        if (!(clause.kind === 'Finish' && isWrite(previous?.kind))) add(clause);
    }
  }
  return lowered;
}

/** The `USING INDEX` line that Memgraph takes before the first clause, or nothing. It also refuses what may not repeat. */
export function printDirectives(query: Query, out: Printer): string {
  const indexes = new Set<string>();
  const seen = new Set<string>();
  walkTree(query, (node) => {
    const { kind } = node;
    if (kind === 'ScanHint' || kind === 'JoinHint') out.unsupported('USING SCAN or USING JOIN');
    if (kind === 'IndexHint') {
      if (node.index && node.index !== 'RANGE') out.unsupported('A hint for a TEXT or POINT index');
      indexes.add(`:${out.name(node.label)}(${node.keys.map((key) => out.name(key)).join(', ')})`);
    }
    if (kind === 'LoadCsv' || kind === 'InTransactions') {
      if (seen.has(kind)) out.unsupported(`A second ${kind === 'LoadCsv' ? 'LOAD CSV' : 'IN TRANSACTIONS'}`);
      seen.add(kind);
    }
  });
  return indexes.size ? `USING INDEX ${[...indexes].join(', ')}${out.newline}` : '';
}
