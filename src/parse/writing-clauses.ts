import type * as C from '../ast/clauses.js';
import type { Expression } from '../ast/expressions.js';
import { readLabel } from './labels.js';
import { readBeforeBar } from './lists.js';
import { readVariableName } from './operands.js';
import { readPattern } from './patterns.js';
import type { Reader } from './reader.js';

export function readMerge(r: Reader): C.Merge {
  const pattern = readPattern(r);
  const actions: C.MergeAction[] = [];
  while (r.accept('ON')) {
    const on = r.expectOneOf(['CREATE', 'MATCH']);
    r.expect('SET');
    actions.push({ kind: 'MergeAction', on, items: r.list(readSetItem) });
  }
  return { kind: 'Merge', pattern, actions };
}

export function readSetItem(r: Reader): C.SetItem {
  const start = r.token;
  const target = r.postfix();
  if (target.kind === 'Property' || target.kind === 'Index') {
    r.expect('=');
    return { kind: 'SetProperty', target, value: r.expression() };
  }
  if (target.kind !== 'Variable') r.fail('Expected a variable or a property to set.', start);
  const operator = r.acceptOneOf(['=', '+=']);
  if (operator) return { kind: 'SetProperties', target, operator, value: r.expression() };
  return readLabelItem(r, target, "'=', '+=', a property or a label");
}

export function readRemoveItem(r: Reader): C.Remove['items'][number] {
  const start = r.token;
  const target = r.postfix();
  if (target.kind === 'Property' || target.kind === 'Index') return target;
  if (target.kind !== 'Variable') r.fail('Expected a property, or a variable and a label, to remove.', start);
  return readLabelItem(r, target, 'a property or a label');
}

function readLabelItem(r: Reader, target: Expression, expected: string): C.LabelItem {
  if (!r.accept('IS')) r.expect(':', expected);
  const labels = [readLabel(r)];
  while (r.accept(':')) labels.push(readLabel(r));
  return { kind: 'LabelItem', target, labels };
}

export function readForeach(r: Reader): C.Foreach {
  const open = r.index;
  r.expect('(');
  const variable = readVariableName(r);
  r.expect('IN');
  const list = readBeforeBar(r, open);
  r.expect('|');
  r.enter();
  const clauses = r.clauses();
  r.leave();
  r.expect(')', "a clause or ')'");
  return { kind: 'Foreach', variable, list, body: { kind: 'Query', clauses } };
}
