import type { Query, Union, When } from '../ast/clauses.js';
import { printBraced, printExpression, printIndented } from './nested.js';
import { printAll, type Printer } from './printer.js';
import { printVariable } from './reading-clauses.js';
import { printImports } from './subqueries.js';

/** Whether the query is more than a list of clauses, and so cannot be a branch as it stands. */
function isComposed({ clauses }: Query): boolean {
  return clauses.some(({ kind }) => kind === 'Union' || kind === 'When' || kind === 'Next');
}

/** The RETURN that passes on the columns of a query, or nothing if it has none. */
function printReturnOf(query: Query, out: Printer): string {
  const last = query.clauses.at(-1);
  if (last?.kind === 'Union' || last?.kind === 'When') {
    const first = last.branches[0]!;
    return printReturnOf(first.kind === 'Query' ? first : first.body, out);
  }
  if (last?.kind !== 'Return' && last?.kind !== 'RawClause') return '';
  const names = last.kind === 'Return' && !last.star && last.items.map((item) => item.name);
  return `${out.newline}RETURN ${names ? printAll(names, printVariable, out) : '*'}`;
}

/** UNION and UNION ALL cannot be mixed, and only Cypher 25 has braces to group them. */
function printAsCall(union: Query, out: Printer): string {
  const { labelScope, scoped } = out;
  if (scoped) out.needs('callScope', 'UNION mixed with UNION ALL inside a subquery');
  if (!labelScope) {
    out.labelScope = union.clauses[0];
    out.labelSyntaxes = 0;
  }

  const text = `CALL ${out.has('callScope') ? printImports(scoped ? '*' : [], union, out) : ''}${printBraced(union, out)}`;

  out.labelScope = labelScope;
  return text + printReturnOf(union, out);
}

function printUnionBranch(branch: Query, all: boolean, out: Printer): string {
  if (!isComposed(branch)) return out.grammar.clauses(branch, out);
  const inner = branch.clauses[0]!;
  let text: string;
  out.enter();
  const mixed = inner.kind === 'Union' && inner.all !== all;
  // CALL could not return a variable from outside, and after NEXT it would aggregate each row alone.
  if (inner.kind !== 'Union' || branch.clauses.length > 1 || (mixed && out.scoped && out.version === 25)) {
    out.needs25('A branch of UNION that holds WHEN, NEXT, or USE before a union');
    text = printBraced(branch, out);
  } else text = mixed ? printAsCall(branch, out) : printUnion(inner, out);
  out.depth--;
  return text;
}

export function printUnion({ all, branches }: Union, out: Printer): string {
  const separator = `${out.newline}UNION${all ? ' ALL' : ''}${out.newline}`;
  return printAll(branches, (branch) => printUnionBranch(branch, all, out), out, separator);
}

function printWhenBody(body: Query, out: Printer): string {
  out.enter();
  const text = isComposed(body) ? ' ' + printBraced(body, out) : printIndented(body, out);
  out.depth--;
  return text;
}

export function printWhen({ branches, otherwise }: When, out: Printer): string {
  out.needs25('WHEN');
  const text = printAll(
    branches,
    ({ condition, body }) => `WHEN ${printExpression(condition, out)} THEN${printWhenBody(body, out)}`,
    out,
    out.newline,
  );
  return otherwise ? `${text}${out.newline}ELSE${printWhenBody(otherwise, out)}` : text;
}
