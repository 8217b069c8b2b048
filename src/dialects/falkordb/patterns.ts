import { chainOf } from '../../ast/chain.js';
import { binary, caseOf, invoke, joined, literal, property, variable } from '../../ast/constructors.js';
import type { Expression, Variable } from '../../ast/expressions.js';
import type { NodePattern, Pattern, PatternElement, RelationshipPattern } from '../../ast/patterns.js';
import { holds, transformTree } from '../../ast/walk.js';
import { constantOf, isEmptyRange, isLabelList } from '../lowering/expressions.js';
import { unless, unsupported } from './refusal.js';

export type Fresh = (base: string) => Variable;

export function termsOf(condition: Expression | undefined): readonly Expression[] {
  return condition?.kind === 'Binary' && condition.operator === 'AND'
    ? chainOf(condition).operands
    : condition
      ? [condition]
      : [];
}

/** The same value, where the planner does not see a property. */
export const unindexed = (value: Expression): Expression => invoke('coalesce', value);

/**
 * An index trims strings, has no empty one, orders them without their case, and takes `true` for 1. The planner then drops
 * the condition. So what an index finds is tested again, and it is not asked what it would answer short.
 */
function withSoundIndexes(node: Expression): Expression {
  if (node.kind !== 'Binary') return node;
  const { left, operator, right } = node;
  if (operator === 'AND' || operator === 'OR') return joined(operator, chainOf(node).operands.map(withSoundIndexes))!;
  if (!/^(?:[<>]=?|=|IN)$/.test(operator) || (left.kind !== 'Property' && right.kind !== 'Property')) return node;
  // No index has it, and it is rewritten later.
  if (left.kind === 'Property' && left.key === 'epochMillis') return node;
  const [a, b] = [left, right].map((side) => (side.kind === 'Property' ? unindexed(side) : side)) as [
    Expression,
    Expression,
  ];
  const exact = binary(a, operator, b);
  const value = constantOf(left.kind === 'Property' ? right : left);
  const isNumber = (each: unknown): boolean =>
    typeof each === 'number' || (typeof each === 'bigint' && each < 2n ** 53n && each > -(2n ** 53n));
  if (operator[0] === '<' || operator[0] === '>') {
    return isNumber(value) ? binary(node, 'AND', exact) : exact;
  }
  return [value].flat().some((each) => typeof each === 'string' && (!each || each !== each.trim()))
    ? exact
    : binary(node, 'AND', exact);
}

/** A cursor on a FLOAT holds the 15 digits that FalkorDB sent. If the stored value has more, rows would repeat or be lost. */
function roundedCursors(condition: Expression | undefined): Expression[] {
  const alternatives = termsOf(condition).flatMap((term) =>
    term.kind === 'Binary' && term.operator === 'OR' ? chainOf(term).operands : [],
  );
  return alternatives.flatMap(termsOf).flatMap((term) => {
    if (term.kind !== 'Binary' || term.operator !== '=' || term.left.kind !== 'Property') return [];
    const value = constantOf(term.right);
    const isCursor = alternatives.some(
      (other) => other.kind === 'Binary' && /^[<>]$/.test(other.operator) && other.right === term.right,
    );
    if (typeof value !== 'number' || !isCursor || !Number.isFinite(value)) return [];
    const gap = invoke(
      'abs',
      binary(caseOf([[binary(invoke('typeOf', term.left), '=', literal('Float')), term.left]]), '-', term.right),
    );
    const isNear = binary(
      binary(gap, '>', literal(0n)),
      'AND',
      binary(gap, '<=', { kind: 'Parameter', value: Math.abs(value) * 1e-14 }),
    );
    return unless(isNear, 'rounded cursor');
  });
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
  /** For each relationship or path, the relationships that it uses, and their types if those are known. */
  const used: { all: Expression; isOne: boolean; types: (string | undefined)[] }[] = [];
  const typeOf = ({ labels }: RelationshipPattern): string | undefined =>
    labels?.kind === 'Label' ? labels.name : undefined;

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
      for (const link of links) used.push({ all: link.variable!, isOne: true, types: [typeOf(link)] });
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
    used.push({ all, isOne: false, types: links.map(typeOf) });
    for (const [at, link] of pattern.elements.filter((element) => element.kind === 'RelationshipPattern').entries()) {
      if (!links[at]!.hops || link.variable?.kind !== 'Variable') continue;
      if (long.length > 1) unsupported('A variable for one of several variable-length relationships in a path');
      const to = binary(invoke('size', all), '-', literal(BigInt(links.length - at - 1)));
      lists.set(link.variable.name, { kind: 'Slice', subject: all, from: literal(BigInt(at)), to });
    }
    return { ...pattern, variable: path, elements };
  });

  // It lets a pattern use a relationship twice.
  const types = used.flatMap((each) => each.types);
  if (types.length > 1 && (types.includes(undefined) || new Set(types).size < types.length)) {
    const [ones, paths] = [true, false].map((isOne) => used.filter((each) => each.isOne === isOne)) as [
      typeof used,
      typeof used,
    ];
    for (const [at, one] of ones.entries()) {
      const rivals = ones
        .slice(0, at)
        .filter(({ types: [type] }) => type === undefined || (one.types[0] ?? type) === type);
      for (const other of rivals) conditions.push(binary(one.all, '<>', other.all));
    }
    const all = paths.reduce<Expression>((list, path) => binary(list, '+', path.all), {
      kind: 'List',
      items: ones.map((each) => each.all),
    });
    if (paths.length) conditions.push(binary(invoke('size', invoke('list.dedup', all)), '=', invoke('size', all)));
  }
  const condition = joined('AND', [...roundedCursors(where), ...conditions, where]);
  return { patterns, where: condition && withSoundIndexes(withLists(condition, lists)), lists };
}

function withLists(expression: Expression, lists: Lowered['lists']): Expression {
  return lists.size
    ? (transformTree(expression, (node) => (node.kind === 'Variable' ? lists.get(node.name) : undefined)) as Expression)
    : expression;
}
