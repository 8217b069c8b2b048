import type * as E from '../ast/expressions.js';
import { array, method, type Code } from './code.js';
import { writePattern } from './patterns.js';
import type { Key, Scope } from './scope.js';
import { anyOf, comparable, either, itemOf, type StaticType } from './static-types.js';
import { options, quote } from './text.js';
import { asCondition, asOperand, asValue, erased, fitted, type Written } from './written.js';

/** Stands for the subject of a CASE in the callback that tests it. */
export const CASE_SUBJECT: E.Local = { kind: 'Local' };

function testsSubject(test: E.Expression): boolean {
  const tested = test.kind === 'Binary' ? test.left : 'operand' in test ? test.operand : undefined;
  return tested?.kind === 'CaseSubject';
}

export function writeCase({ subject, branches, otherwise }: E.Case, at: Scope): Written {
  const types: StaticType[] = [];
  const result = (expression: E.Expression): Code => {
    const written = at.write(expression);
    types.push(written.type);
    return asValue(written);
  };
  let code: Code | undefined;
  if (subject) {
    let tested = at.write(subject);
    const values = branches.map(({ when }) => when.map((test) => (testsSubject(test) ? undefined : at.write(test))));
    const { type } = tested;
    if (type !== 'unknown' && values.flat().some((value) => !value || !comparable(type, value.type))) {
      tested = erased(tested);
    }
    code = at.module.call('caseOf', [asOperand(tested)]);
    for (const [index, branch] of branches.entries()) {
      const tests = branch.when.map((test, position) => {
        const value = values[index]![position];
        return value ? asOperand(value) : lambda(at, [[CASE_SUBJECT, 'unknown']], test, ({ code }) => code).code;
      });
      code = method(code, 'when', [...tests, result(branch.result)]);
    }
  } else {
    for (const branch of branches) {
      const args = [asCondition(at.write(branch.when[0]!)), result(branch.result)];
      code = code ? method(code, 'when', args) : at.module.call('caseWhen', args);
    }
  }
  if (otherwise) code = method(code!, 'else', [result(otherwise)]);
  return { code: code!, type: anyOf(types) };
}

type Binding = readonly [Key, StaticType];

function lambda(at: Scope, bindings: readonly Binding[], body: E.Expression, as: (body: Written) => Code): Written {
  const scope = at.taking(new Map(bindings));
  const written = scope.write(body);
  const keys = bindings.map(([key]) => key);
  return { code: scope.lambda(keys, as(written)), type: written.type };
}

const keyOf = (reference: E.Reference): Key => (reference.kind === 'Variable' ? reference.name : reference);

/** The list, and the binding of its item. */
function iterate(node: { list: E.Expression; variable: E.Reference }, at: Scope): [Code, Binding] {
  const list = fitted(at.write(node.list), 'list');
  return [list.isPattern ? list.code : asValue(list), [keyOf(node.variable), itemOf(list.type)]];
}

const nameOf = (reference: E.Reference): Code[] => (reference.kind === 'Variable' ? [quote(reference.name)] : []);

function steps(where: Code | undefined, map: Code | undefined): Code {
  return map && !where ? map : (options({ where, map })[0] ?? '{}');
}

export function writeListComprehension(node: E.ListComprehension, at: Scope): Written {
  const [list, item] = iterate(node, at);
  const where = node.where && lambda(at, [item], node.where, asCondition);
  const map = node.map && lambda(at, [item], node.map, asValue);
  return {
    code: at.module.call('listComprehension', [list, ...nameOf(node.variable), steps(where?.code, map?.code)]),
    type: { item: map?.type ?? item[1] },
  };
}

export function writePatternComprehension(node: E.PatternComprehension, at: Scope): Written {
  const { code, declared } = writePattern(node.pattern, at);
  const [filtering, mapping] = [at.taking(declared), at.taking(declared)];
  const where = node.where && filtering.callback(asCondition(filtering.write(node.where)));
  const map = mapping.write(node.map);
  const args = [code, steps(where, mapping.callback(asValue(map)))];
  return { code: at.module.call('patternComprehension', args), type: { item: map.type } };
}

export function writeListPredicate(node: E.ListPredicate, at: Scope): Written {
  const [list, item] = iterate(node, at);
  const test = lambda(at, [item], node.where, asCondition);
  return { code: at.module.call(node.quantifier, [list, ...nameOf(node.variable), test.code]), type: 'boolean' };
}

export function writeReduce(node: E.Reduce, at: Scope): Written {
  const [list, item] = iterate(node, at);
  const initial = at.write(node.initial);
  const bindings = [[keyOf(node.accumulator), initial.type], item] as const;
  const names = [...nameOf(node.accumulator), ...nameOf(node.variable)];
  const step = lambda(at, bindings, node.step, asValue);
  const args = [list, asValue(initial), ...(names.length === 2 ? [array(names)] : []), step.code];
  if (!node.predicate) return { code: at.module.call('reduce', args), type: either(initial.type, step.type) };
  const test = lambda(at, bindings, node.predicate, asCondition);
  return { code: at.module.call('allReduce', [...args, test.code]), type: 'boolean' };
}
