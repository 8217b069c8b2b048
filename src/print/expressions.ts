import type * as E from '../ast/expressions.js';
import {
  ATOM_PRECEDENCE,
  bracket,
  NORMAL_FORMS,
  NUMBER_PRECEDENCE,
  SIGN_PRECEDENCE,
  VECTOR_METRICS,
  VECTOR_TYPES,
} from '../ast/operators.js';
import { printFunction } from './functions.js';
import { escapeString, printValue } from './literals.js';
import { printInlineWhere, printOptional } from './nested.js';
import { printBinary, printHasLabels, printPredicate, printUnary } from './operators.js';
import { printPattern } from './patterns.js';
import { failKind, keyword, printAll, type Printer } from './printer.js';
import { printRaw } from './raw.js';
import { printSubquery } from './subqueries.js';

type Leaf = E.Reference | E.Parameter | E.Literal | E.CountAll | E.CaseSubject | E.KeywordArgument;

/** `outer` is how tightly the expression must bind to go without brackets. */
export function printExpression(given: E.Expression, out: Printer, outer = 0): string {
  const node = out.overrides ? out.override(given, outer) : given;
  if (typeof node === 'string') return node;
  const { kind } = node;
  switch (kind) {
    case 'Variable':
      return out.variable(node.name);
    case 'Parameter':
      return bracketNumber(out.parameter(node), outer);
    case 'Literal':
      return bracketNumber(printValue(node.value, out), outer);
    case 'Local':
      return out.reference(node);
    case 'CountAll':
      return 'count(*)';
    case 'CaseSubject':
      return '';
    case 'Keyword':
      return keyword(node.word, [...NORMAL_FORMS, ...VECTOR_TYPES, ...VECTOR_METRICS], 'keyword');
  }
  // A variable's property is the commonest operand, and no deeper than the variable.
  if (kind === 'Property' && node.subject.kind === 'Variable') {
    return out.variable(node.subject.name) + out.spell(node.key).property;
  }
  out.enter();
  // A subquery keeps clear of the large frame of `printComposite`, so that 500 levels of them fit on the stack.
  const text = kind === 'Subquery' ? printSubquery(node, out) : printComposite(node, out, outer);
  out.depth--;
  return text;
}

function bracketNumber(text: string, outer: number): string {
  if (outer <= SIGN_PRECEDENCE) return text;
  return bracket(text, text[0] === '-' ? SIGN_PRECEDENCE : /^\d/.test(text) ? NUMBER_PRECEDENCE : outer, outer);
}

function printComposite(node: Exclude<E.Expression, Leaf | E.SubqueryExpression>, out: Printer, outer: number): string {
  switch (node.kind) {
    case 'Binary':
      return printBinary(node, out, outer);
    case 'FunctionCall':
      return printFunction(node, out);
    case 'Map':
      return '{' + printAll(node.entries, printEntry, out) + '}';
    case 'Property':
      return printExpression(node.subject, out, ATOM_PRECEDENCE) + out.spell(node.key).property;
    case 'List':
      return printList(node, out);
    case 'Index':
    case 'Slice': {
      const subject = printExpression(node.subject, out, ATOM_PRECEDENCE);
      const inside =
        node.kind === 'Index'
          ? printExpression(node.index, out)
          : `${printOptional('', node.from, out)}..${printOptional('', node.to, out)}`;
      return `${subject}[${inside}]`;
    }
    case 'Unary':
      return printUnary(node, out, outer);
    case 'IsNull':
    case 'IsTyped':
    case 'IsNormalized':
      return printPredicate(node, out, outer);
    case 'HasLabels':
      return printHasLabels(node, out, outer);
    case 'Case':
      return printCase(node, out);
    case 'Trim': {
      const side = keyword(node.side, ['BOTH', 'LEADING', 'TRAILING'], 'side of trim');
      return `trim(${side}${printOptional(' ', node.characters, out)} FROM ${printExpression(node.source, out)})`;
    }
    case 'PropertyExists':
      out.needs25('property_exists()');
      return `property_exists(${printExpression(node.subject, out)}, ${out.name(node.key)})`;
    case 'ListPredicate': {
      const quantifier = keyword(node.quantifier, ['all', 'any', 'none', 'single'], 'quantifier');
      return `${quantifier}(${printIteration(node, out)}${printInlineWhere(node.where, out)})`;
    }
    case 'ListComprehension':
    case 'PatternComprehension':
    case 'Reduce': {
      out.comprehensions++;
      const text = node.kind === 'Reduce' ? printReduce(node, out) : printComprehension(node, out);
      out.comprehensions--;
      return text;
    }
    case 'MapProjection':
      return `${out.reference(node.subject)} {${printAll(node.items, printProjected, out)}}`;
    case 'PatternExpression':
      return printPattern(node.pattern, out);
    case 'Interpolation':
      return printInterpolation(node, out);
    case 'Raw':
      return bracket(printRaw(node, out), 0, outer);
    default:
      return failKind(node);
  }
}

function printEntry({ key, value }: E.MapEntry, out: Printer): string {
  return out.spell(key).entry + printExpression(value, out);
}

function printProjected(item: E.MapProjection['items'][number], out: Printer): string {
  if (item.kind === 'PropertySelector') return item.key === undefined ? '.*' : out.spell(item.key).property;
  return item.kind === 'MapEntry' ? printEntry(item, out) : out.variable(item.name);
}

function printList({ items }: E.ListExpression, out: Printer): string {
  const text = printAll(items, printExpression, out);
  // `[x IN list]` is a comprehension, and so is `[true IN list]`.
  const ambiguous = items.length === 1 && items[0]!.kind === 'Binary' && /^(?:[^\s\d$'(.[`]+|`.*`) IN /s.test(text);
  return ambiguous ? `[(${text})]` : `[${text}]`;
}

function printCase({ subject, branches, otherwise }: E.Case, out: Printer): string {
  out.cases++;
  const text = `CASE${printOptional(' ', subject, out)}${printAll(branches, printCaseBranch, out, '')}${printOptional(' ELSE ', otherwise, out)} END`;
  out.cases--;
  return text;
}

function printCaseBranch({ when, result }: E.CaseBranch, out: Printer): string {
  const tests = printAll(when, (test) => printExpression(test, out).trimStart(), out);
  return ` WHEN ${tests} THEN ${printExpression(result, out)}`;
}

function printIteration(node: E.ListComprehension | E.ListPredicate | E.Reduce, out: Printer): string {
  return `${out.reference(node.variable)} IN ${printExpression(node.list, out)}`;
}

function printComprehension(node: E.ListComprehension | E.PatternComprehension, out: Printer): string {
  const source = node.kind === 'ListComprehension' ? printIteration(node, out) : printPattern(node.pattern, out);
  return `[${source}${printInlineWhere(node.where, out)}${printOptional(' | ', node.map, out)}]`;
}

function printReduce(node: E.Reduce, out: Printer): string {
  if (node.predicate) out.needs25('allReduce()');
  const start = `${out.reference(node.accumulator)} = ${printExpression(node.initial, out)}`;
  const step = `${printIteration(node, out)} | ${printExpression(node.step, out)}`;
  return `${node.predicate ? 'allReduce' : 'reduce'}(${start}, ${step}${printOptional(', ', node.predicate, out)})`;
}

function printInterpolation({ texts, values }: E.Interpolation, out: Printer): string {
  out.needs25('String interpolation');
  const parts = texts.map(
    (text, i) =>
      escapeString(text).replace(/["{}]/g, '\\$&') + (values[i] ? `{${printExpression(values[i], out)}}` : ''),
  );
  return `s"${parts.join('')}"`;
}
