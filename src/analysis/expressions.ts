// The type of each expression.
import { chainOf } from '../ast/chain.js';
import type { Binary, Case, Expression, HasLabels, MapProjection, Reference } from '../ast/expressions.js';
import type { BinaryOperator } from '../ast/operators.js';
import { lookUp, seeing, withVariable } from '../ast/scope.js';
import { childrenOf } from '../ast/walk.js';
import { constantOf } from '../dialects/lowering/expressions.js';
import type { Context, Scope } from './context.js';
import { resultOf } from './functions.js';
import { declarePatterns, modelsFor } from './patterns.js';
import { expect, meet, propertyOf } from './properties.js';
import {
  anyOf,
  isEntity,
  isNumber,
  itemOf,
  listOf,
  NULL,
  ofValue,
  orNull,
  scalar,
  UNKNOWN,
  type Type,
} from './types.js';
import { keyOf } from '../ast/bindings.js';

type Operand = readonly [Expression, Type];

const BOOLEAN = /* @__PURE__ */ scalar('BOOLEAN');
const STRING = /* @__PURE__ */ scalar('STRING');
const INTEGER = /* @__PURE__ */ scalar('INTEGER');

const isNamed = (type: Type, name: string): boolean => type.kind === 'scalar' && type.name === name;

function binding(scope: Scope, variable: Reference, type: Type): Scope {
  return withVariable(scope, keyOf(variable), type);
}

function compare([left, a]: Operand, [right, b]: Operand, how: 'compared' | 'ordered', context: Context): void {
  const count = context.problems.length;
  meet(a, b, { how, value: right, node: left }, context);
  if (context.problems.length === count) meet(b, a, { how, value: left, node: right }, context);
}

function arithmetic(operator: BinaryOperator, a: Type, b: Type): Type {
  const joins = operator === '+' || operator === '||';
  if (joins && (a.kind === 'list' || b.kind === 'list'))
    return listOf(anyOf([a, b].map((each) => (each.kind === 'list' ? each.item : each))));
  for (const [known, other] of [
    [a, b],
    [b, a],
  ] as const)
    if (known.kind === 'scalar' && (isNumber(known) || isNamed(known, 'STRING'))) expect(other, scalar(known.name));
  if (a.kind !== 'scalar' || b.kind !== 'scalar') return UNKNOWN;
  if (isNamed(a, 'STRING') || isNamed(b, 'STRING')) return STRING;
  if (!isNumber(a) || !isNumber(b)) return scalar(isNumber(a) || (joins && isNamed(a, 'DURATION')) ? b.name : a.name);
  if (operator === '^' || isNamed(a, 'FLOAT') || isNamed(b, 'FLOAT')) return scalar('FLOAT');
  return scalar(a.name === b.name ? a.name : 'NUMBER');
}

function operate(operator: BinaryOperator, left: Operand, right: Operand, context: Context): Type {
  const [a, b] = [left[1], right[1]];
  const maybeBoolean = orNull(BOOLEAN, a.kind !== 'scalar' || b.kind !== 'scalar');
  switch (operator) {
    case 'AND':
    case 'OR':
    case 'XOR':
      for (const each of [a, b]) expect(each, BOOLEAN);
      return BOOLEAN;
    case '=':
    case '<>':
      compare(left, right, 'compared', context);
      return maybeBoolean;
    case '<':
    case '<=':
    case '>':
    case '>=':
      compare(left, right, 'ordered', context);
      return orNull(BOOLEAN);
    case 'IN':
      expect(b, listOf({ ...a, nullable: false }));
      if (b.kind === 'list') compare(left, [right[0], b.item], 'compared', context);
      return orNull(BOOLEAN);
    case 'STARTS WITH':
    case 'ENDS WITH':
    case 'CONTAINS':
    case '=~':
      for (const [side, type] of [left, right]) {
        expect(type, STRING);
        meet(type, STRING, { how: 'ordered', value: side, node: side }, context);
      }
      return orNull(BOOLEAN, !isNamed(a, 'STRING') || !isNamed(b, 'STRING'));
    default:
      return arithmetic(operator, a, b);
  }
}

function ofBinary(node: Binary, scope: Scope, context: Context): Type {
  const { operands, operators } = chainOf(node);
  let left: Operand = [operands[0]!, context.typeOf(operands[0]!, scope)];
  for (const [at, operator] of operators.entries()) {
    const right: Operand = [operands[at + 1]!, context.typeOf(operands[at + 1]!, scope)];
    const nullable = left[1].nullable || right[1].nullable;
    left = [node, orNull(operate(operator, left, right, context), nullable ?? false)];
  }
  return left[1];
}

function ofCase({ subject, branches, otherwise }: Case, scope: Scope, context: Context): Type {
  const tested = subject && context.typeOf(subject, scope);
  const results = branches.map(({ when, result }) => {
    for (const test of when) {
      const type = context.typeOf(test, scope);
      if (subject && constantOf(test) !== undefined) compare([subject, tested!], [test, type], 'compared', context);
    }
    return context.typeOf(result, scope);
  });
  return anyOf([...results, otherwise ? context.typeOf(otherwise, scope) : NULL]);
}

function ofProjection({ subject, items }: MapProjection, scope: Scope, context: Context): Type {
  const source = context.typeOf(subject, scope);
  const fields = new Map<string, Type>();
  let isOpen = false;
  for (const item of items) {
    if (item.kind === 'MapEntry') fields.set(item.key, context.typeOf(item.value, scope));
    else if (item.kind === 'Variable') fields.set(item.name, context.typeOf(item, scope));
    else if (item.key === undefined) isOpen = true;
    else fields.set(item.key, propertyOf({ ...source, nullable: false }, item.key, item, context));
  }
  return isOpen ? UNKNOWN : { kind: 'map', fields, nullable: source.nullable };
}

