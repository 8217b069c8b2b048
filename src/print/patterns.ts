import type {
  NodePattern,
  PathSelector,
  Pattern,
  PatternElement,
  Range,
  RelationshipPattern,
} from '../ast/patterns.js';
import { fail } from '../errors.js';
import { printLabels } from './labels.js';
import { printExpression, printInlineWhere } from './nested.js';
import { failKeyword, failKind, keyword, type Printer } from './printer.js';
import { printBound, printFilters } from './elements.js';
import { printSearch } from './path-search.js';

export function printPattern(given: Pattern, out: Printer): string {
  const node = out.overrides ? out.override(given) : given;
  if (typeof node === 'string') return node;
  const { selector, mode } = node;
  const name = node.variable === undefined ? '' : out.variable(node.variable) + ' = ';
  if (!selector && !mode) return name + printElements(node, out);
  const form = selector?.form;
  if (form === 'shortestPath' || form === 'allShortestPaths') {
    out.needs('pathSelectors', `${form} outside MATCH`);
    return `${name}${printMode(node, out)}${form}(${printElements(node, out)})`;
  }
  const head = (selector ? printSelector(selector, out) : '') + printMode(node, out);
  return name + head + (form === 'SHORTEST GROUPS' ? 'GROUPS ' : '') + printElements(node, out);
}

function printElements({ elements }: Pattern, out: Printer): string {
  let text = '';
  for (const element of elements) text += printElement(element, out);
  return text;
}

function printMode({ mode }: Pattern, out: Printer): string {
  // No relationship repeats in a Cypher 5 match, so WALK and TRAIL both say what it does anyway.
  if (!mode || (keyword(mode, ['WALK', 'TRAIL', 'ACYCLIC'], 'path mode') !== 'ACYCLIC' && out.version === 5)) return '';
  out.needs25(`The path mode ${mode}`);
  return mode + ' ';
}

function printSelector({ form, count }: PathSelector, out: Printer): string {
  out.needs(
    'pathSelectors',
    `The path selector ${keyword(form, ['ANY', 'SHORTEST', 'SHORTEST GROUPS', 'ALL SHORTEST'], 'selector')}`,
  );
  if (form === 'ALL SHORTEST') return form + ' ';
  if (!count) return form === 'SHORTEST' ? 'ANY SHORTEST ' : form === 'ANY' ? 'ANY ' : 'SHORTEST ';
  const inlined = out.version === 5 && count.kind === 'Parameter' && count.value !== undefined;
  const text = printExpression(inlined ? { kind: 'Literal', value: count.value } : count, out);
  if (count.kind === 'Parameter' && text[0] === '$') out.needs25('A parameter as the count of a path selector');
  else if (!/^\d+$/.test(text)) fail('INVALID_PATTERN', `The count of ${form} must be a whole number or a parameter.`);
  return `${form === 'ANY' ? form : 'SHORTEST'} ${text} `;
}

export function printElement(given: PatternElement, out: Printer): string {
  const node = out.overrides ? out.override(given) : given;
  if (typeof node === 'string') return node;
  switch (node.kind) {
    case 'NodePattern':
      return printNode(node, out);
    case 'RelationshipPattern':
      return printRelationship(node, out);
    case 'ParenthesizedPath': {
      out.needs('quantifiedPaths', 'A quantified or parenthesized path');
      out.enter();
      const text = `(${printPattern(node.pattern, out)}${printInlineWhere(node.where, out)})`;
      out.depth--;
      return text + printQuantifier(node.quantifier);
    }
    default:
      return failKind(node);
  }
}

function printNode(node: NodePattern, out: Printer): string {
  const text = printIdentity(node, out);
  return '(' + (node.properties || node.where ? printFilters(node, text, out) : text) + ')';
}

function printIdentity({ kind, variable, labels }: NodePattern | RelationshipPattern, out: Printer): string {
  if (variable?.kind === 'Variable') out.entities.push(variable.name);
  const name = variable ? out.reference(variable) : '';
  return labels ? name + printLabels(labels, out, kind === 'RelationshipPattern') : name;
}

function printRelationship(node: RelationshipPattern, out: Printer): string {
  const { direction, hops, search, quantifier } = node;
  let text = printIdentity(node, out);
  if (search) text = printSearch(node, search, text, out);
  else text = printFilters(node, hops ? `${text}*${printHops(hops)}` : text, out);
  if (direction === 'out') text = text ? '-[' + text + ']->' : '-->';
  else if (direction === 'in') text = text ? '<-[' + text + ']-' : '<--';
  else if (direction === 'both') text = text ? '-[' + text + ']-' : '--';
  else failKeyword('direction');
  if (!quantifier) return text;
  out.needs('quantifiedPaths', 'A quantified relationship');
  return text + printQuantifier(quantifier);
}

function printHops({ min, max }: Range): string {
  return min === max ? printBound(min) : `${printBound(min)}..${printBound(max)}`;
}

function printQuantifier(range: Range | undefined): string {
  if (!range) return '';
  const { min, max } = range;
  if (max === undefined && (min === undefined || min === 0 || min === 1)) return min ? '+' : '*';
  return min === max ? `{${printBound(min)}}` : `{${printBound(min)},${printBound(max)}}`;
}
