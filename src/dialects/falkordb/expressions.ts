import type { SortItem } from '../../ast/clauses.js';
import { binary, caseOf, invoke, isNull, joined, literal, parameter } from '../../ast/constructors.js';
import type {
  Binary,
  Expression,
  FunctionCall,
  HasLabels,
  ListExpression,
  MapExpression,
} from '../../ast/expressions.js';
import { isTemporalFunction } from '../../ast/functions.js';
import type { LabelExpression } from '../../ast/patterns.js';
import { aggregates, type AstNode, transformTree, type NodeOf } from '../../ast/walk.js';
import { fail } from '../../errors.js';
import { driverKind } from '../../values/driver-values.js';
import { constantOf, isLabelList, plainCase, testLabels } from '../lowering/expressions.js';
import { isCallOf, isKind } from '../../ast/guards.js';
import { originalOf } from '../lowering/known-types.js';
import { isSmall, withAggregates, type Body } from '../lowering/templates.js';
import { REFUSER, unsupported } from './refusal.js';
import { lowerEpochTest, lowerShift, lowerTemporal } from './temporals.js';
import { isMap } from './values.js';
import { isOrdering } from '../../ast/operators.js';

/** What holds for a whole statement. */
export interface Facts {
  readonly now: Expression;
  /** The names that patterns give to relationships. */
  readonly relationships: ReadonlySet<string>;
  /** Those that they give to nodes too. */
  readonly entities: ReadonlySet<string>;
  /** The calls of `duration` that stand beside `+` or `-`, by their argument. */
  readonly shifts: ReadonlySet<unknown>;
}

const NULL = /* @__PURE__ */ literal(null);
const TRIMS = { LEADING: 'lTrim', TRAILING: 'rTrim', BOTH: 'trim' };
const RENAMED: Readonly<Record<string, string>> = {
  lower: 'toLower',
  upper: 'toUpper',
  char_length: 'size',
  character_length: 'size',
  'point.distance': 'distance',
};

/** `value`, or null where any of `given` is. */
export function unlessNull(given: readonly Expression[], value: Expression): Expression {
  return caseOf(
    [
      [
        joined(
          'OR',
          given.map((each) => isNull(each)),
        )!,
        NULL,
      ],
    ],
    value,
  );
}

const isType = (value: Expression, type: string): Expression => binary(invoke('typeOf', value), '=', literal(type));
const matches = (text: Expression, pattern: Expression): Expression =>
  binary(invoke('size', invoke('string.matchRegEx', text, pattern)), '>', literal(0n));

/** Its own text for a FLOAT has six decimals. */
function textOf(call: Expression, value: Expression): Expression {
  const digits = invoke('toJSON', caseOf([[isType(value, 'Float'), value]], literal(0n)));
  const point = caseOf([[matches(digits, literal('^-?\\d+$')), literal('.0')]], literal(''));
  return caseOf([[isType(value, 'Float'), binary(digits, '+', point)]], call);
}

/** It reads text into 32 bits, so a decimal is put together from whole numbers. */
export function floatOf(call: Expression, value: Expression): Expression {
  const text = caseOf([[isType(value, 'String'), value]], literal(''));
  const isDecimal = binary(
    matches(text, literal('^-?\\d*\\.?\\d+$')),
    'AND',
    binary(invoke('size', text), '<', literal(17n)),
  );
  const digits = caseOf([[isDecimal, invoke('replace', text, literal('.'), literal(''))]], literal('0'));
  const fraction: Expression = { kind: 'Index', subject: invoke('split', text, literal('.')), index: literal(1n) };
  const places = invoke('size', invoke('coalesce', fraction, literal('')));
  return caseOf([[isDecimal, binary(invoke('toInteger', digits), '/', binary(literal(10), '^', places))]], call);
}

/** Below this size an argument is repeated as it stands. Above it, repeating would multiply the text at each level. */
const LONGEST_REPEATED = 400;

function repeating(values: readonly Expression[], body: Body): Expression {
  return values.every((value) => isSmall(value, LONGEST_REPEATED)) ? body(...values) : withAggregates(values, body);
}

const TAKE_ONE = ['elementid', 'isnan', 'round', 'tostring', 'tostringornull', 'tofloat', 'tofloatornull', 'exists'];