function ofLabelTest({ operand, labels }: HasLabels, scope: Scope, context: Context): Type {
  const type = context.typeOf(operand, scope);
  if (isEntity(type)) modelsFor(labels, type.kind, scope, context);
  return orNull(BOOLEAN, type.nullable ?? false);
}

function ofIndex(subject: Type, index: Expression, scope: Scope, context: Context): Type {
  const type = context.typeOf(index, scope);
  const key = constantOf(index);
  if (typeof key === 'string') return propertyOf(subject, key, index, context);
  if (subject.kind !== 'list') return UNKNOWN;
  expect(type, INTEGER);
  return orNull(subject.item);
}

export function typeOf(node: Expression, scope: Scope, context: Context): Type {
  const of = (part: Expression, inner = scope): Type => context.typeOf(part, inner);
  switch (node.kind) {
    case 'Variable': {
      const type = lookUp(scope, node.name)?.value;
      if (!type) context.strays.push(node);
      return type ?? UNKNOWN;
    }
    case 'Local':
      return lookUp(scope, node)?.value ?? UNKNOWN;
    case 'Parameter':
      if (node.value !== undefined || node.name === undefined) return ofValue(node.value);
      if (!context.parameters.has(node.name)) context.parameters.set(node.name, {});
      return { kind: 'unknown', slot: context.parameters.get(node.name)!, nullable: true };
    case 'Literal':
      return ofValue(node.value);
    case 'List':
      return listOf(anyOf(node.items.map((item) => of(item))));
    case 'Map':
      return { kind: 'map', fields: new Map(node.entries.map(({ key, value }) => [key, of(value)])) };
    case 'Property':
      return propertyOf(of(node.subject), node.key, node, context);
    case 'Index':
      return ofIndex(of(node.subject), node.index, scope, context);
    case 'Slice': {
      const list = of(node.subject);
      const bounds = [node.from, node.to].flatMap((bound) => (bound ? of(bound) : []));
      for (const bound of bounds) expect(bound, INTEGER);
      return list.kind === 'list'
        ? orNull(
            list,
            bounds.some(({ nullable }) => nullable),
          )
        : UNKNOWN;
    }
    case 'Binary':
      return ofBinary(node, scope, context);
    case 'Unary': {
      const type = of(node.operand);
      if (node.operator === 'NOT') return orNull(BOOLEAN, type.nullable ?? false);
      return type.kind === 'scalar' ? scalar(type.name, type.nullable) : UNKNOWN;
    }
    case 'IsNull': {
      const type = of(node.operand);
      if (type.kind === 'unknown' && type.slot) type.slot.isOptional = true;
      return BOOLEAN;
    }
    case 'HasLabels':
      return ofLabelTest(node, scope, context);
    case 'Case':
      return ofCase(node, scope, context);
    case 'FunctionCall':
      return resultOf(
        node.name,
        node.args.map((each) => of(each)),
        context.graph,
      );
    case 'CountAll':
      return INTEGER;
    case 'MapProjection':
      return ofProjection(node, scope, context);
    case 'ListComprehension':
    case 'ListPredicate': {
      const list = of(node.list);
      const inner = binding(scope, node.variable, itemOf(list));
      if (node.where) of(node.where, inner);
      if (node.kind === 'ListPredicate') return orNull(BOOLEAN);
      return listOf(node.map ? of(node.map, inner) : itemOf(list), list.nullable);
    }
    case 'Reduce': {
      const [initial, list] = [of(node.initial), of(node.list)];
      // A list or a null at the start says nothing of what the later steps hold.
      const start =
        initial.kind === 'scalar' ? scalar(isNumber(initial) ? 'NUMBER' : initial.name, initial.nullable) : UNKNOWN;
      const inner = binding(binding(scope, node.accumulator, start), node.variable, itemOf(list));
      const step = of(node.step, inner);
      if (node.predicate) of(node.predicate, inner);
      return node.predicate ? orNull(BOOLEAN) : orNull(anyOf([start, step]), list.nullable ?? false);
    }
    case 'PatternComprehension': {
      const inner = declarePatterns([node.pattern], scope, 'match', context);
      if (node.where) of(node.where, inner);
      return listOf(of(node.map, inner), startsAtNull(node.pattern.elements, scope));
    }
    case 'PatternExpression':
      declarePatterns([node.pattern], scope, 'match', context);
      return node.pattern.selector ? UNKNOWN : orNull(BOOLEAN);
    case 'Subquery': {
      const { columns } = context.after(node.body, seeing(scope));
      if (node.form !== 'COLLECT') return node.form === 'COUNT' ? INTEGER : BOOLEAN;
      return listOf([...(columns?.values() ?? [])][0] ?? UNKNOWN);
    }
    case 'Raw':
      context.problems.push({ rule: 'unchecked', node, message: 'Raw text is not checked.' });
      return UNKNOWN;
    default:
      for (const child of childrenOf(node)) of(child as Expression);
      return node.kind === 'Trim' || node.kind === 'Interpolation' ? orNull(STRING) : UNKNOWN;
  }
}

function startsAtNull(elements: readonly object[], scope: Scope): boolean {
  return elements.some((element) => {
    const { variable } = element as { variable?: Reference };
    return variable?.kind === 'Variable' && lookUp(scope, variable.name)?.value.nullable;
  });
}
