import type { Call, InTransactions, Query } from '../ast/clauses.js';
import type { SubqueryExpression } from '../ast/expressions.js';
import { printBraced, printExpression } from './nested.js';
import { keyword, printAll, type Printer } from './printer.js';
import { printMatchBody, printVariable } from './reading-clauses.js';

export function printSubquery({ form, body, short }: SubqueryExpression, out: Printer): string {
  keyword(form, ['EXISTS', 'COUNT', 'COLLECT'], 'form of subquery');
  const match = short && body.clauses.length === 1 ? body.clauses[0] : undefined;
  if (match?.kind !== 'Match' || match.optional || match.hints?.length || match.search) {
    return form + ' ' + printBraced(body, out, false);
  }
  const { newline } = out;
  out.newline = ' ';
  const text = form + ' { ' + printMatchBody(match, out) + ' }';
  out.newline = newline;
  return text;
}

/** Cypher 5.26 lets `*` inside EXISTS, COUNT or COLLECT miss the outer variables, and gives wrong rows, so they are listed. */
export function printImports(imports: '*' | readonly string[], body: Query, out: Printer): string {
  out.needs('callScope', 'CALL (…) { … }');
  const names = imports === '*' ? out.imports?.get(body) : imports;
  return '(' + (names ? printAll(names, printVariable, out) : '*') + ') ';
}

export function printCall({ optional, imports, body, transactions }: Call, out: Printer): string {
  if (optional) out.needs('optionalCall', 'OPTIONAL CALL');
  // These become `WITH *` in Cypher 5, which would import everything into the older form of CALL.
  if (!imports && out.has('callScope') && /^(?:Filter|Let)$/.test(body.clauses[0]?.kind ?? '')) imports = [];
  let text = optional ? 'OPTIONAL CALL ' : 'CALL ';
  if (imports) text += printImports(imports, body, out);
  out.enter();
  text += printBraced(body, out);
  out.depth--;
  return transactions ? text + printTransactions(transactions, out) : text;
}

function printTransactions(node: InTransactions, out: Printer): string {
  const { concurrent, rows, disjointBy, retry, onError, status } = node;
  let text = ' IN ';
  if (concurrent) text += concurrent === true ? 'CONCURRENT ' : `${printExpression(concurrent, out)} CONCURRENT `;
  text += rows ? `TRANSACTIONS OF ${printExpression(rows, out)} ROWS` : 'TRANSACTIONS';
  if (disjointBy) {
    out.needs25('DISJOINT BY');
    text += ` DISJOINT BY ${
      typeof disjointBy === 'string'
        ? keyword(disjointBy, ['AUTO', 'NONE'], 'DISJOINT BY')
        : `(${printAll(disjointBy, printExpression, out)})`
    }`;
  }
  if (retry) {
    out.needs25('ON ERROR RETRY');
    text += ` ON ERROR RETRY${retry === true ? '' : ` FOR ${printExpression(retry, out)} SECONDS`}`;
  }
  if (onError) text += ` ${retry ? 'THEN' : 'ON ERROR'} ${keyword(onError, ['CONTINUE', 'BREAK', 'FAIL'], 'ON ERROR')}`;
  return status === undefined ? text : `${text} REPORT STATUS AS ${out.variable(status)}`;
}