function lowerFunction(node: FunctionCall, { now, shifts }: Facts): Expression {
  const name = node.name.toLowerCase();
  const { args } = node;
  const [first, second] = args;
  if (isTemporalFunction(name)) return lowerTemporal(node, now, shifts.has(first));
  if (Object.hasOwn(RENAMED, name)) return { ...node, name: RENAMED[name]! };
  if (second && ['round', 'trim', 'ltrim', 'rtrim'].includes(name))
    unsupported(`${name}() with more than one argument`);
  const wanted = name === 'nullif' ? 2 : Number(TAKE_ONE.includes(name));
  if (wanted > 0 && args.length !== wanted)
    fail(
      'INVALID_ARGUMENT',
      `${node.name}() takes ${wanted === 1 ? 'one argument' : 'two arguments'}, and got ${args.length}.`,
    );
  if (!first) return node;
  switch (name) {
    case 'elementid':
      return invoke('toString', invoke('id', first));
    case 'isnan':
      return repeating(args, (value) => binary(value, '<>', value));
    case 'nullif':
      return repeating(args, (value, other) => caseOf([[binary(value, '=', other), NULL]], value));
    case 'round':
      // Neo4j rounds a half up, and not away from zero.
      return invoke('floor', binary(first, '+', literal(0.5)));
    case 'tostring':
    case 'tostringornull':
      return repeating(args, (value) => textOf({ ...node, args: [value] }, value));
    case 'tofloat':
    case 'tofloatornull':
      return repeating(args, (value) => floatOf({ ...node, args: [value] }, value));
    case 'exists':
      return first.kind === 'Property' ? isNull(first, true) : node;
    default:
      return node;
  }
}

function lowerBinary(node: Binary): Expression | undefined {
  const { left, operator, right } = node;
  if (operator === '||') return { ...node, operator: '+' };
  if (operator === '+' || operator === '-') return lowerShift(node);
  if (isOrdering(operator) && isStored(left) && typeof constantOf(right) === 'bigint') return beyond(node);
  if (isOrdering(operator) && mayBeDated(left) && mayBeDated(right))
    return repeating([left, right], (a, b) => binary(ordered(a), operator, ordered(b)));
  if (operator !== '=~') return lowerEpochTest(node);
  return repeating([left, right], (subject, pattern) => {
    const whole = binary(binary(literal('\\A(?:'), '+', pattern), '+', literal(')\\z'));
    const text = caseOf([[isType(subject, 'String'), subject]]);
    return unlessNull([text, pattern], matches(text, whole));
  });
}

function lowerLabelTest({ operand, labels }: HasLabels, facts: Facts): Expression {
  const test = (part: LabelExpression): Expression =>
    lowerLabelTest({ kind: 'HasLabels', operand, labels: part }, facts);
  const isRelationship = operand.kind === 'Variable' && facts.relationships.has(operand.name);
  if (labels.kind === 'Label' && isRelationship) return binary(invoke('type', operand), '=', literal(labels.name));
  if (labels.kind === 'LabelNot') return { kind: 'Unary', operator: 'NOT', operand: test(labels.operand) };
  if (isLabelList(labels) && !isRelationship) return { kind: 'HasLabels', operand, labels };
  if ('operands' in labels) return joined(labels.kind === 'LabelOr' ? 'OR' : 'AND', labels.operands.map(test))!;
  return isRelationship ? unlessNull([operand], literal(true)) : testLabels(operand, labels);
}

/** How deep lists and maps nest, as far as that matters. */
function depthOf(value: unknown, left = 12): number {
  const items = Array.isArray(value) ? value.slice(0, 100) : isMap(value) ? Object.values(value) : undefined;
  return items && left ? 1 + Math.max(0, ...items.map((item) => depthOf(item, left - 1))) : 0;
}

/** The time that it takes to read a list or a map doubles with each level, but not in a parameter. */
function lowerCollection(node: ListExpression | MapExpression): Expression {
  const valueOf = (item: Expression): unknown => {
    if (isKind(item, 'List', 'Map')) return whole(item);
    const isNamed = item.kind === 'Parameter' && item.name;
    return isNamed ? undefined : constantOf(item);
  };
  const whole = (each: typeof node): unknown => {
    const values = each.kind === 'List' ? each.items.map(valueOf) : each.entries.map(({ value }) => valueOf(value));
    if (values.includes(undefined)) return undefined;
    return each.kind === 'List' ? values : Object.fromEntries(each.entries.map(({ key }, at) => [key, values[at]]));
  };
  // The map of a pattern has to stay one, and a property holds no more than a list.
  const value = whole(node);
  return depthOf(value) > 2 ? parameter(value) : node;
}

