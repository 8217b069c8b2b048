import type { Call, Clause, Projection, ProjectionItem, Query } from '../../ast/clauses.js';
import type { RelationshipPattern } from '../../ast/patterns.js';
import { walkTree } from '../../ast/walk.js';
import type { AstNode } from '../../ast/walk.js';
import { isRead, isWrite } from '../../ast/traits.js';
import { printAll, printName } from '../../print/printer.js';
import type { Printer } from '../../print/printer.js';
import { aggregates, holds, inlined, literal } from './nodes.js';
import { lowerPatterns } from './patterns.js';

function itemOf(name: string): ProjectionItem {
  return { kind: 'ProjectionItem', name, expression: { kind: 'Variable', name } };
}

function withOf(items: readonly ProjectionItem[], star = false): Projection {
  return { kind: 'With', distinct: false, star, items };
}

function addVariables(root: AstNode, names: Set<string>): void {
  walkTree(root, (node) => {
    if (node.kind === 'Variable') names.add(node.name);
    if (node.kind === 'Call' && Array.isArray(node.imports)) for (const name of node.imports) names.add(name);
  });
}

/** The names that a clause brings into scope. */
function declaredBy(clause: Clause | undefined): (string | undefined)[] {
  switch (clause?.kind) {
    case 'Match':
    case 'Create':
    case 'Merge':
      return (clause.kind === 'Merge' ? [clause.pattern] : clause.patterns).flatMap(({ variable, elements }) => [
        variable,
        ...elements.flatMap((element) => {
          const { variable, search } = element as RelationshipPattern;
          return [variable?.kind === 'Variable' ? variable.name : undefined, search?.total];
        }),
      ]);
    case 'With':
    case 'Return':
      return clause.items.map(({ name }) => name);
    case 'Unwind':
    case 'LoadCsv':
      return [clause.variable];
    case 'CallProcedure':
      return typeof clause.yields === 'object' ? clause.yields.map(({ name }) => name) : [];
    case 'Call': {
      let last = clause.body.clauses.at(-1);
      while (last?.kind === 'Union') last = last.branches[0]?.clauses.at(-1);
      return last?.kind === 'Return' ? declaredBy(last) : [];
    }
    default:
      return [];
  }
}

/** The body of `CALL (a) { … }` for `CALL { WITH a … }`, where a later WITH drops an import unless it names it. */
function importInto(body: Query, imports: readonly string[], out: Printer): Query {
  const [first] = body.clauses;
  if (!imports.length) return body;
  if (first?.kind === 'Union') {
    out.enter();
    const branches = first.branches.map((branch) => importInto(branch, imports, out));
    out.depth--;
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
      clause = { ...clause, items: [...items, ...carried.map(itemOf)] };
    }
    addVariables(clause, usedLater);
    if (clause.kind === 'Call' && clause.imports === '*') for (const name of imports) usedLater.add(name);
    return clause;
  });
  return { ...body, clauses: [withOf(imports.map(itemOf)), ...clauses.reverse()] };
}

function lowerCall(node: Call, scope: Set<string>, open: boolean, out: Printer): Call {
  let { imports, transactions } = node;
  if (imports === '*') {
    if (open) out.unsupported('CALL (*) after raw text or YIELD *', 'List the variables.');
    imports = [...scope];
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
  const scope = new Set<string>();
  // Raw text, YIELD * or the query around an EXISTS may have brought in names that `scope` lacks.
  let open = !!out.current && out.current.kind !== 'Call' && out.current.kind !== 'Union';
  let optional = false;
  // Memgraph refuses `WITH *` when nothing is in scope.
  const keepAll = (items: readonly ProjectionItem[] = []): Projection =>
    open || scope.size
      ? withOf(items, true)
      : withOf(items[0] ? items : [{ ...itemOf('_row'), expression: literal(1n) }]);
  const add = (clause: Clause): void => {
    if (clause.kind === 'With') {
      optional = false;
      if (!clause.star) scope.clear();
      open &&= clause.star;
    }
    for (const name of declaredBy(clause)) if (name !== undefined) scope.add(name);
    open ||= clause.kind === 'RawClause' || (clause.kind === 'CallProcedure' && clause.yields === '*');
    lowered.push(clause);
  };
  for (const clause of clauses) {
    const previous = lowered.at(-1);
    if (
      (previous && isWrite(previous.kind) && isRead(clause.kind)) ||
      (optional && clause.kind === 'Match' && !clause.optional)
    ) {
      add(keepAll());
    }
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
        add(lowerCall(clause, scope, open, out));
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
        if (!(clause.kind === 'Finish' && previous && isWrite(previous.kind))) add(clause);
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
      indexes.add(`:${out.name(node.label)}(${printAll(node.keys, printName, out)})`);
    }
    if (kind === 'LoadCsv' || kind === 'InTransactions') {
      if (seen.has(kind)) out.unsupported(`A second ${kind === 'LoadCsv' ? 'LOAD CSV' : 'IN TRANSACTIONS'}`);
      seen.add(kind);
    }
  });
  return indexes.size ? `USING INDEX ${[...indexes].join(', ')}${out.newline}` : '';
}
