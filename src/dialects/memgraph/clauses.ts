import type { Call, Clause, Projection, ProjectionItem, Query } from '../../ast/clauses.js';
import { kept, literal } from '../../ast/constructors.js';
import type { Expression } from '../../ast/expressions.js';
import { failNesting, MAX_NESTING } from '../../ast/nesting.js';
import { scopeAfter, variablesIn, type Scope } from '../../ast/scope.js';
import { isWrite, readsAfterWrite } from '../../ast/traits.js';
import { aggregates, holds, walkTree, type AstNode } from '../../ast/walk.js';
import type { Printer } from '../../print/dialect.js';
import { lowerPatterns } from './patterns.js';

function withOf(items: readonly ProjectionItem[], star = false): Projection {
  return { kind: 'With', distinct: false, star, items };
}

function addVariables(root: AstNode, names: Set<string>): void {
  walkTree(root, (node) => {
    if (node.kind === 'Variable') names.add(node.name);
    if (node.kind === 'Call' && Array.isArray(node.imports)) for (const name of node.imports) names.add(name);
  });
}

/** A parameter's value as a literal, for the places where Memgraph takes no parameter. */
function inlined(node: Expression): Expression {
  return node.kind === 'Parameter' && node.value !== undefined ? literal(node.value) : node;
}

/** The body of `CALL (a) { … }` for `CALL { WITH a … }`, where a later WITH drops an import unless it names it. */
function importInto(body: Query, imports: readonly string[], out: Printer, depth = 0): Query {
  const [first] = body.clauses;
  if (!imports.length) return body;
  if (depth > MAX_NESTING) failNesting();
  if (first?.kind === 'Union') {
    const branches = first.branches.map((branch) => importInto(branch, imports, out, depth + 1));
    return { ...body, clauses: [{ ...first, branches }, ...body.clauses.slice(1)] };
  }
  const usedLater = new Set<string>();
  const clauses = [...body.clauses].reverse().map((clause) => {
    if (clause.kind === 'With' && !clause.star) {
      const { items, where, orderBy = [] } = clause;
      if (clause.distinct || items.some(aggregates))
        for (const part of [where, ...orderBy]) if (part) addVariables(part, usedLater);
      const carried = imports.filter((name) => usedLater.has(name) && !items.some((item) => item.name === name));
      // With a grouping key, an aggregation over no rows would give no row instead of one.
      if (carried.length && items.every(aggregates))
        out.unsupported('An import used after a WITH that only aggregates');
      clause = { ...clause, items: [...items, ...carried.map(kept)] };
    }
    addVariables(clause, usedLater);
    if (clause.kind === 'Call' && clause.imports === '*') for (const name of imports) usedLater.add(name);
    return clause;
  });
  return { ...body, clauses: [withOf(imports.map(kept)), ...clauses.reverse()] };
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

/** The clauses of one query as Memgraph can read them. Nested queries are translated as they are printed. */
export function lowerClauses(clauses: readonly Clause[], out: Printer): Clause[] {
  const lowered: Clause[] = [];
  // The query around an EXISTS may have brought in names.
  let scope: Scope = { open: !!out.clause && out.clause.kind !== 'Call' && out.clause.kind !== 'Union' };
  let optional = false;
  // Memgraph refuses `WITH *` when nothing is in scope.
  const keepAll = (items: readonly ProjectionItem[] = []): Projection =>
    scope.open || scope.last
      ? withOf(items, true)
      : withOf(items[0] ? items : [{ ...kept('_row'), expression: literal(1n) }]);
  const add = (clause: Clause): void => {
    optional &&= clause.kind !== 'With';
    scope = scopeAfter(scope, clause);
    lowered.push(clause);
  };

  for (const clause of clauses) {
    const previous = lowered.at(-1);
    if (readsAfterWrite(previous, clause) || (optional && clause.kind === 'Match' && !clause.optional)) add(keepAll());
    switch (clause.kind) {
      case 'Match':
        add({ ...clause, ...lowerPatterns(clause.patterns, clause.where, out), hints: undefined });
        optional ||= clause.optional;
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
      case 'CallProcedure':
        if (/^db\.index\./.test(clause.name)) {
          out.unsupported(
            `The procedure ${clause.name}`,
            "Pass { dialect: 'memgraph' } to fulltextSearch or vectorSearch.",
          );
        }
        add({ ...clause, args: clause.args ?? [], where: undefined });
        if (clause.where) add({ ...keepAll(), where: clause.where });
        break;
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
