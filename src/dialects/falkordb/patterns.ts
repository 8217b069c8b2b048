import { binary, invoke, joined, literal, property, variable } from '../../ast/constructors.js';
import type { Expression, Variable } from '../../ast/expressions.js';
import type { NodePattern, Pattern, PatternElement, RelationshipPattern } from '../../ast/patterns.js';
import { holds, transformTree } from '../../ast/walk.js';
import { isEmptyRange, isLabelList } from '../lowering/expressions.js';
import { unsupported } from './refusal.js';
import { roundedCursors, withSoundIndexes } from './conditions.js';

export type Fresh = (base: string) => Variable;

/** The relationships that one step or one path uses, with their types where those are known. */
interface Use {
  readonly relationships: Expression;
  readonly isOne: boolean;
  readonly types: readonly (string | undefined)[];
}

function typeOf({ labels }: RelationshipPattern): string | undefined {
  return labels?.kind === 'Label' ? labels.name : undefined;
}

/** FalkorDB lets a pattern use a relationship twice. These conditions do not. */
function noneTwice(uses: readonly Use[]): Expression[] {
  const types = uses.flatMap((use) => use.types);
  const mayRepeat = types.length > 1 && (types.includes(undefined) || new Set(types).size < types.length);
  if (!mayRepeat) return [];
  const steps = uses.filter(({ isOne }) => isOne);
  const paths = uses.filter(({ isOne }) => !isOne);
  const mayBeSame = ({ types: [a] }: Use, { types: [b] }: Use): boolean =>
    a === undefined || b === undefined || a === b;
  const conditions = steps.flatMap((step, at) => {
    const rivals = steps.slice(0, at).filter((other) => mayBeSame(step, other));
    return rivals.map((other) => binary(step.relationships, '<>', other.relationships));
  });
  if (paths.length === 0) return conditions;
  let all: Expression = { kind: 'List', items: steps.map((step) => step.relationships) };
  for (const path of paths) all = binary(all, '+', path.relationships);
  return [...conditions, binary(invoke('size', invoke('list.dedup', all)), '=', invoke('size', all))];
}

export interface Lowered {
  readonly patterns: Pattern[];
  readonly where: Expression | undefined;
  /** What the variables of variable-length relationships stand for. */
  readonly lists: ReadonlyMap<string, Expression>;
}

/** The patterns of a MATCH or a comprehension, with the conditions that make FalkorDB find what Neo4j does. */
export function lowerPatterns(
  given: readonly Pattern[],
  where: Expression | undefined,
  fresh: Fresh,
  isBound: (name: string) => boolean,
  created: ReadonlySet<string>,
): Lowered {
  const conditions: (Expression | undefined)[] = [];
  const lists = new Map<string, Expression>();
  const uses: Use[] = [];

  const lowerLink = (element: RelationshipPattern): RelationshipPattern => {
    const { quantifier, variable: own } = element;
    if (quantifier && element.where) unsupported('A condition inside a quantified relationship');
    const hops = quantifier ? { ...quantifier, min: quantifier.min ?? 0 } : element.hops;
    const isOld = own?.kind === 'Variable' && isBound(own.name);
    if (hops && isOld) unsupported('A list of relationships in a pattern');
    if (isEmptyRange(hops)) conditions.push(literal(false));
    if (hops)
      return {
        ...element,
        variable: undefined,
        hops: isEmptyRange(hops) ? { kind: 'Range', min: 1, max: 2 } : hops,
        quantifier: undefined,
      };
    const variable = isOld || !own ? fresh('r') : own;
    // It ignores that a relationship is bound already, and counts those that nothing reads once for each pair of nodes.
    conditions.push(isOld ? binary(variable, '=', own) : binary(invoke('id', variable), '>=', literal(0n)));
    // It gives null for a relationship whose type the graph did not have when the statement began.
    const { labels } = element;
    if (!labels || !holds(labels, (node) => node.kind === 'Label' && created.has(node.name)))
      return { ...element, variable };
    const types = labels.kind === 'LabelOr' ? labels.operands : [labels];
    const names = types.map((each) => (each.kind === 'Label' ? each.name : unsupported('This type expression')));
    conditions.push(binary(invoke('type', variable), 'IN', literal(names)));
    return { ...element, variable, labels: undefined };
  };

  const lowerNode = (element: NodePattern): NodePattern => {
    const isPlain = !element.labels || isLabelList(element.labels);
    const variable = element.variable ?? (isPlain && !element.properties ? undefined : fresh('n'));
    if (!isPlain) conditions.push({ kind: 'HasLabels', operand: variable!, labels: element.labels! });
    return { ...element, variable, labels: isPlain ? element.labels : undefined };
  };

  const lower = (given: PatternElement): PatternElement => {
    if (given.kind === 'ParenthesizedPath') return unsupported('A quantified or bracketed path');
    const element = given.kind === 'NodePattern' ? lowerNode(given) : lowerLink(given);
    const { properties, variable } = element;
    conditions.push(element.where);
    if (properties?.kind !== 'Map' || ('hops' in element && element.hops)) return { ...element, where: undefined };
    for (const { key, value } of properties.entries) conditions.push(binary(property(variable!, key), '=', value));
    return { ...element, properties: undefined, where: undefined };
  };

  const patterns = given.map((pattern): Pattern => {
    if (pattern.selector) unsupported('A shortest path or a path selector in a pattern');
    const elements = pattern.elements.map(lower);
    const links = elements.filter((element) => element.kind === 'RelationshipPattern');
    const long = links.filter(({ hops }) => hops);
    if (!long.length) {
      for (const link of links) uses.push({ relationships: link.variable!, isOne: true, types: [typeOf(link)] });
      return { ...pattern, elements };
    }
    // Where the length is fixed, it may forget the labels of the far end.
    for (const [at, element] of elements.entries()) {
      if (element.kind !== 'NodePattern' || !element.labels) continue;
      const operand = element.variable ?? fresh('n');
      elements[at] = { ...element, variable: operand };
      conditions.push({ kind: 'HasLabels', operand, labels: element.labels });
    }
    // The variable of a variable-length relationship would be a path, in the order in which it was searched.
    const path = pattern.variable ?? fresh('path').name;
    const all = invoke('relationships', variable(path));
    uses.push({ relationships: all, isOne: false, types: links.map(typeOf) });
    for (const [at, link] of pattern.elements.filter((element) => element.kind === 'RelationshipPattern').entries()) {
      if (!links[at]!.hops || link.variable?.kind !== 'Variable') continue;
      if (long.length > 1) unsupported('A variable for one of several variable-length relationships in a path');
      const to = binary(invoke('size', all), '-', literal(BigInt(links.length - at - 1)));
      lists.set(link.variable.name, { kind: 'Slice', subject: all, from: literal(BigInt(at)), to });
    }
    return { ...pattern, variable: path, elements };
  });

  const condition = joined('AND', [...roundedCursors(where), ...conditions, ...noneTwice(uses), where]);
  return { patterns, where: condition && withSoundIndexes(withLists(condition, lists)), lists };
}

function withLists(expression: Expression, lists: Lowered['lists']): Expression {
  return lists.size
    ? (transformTree(expression, (node) => (node.kind === 'Variable' ? lists.get(node.name) : undefined)) as Expression)
    : expression;
}