const isStored = (value: Expression): boolean =>
  value.kind === 'Property' || (value.kind === 'FunctionCall' && value.name === 'coalesce' && value.args.length === 1);

/** It compares integers by their difference, which overflows. As floats they do not, and only near ones tie. */
function beyond(node: Binary): Expression {
  const whole = constantOf(node.right) as bigint;
  const float = invoke('toFloat', node.right);
  if (whole < 2n ** 53n && whole > -(2n ** 53n)) return { ...node, right: float };
  const isNear = binary(binary(node.left, '=', float), 'AND', node);
  return binary(binary(node.left, node.operator[0] as '<', float), 'OR', isNear);
}

const isDated = (value: Expression): Expression => binary(invoke('typeOf', value), 'IN', literal(['Date', 'Datetime']));

/** Its order of dates overflows when two are 68 years apart. Their text sorts rightly. */
function ordered(value: Expression): Expression {
  return caseOf([[isDated(value), invoke('toStringOrNull', value)]], value);
}

/** A rough key, which cannot overflow and takes NaN for infinity, and an exact one for its ties. */
function sortKeys(item: SortItem): SortItem[] {
  const { expression: value } = item;
  if (!mayBeDated(value)) return [item];
  const isNaN = binary(isType(value, 'Float'), 'AND', binary(value, '<>', value));
  const isNumber = binary(invoke('typeOf', value), 'IN', literal(['Integer', 'Float']));
  const rough = caseOf(
    [
      [isDated(value), invoke('toStringOrNull', value)],
      [isNaN, literal(Infinity)],
      [isNumber, invoke('toFloatOrNull', value)],
    ],
    value,
  );
  const exact = caseOf(
    [
      [isNaN, NULL],
      [isNumber, value],
    ],
    literal(0n),
  );
  return [rough, exact].map((expression) => ({ ...item, expression }));
}

function mayBeDated(value: Expression): boolean {
  const constant = constantOf(value);
  if (constant !== undefined) return ['Date', 'LocalDateTime'].includes(driverKind(Object(constant)) ?? '');
  if (value.kind === 'FunctionCall')
    return !aggregates(value) && isCallOf(value, 'date', 'localdatetime', 'coalesce', 'head', 'last');
  const original = originalOf(value);
  return original === value
    ? isKind(value, 'Variable', 'Local', 'Property', 'Index')
    : isCallOf(original, 'date', 'localdatetime');
}

/** SET takes only a variable's property. A plugin's `head([x IN [n] WHERE test]).key` is `n.key`, kept unless the test holds. */
function lowerAssignment(item: NodeOf<'SetProperty'>): AstNode | undefined {
  const { target, value } = item;
  const [list] = isCallOf(target.subject, 'head') ? target.subject.args : [];
  if (list?.kind !== 'ListComprehension' || list.list.kind !== 'List' || list.map || !list.where) return undefined;
  const [subject, another] = list.list.items;
  if (subject?.kind !== 'Variable' || another) return undefined;
  const test = transformTree(list.where, (node) => (node === list.variable ? subject : undefined)) as Expression;
  const plain = { ...target, subject };
  return { ...item, target: plain, value: caseOf([[test, value]], plain) };
}

/** The nearest thing to one node that FalkorDB reads rightly. Its parts are lowered already. */
export function lowerExpression(node: AstNode, facts: Facts): AstNode | undefined {
  switch (node.kind) {
    case 'FunctionCall':
      return lowerFunction(node, facts);
    case 'Binary':
      return lowerBinary(node);
    case 'Case':
      // Its CASE takes null for equal to null.
      return plainCase(node, REFUSER, (value) => (constantOf(value) ?? null) !== null);
    case 'Trim':
      if (node.characters) unsupported('trim() of chosen characters');
      return invoke(TRIMS[node.side ?? 'BOTH'], node.source);
    case 'HasLabels':
      return lowerLabelTest(node, facts);
    case 'SetProperty':
      return lowerAssignment(node);
    case 'MapProjection':
      return unlessNull([node.subject], node);
    case 'List':
    case 'Map':
      return lowerCollection(node);
    case 'Literal':
      return depthOf(node.value) > 2 ? parameter(node.value) : node;
    case 'With':
    case 'Return':
      return node.orderBy && { ...node, orderBy: node.orderBy.flatMap(sortKeys) };
    default:
      return undefined;
  }
}
