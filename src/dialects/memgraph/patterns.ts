import { joined, literal } from '../../ast/constructors.js';
import type { Expression } from '../../ast/expressions.js';
import type { PathSearch, Pattern, PatternElement, RelationshipPattern } from '../../ast/patterns.js';
import { holds } from '../../ast/walk.js';
import type { Printer } from '../../print/dialect.js';
import { isLabelList } from '../lowering/expressions.js';

/** `shortestPath` and `allShortestPaths` as a search in the one relationship. */
function toSearch(pattern: Pattern, where: Expression | undefined, out: Printer): Pattern {
  const form = pattern.selector?.form;
  if (form !== 'shortestPath' && form !== 'allShortestPaths') return pattern;
  const [start, relationship, end] = pattern.elements as [PatternElement, RelationshipPattern?, PatternElement?];
  const { hops = { kind: 'Range', max: 1 }, variable } = relationship ?? {};
  const names = [pattern.variable, variable?.kind === 'Variable' && variable.name];
  // Neo4j applies a condition on the path while it searches, and Memgraph would apply it to the path that it found.
  if (!end || hops.min === 0 || holds(where, (node) => node.kind === 'Variable' && names.includes(node.name))) {
    out.unsupported(`${form} from 0 hops or with a condition on its path`, 'Use bfs with a filter.');
  }
  const search: PathSearch =
    form === 'shortestPath'
      ? { kind: 'PathSearch', algorithm: 'BFS' }
      : {
          kind: 'PathSearch',
          algorithm: 'ALLSHORTEST',
          weight: { kind: 'PathLambda', relationship: { kind: 'Local' }, node: { kind: 'Local' }, body: literal(1n) },
        };
  return { ...pattern, selector: undefined, elements: [start, { ...relationship!, hops, search }, end] };
}

/** The patterns of a MATCH or a comprehension, with what Memgraph cannot write inside them moved to the WHERE. */
export function lowerPatterns(
  patterns: readonly Pattern[],
  where: Expression | undefined,
  out: Printer,
): { patterns: Pattern[]; where: Expression | undefined } {
  const conditions: (Expression | undefined)[] = [];
  const lower = (element: PatternElement): PatternElement => {
    if (element.kind === 'ParenthesizedPath') return element;
    const { variable, labels } = element;
    if (holds(labels, (node) => node.kind === 'DynamicLabel' && node.expression.kind !== 'Parameter')) {
      out.unsupported('A dynamic label in MATCH that is not a parameter');
    }
    if (element.kind === 'RelationshipPattern') {
      const { hops, quantifier, search } = element;
      // A condition on each of several relationships has to stay where it is, and is refused there.
      if (quantifier && !element.where) {
        return { ...element, quantifier: undefined, hops: { ...quantifier, min: quantifier.min ?? 0 } };
      }
      if (hops || quantifier || search) return element;
    } else if (variable && labels && !isLabelList(labels)) {
      if (labels.kind !== 'LabelOr' || labels.operands.some(({ kind }) => kind !== 'Label')) {
        conditions.push({ kind: 'HasLabels', operand: variable, labels });
        element = { ...element, labels: undefined };
      }
    }
    conditions.push(element.where);
    return { ...element, where: undefined };
  };
  return {
    patterns: patterns.map((pattern) => toSearch({ ...pattern, elements: pattern.elements.map(lower) }, where, out)),
    where: joined('AND', [...conditions, where]),
  };
}
