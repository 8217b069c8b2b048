// `*BFS` and the like, for a dialect with the feature `pathSearch`.
import type { PathLambda, PathSearch, RelationshipPattern } from '../ast/patterns.js';
import { printBound, printFilters } from './elements.js';
import { printExpression } from './nested.js';
import { keyword, type Printer } from './printer.js';

function printLambda(node: PathLambda | undefined, out: Printer): string {
  if (!node) return '';
  return ` (${out.reference(node.relationship)}, ${out.reference(node.node)} | ${printExpression(node.body, out)})`;
}

export function printSearch(node: RelationshipPattern, search: PathSearch, text: string, out: Printer): string {
  const algorithm = keyword(search.algorithm, ['BFS', 'WSHORTEST', 'ALLSHORTEST'], 'path search');
  out.needs('pathSearch', `The path search *${algorithm}`, false);
  const { min, max } = node.hops ?? {};
  if (algorithm !== 'BFS' && min !== undefined && min !== 1) out.unsupported(`A lower bound on *${algorithm}`);
  if (node.properties && search.weight && search.filter && search.total === undefined) {
    out.unsupported('A weighted search with properties and a filter but no total', 'Give it a total.');
  }
  const bounds =
    algorithm !== 'BFS' ? printBound(max) : (min ?? max) === undefined ? '' : `${printBound(min)}..${printBound(max)}`;
  text = printFilters(node, `${text}${text && ' '}*${algorithm}${bounds && ' '}${bounds}`, out);
  text += printLambda(search.weight, out) + (search.total === undefined ? '' : ' ' + out.variable(search.total));
  return text + printLambda(search.filter, out);
}
