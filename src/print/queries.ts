import type { Clause, Query } from '../ast/clauses.js';
import { readsAfterWrite } from '../ast/traits.js';
import { printUnion, printWhen } from './composed-queries.js';
import { printBraced, printExpression } from './nested.js';
import { printPattern } from './patterns.js';
import { failKind, printAll, type Printer } from './printer.js';
import { printFilter, printLet, printPaging, printProjection } from './projections.js';
import { printRaw } from './raw.js';
import { printCallProcedure, printLoadCsv, printMatch, printShow, printUnwind, printUse } from './reading-clauses.js';
import { printCall } from './subqueries.js';
import { printDelete, printForeach, printMerge, printMergeAction, printRemove, printSet } from './writing-clauses.js';

export function printClause(given: Clause, out: Printer): string {
  const node = out.overrides ? out.override(given) : given;
  if (typeof node === 'string') return node;
  switch (node.kind) {
    case 'Match':
      return printMatch(node, out);
    case 'Return':
    case 'With':
      return printProjection(node, out);
    case 'Unwind':
      return printUnwind(node, out);
    case 'Merge':
      return printMerge(node, out);
    case 'Create':
      return 'CREATE ' + printAll(node.patterns, printPattern, out);
    case 'Set':
      return printSet(node.items, out);
    case 'Foreach':
      return printForeach(node, out);
    case 'Call':
      return printCall(node, out);
    case 'Delete':
      return printDelete(node, out);
    case 'Remove':
      return printRemove(node, out);
    case 'MergeAction':
      return printMergeAction(node, out);
    case 'Page':
      return printPaging(node, out).trimStart();
    case 'Where':
      return 'WHERE ' + printExpression(node.condition, out);
    case 'Filter':
      return printFilter(node.condition, out);
    case 'Let':
      return printLet(node, out);
    case 'LoadCsv':
      return printLoadCsv(node, out);
    case 'Use':
      return printUse(node, out);
    case 'CallProcedure':
      return printCallProcedure(node, out);
    case 'Show':
      return printShow(node, out);
    case 'Union':
      return printUnion(node, out);
    case 'When':
      return printWhen(node, out);
    case 'Finish':
      out.needs('finish', 'FINISH');
      return 'FINISH';
    case 'Next':
      out.needs25('NEXT');
      out.scoped = true;
      return 'NEXT';
    case 'RawClause':
      return printRaw(node.raw, out);
    default:
      return failKind(node);
  }
}

/** Cypher 5 takes only USE before SHOW and only RETURN after it, but lets SHOW TRANSACTIONS follow itself. */
function checkAroundShow(previous: Clause, clause: Clause, out: Printer): void {
  const transactions = [previous, clause].every(
    (node) => node.kind === 'Show' && node.subject.startsWith('TRANSACTION'),
  );
  if (!transactions && previous.kind !== 'Use' && clause.kind !== 'Return') out.needs25('SHOW among other clauses');
}

/** What goes between two clauses, and then the second. */
function printFollowing(previous: Clause, clause: Clause, out: Printer): string {
  const before = previous.kind;
  const { kind } = clause;
  if (before === 'Use' && (kind === 'Union' || kind === 'When')) {
    out.needs25('USE before a whole union');
    return ' ' + printBraced({ kind: 'Query', clauses: [clause] }, out);
  }
  if (kind === 'Show' || before === 'Show') checkAroundShow(previous, clause, out);
  // Cypher 5 cannot read straight after a write.
  const bridged = readsAfterWrite(previous, clause) && !(out.pinned && out.version === 25);
  return (bridged ? out.newline + 'WITH *' + out.newline : out.newline) + printClause(clause, out);
}

export function printClauses(given: Query, out: Printer): string {
  const query = out.overrides ? out.override(given) : given;
  if (typeof query === 'string') return query;
  const { clauses } = query;
  const { clause: current, labelScope, aliased } = out;
  let text = '';
  for (let i = 0; i < clauses.length; i++) {
    const clause = (out.clause = clauses[i]!);
    out.aliased = aliased || i < clauses.length - 1;
    if (!labelScope) {
      // The branches of a union stand alone, unless NEXT makes a subquery of it.
      out.labelScope = clause.kind === 'Union' && clauses.length === 1 ? undefined : clause;
      out.labelSyntaxes = 0;
    }
    text += i ? printFollowing(clauses[i - 1]!, clause, out) : printClause(clause, out);
  }
  out.clause = current;
  out.labelScope = labelScope;
  return text;
}
