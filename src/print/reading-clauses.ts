import type { CallProcedure, Hint, LoadCsv, Match, Search, Show, Unwind, Use, YieldItem } from '../ast/clauses.js';
import { printRoutine } from './functions.js';
import { printString } from './literals.js';
import { printExpression, printInlineWhere } from './nested.js';
import { printPattern } from './patterns.js';
import { failKeyword, failKind, keyword, printAll, printName, type Printer } from './printer.js';
import { printPaging, printWhere } from './projections.js';

const SHOW_SUBJECT =
  /^(?:(?:ALL|BUILT IN|USER DEFINED|RANGE|TEXT|POINT|LOOKUP|FULLTEXT|VECTOR|NODE|REL(?:ATIONSHIP)?|PROPERTY|UNIQUE(?:NESS)?|EXIST(?:ENCE)?|KEY|TYPE|DEFAULT|HOME|CURRENT) )*(?:INDEX(?:ES)?|(?:CONSTRAINT|FUNCTION|PROCEDURE|SETTING|TRANSACTION|DATABASE|USER)S?|GRAPH TYPE(?: AS GRAPH)?)(?: EXECUTABLE(?: BY CURRENT USER)?)?$/;

export function printVariable(name: string, out: Printer): string {
  return out.variable(name);
}

export function printMatch(node: Match, out: Printer): string {
  return (node.optional ? 'OPTIONAL MATCH ' : 'MATCH ') + printMatchBody(node, out);
}

/** What follows the keyword, which is all that a short subquery holds. */
export function printMatchBody({ mode, patterns, hints, search, where }: Match, out: Printer): string {
  let text = '';
  // DIFFERENT RELATIONSHIPS is the only mode of Cypher 5.
  if (mode && !(mode === 'DIFFERENT RELATIONSHIPS' && out.version === 5)) {
    out.needs25(keyword(mode, ['DIFFERENT RELATIONSHIPS', 'REPEATABLE ELEMENTS'], 'match mode'));
    text = mode + ' ';
  }
  text += printAll(patterns, printPattern, out);
  if (hints) for (const hint of hints) text += `${out.newline}USING ${printHint(hint, out)}`;
  if (search) text += out.newline + printSearch(search, out);
  return text + printWhere(where, out);
}

function printHint(node: Hint, out: Printer): string {
  switch (node.kind) {
    case 'IndexHint': {
      const index = node.index ? keyword(node.index, ['RANGE', 'TEXT', 'POINT'], 'kind of index') + ' ' : '';
      const target = `${out.variable(node.variable)}:${out.name(node.label)}(${printAll(node.keys, printName, out)})`;
      return `${index}INDEX ${node.seek ? 'SEEK ' : ''}${target}`;
    }
    case 'ScanHint':
      return `SCAN ${out.variable(node.variable)}:${out.name(node.label)}`;
    case 'JoinHint':
      return `JOIN ON ${printAll(node.variables, printVariable, out)}`;
    default:
      return failKind(node);
  }
}

function printSearch({ variable, index, vector, where, limit, score }: Search, out: Printer): string {
  out.needs25('SEARCH');
  const text = `SEARCH ${out.variable(variable)} IN (VECTOR INDEX ${out.variable(index)} FOR ${printExpression(vector, out)}`;
  const scored = score === undefined ? '' : ` SCORE AS ${out.variable(score)}`;
  return `${text}${printInlineWhere(where, out)} LIMIT ${printExpression(limit, out)})${scored}`;
}

export function printUnwind({ list, variable }: Unwind, out: Printer): string {
  return 'UNWIND ' + printExpression(list, out) + out.alias(variable);
}

export function printLoadCsv({ url, variable, headers, fieldTerminator }: LoadCsv, out: Printer): string {
  const text = `LOAD CSV ${headers ? 'WITH HEADERS ' : ''}FROM ${printExpression(url, out)}${out.alias(variable)}`;
  return fieldTerminator === undefined ? text : `${text} FIELDTERMINATOR ${printString(fieldTerminator)}`;
}

export function printUse({ graph }: Use, out: Printer): string {
  out.needs('use', 'USE');
  if ('kind' in graph) return `USE ${printExpression(graph, out)}`;
  const text = printAll(graph, printName, out, '.');
  // Cypher 25 takes no backticks around a part of a dotted name, only around the whole.
  return `USE ${text.includes('`') ? out.name(graph.join('.')) : text}`;
}

function printYieldItem({ field, name }: YieldItem, out: Printer): string {
  return field === name ? out.variable(name) : `${out.variable(field)} AS ${out.variable(name)}`;
}

function printYield({ yields }: CallProcedure | Show, out: Printer): string {
  return yields?.length ? ` YIELD ${yields === '*' ? yields : printAll(yields, printYieldItem, out)}` : '';
}

export function printCallProcedure(node: CallProcedure, out: Printer): string {
  if (node.optional) out.needs('optionalCall', 'OPTIONAL CALL');
  const call = `${node.optional ? 'OPTIONAL ' : ''}CALL ${printRoutine(node.name, out)}`;
  const args = node.args ? `(${printAll(node.args, printExpression, out)})` : '';
  return call + args + printYield(node, out) + printWhere(node.where, out);
}

export function printShow(node: Show, out: Printer): string {
  const { subject, user, args } = node;
  if (typeof subject !== 'string' || !SHOW_SUBJECT.test(subject))
    failKeyword('subject of SHOW', 'Write it as in RANGE INDEXES.');
  if (subject.includes('GRAPH')) out.needs25(`SHOW ${subject}`);
  let text = `${node.terminate ? 'TERMINATE' : 'SHOW'} ${subject}${user === undefined ? '' : ` BY ${out.name(user)}`}`;
  if (args?.length) text += ' ' + printAll(args, printExpression, out);
  return text + printYield(node, out) + printPaging(node, out) + printWhere(node.where, out);
}
