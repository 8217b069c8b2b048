import type * as C from '../ast/clauses.js';
import type { Chain } from './chain.js';
import type { Code } from './code.js';
import { writeLabelList } from './patterns.js';
import { writeKeys } from './projections.js';
import type { Scope } from './scope.js';
import { isMap } from './static-types.js';
import { asValue, fitted } from './written.js';

function writeLabelItem(name: string, { target, labels }: C.LabelItem, at: Scope): Code {
  const names = labels.flatMap((label) => writeLabelList(label, 'LabelAnd', at));
  return at.module.call(name, [fitted(at.write(target), 'node').code, ...names]);
}

function writeSetItem(item: C.SetItem, at: Scope): Code {
  if (item.kind === 'LabelItem') return writeLabelItem('addLabels', item, at);
  const target = at.write(item.target);
  const value = at.write(item.value);
  if (item.kind === 'SetProperty') return at.module.call('assign', [fitted(target).code, asValue(value)]);
  const args = [fitted(target, 'node', 'relationship').code, isMap(value.type) ? asValue(value) : value.code];
  return at.module.call(item.operator === '=' ? 'replaceProps' : 'assignProps', args);
}

export function writeSet({ items }: C.SetClause, chain: Chain): void {
  chain.add('set', chain.several(items, writeSetItem));
}

export function writeMergeAction({ on, items }: C.MergeAction, chain: Chain): void {
  chain.add(on === 'CREATE' ? 'onCreateSet' : 'onMatchSet', chain.several(items, writeSetItem));
}

export function writeRemove({ items }: C.Remove, chain: Chain): void {
  const args = chain.several(items, (item, at) =>
    item.kind === 'LabelItem' ? writeLabelItem('removeLabels', item, at) : at.write(item).code,
  );
  chain.add('remove', args);
}

export function writeDelete({ mode, targets }: C.Delete, chain: Chain): void {
  const args = writeKeys(targets, chain, 'node', 'relationship', 'path', 'list');
  chain.add(mode ? `${mode.toLowerCase()}Delete` : 'delete', args);
}
