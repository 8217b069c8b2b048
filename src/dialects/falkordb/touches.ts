import type { Clause } from '../../ast/clauses.js';
import { walkTree, type AstNode } from '../../ast/walk.js';
import { isKind } from '../../ast/guards.js';

const LABELS = Symbol('labels');
const ANYTHING = Symbol('anything');
/** A property's key, or more. */
type Touched = string | typeof LABELS | typeof ANYTHING;

function touchedBy(node: AstNode): Touched | undefined {
  switch (node.kind) {
    case 'Property':
      return node.key;
    case 'HasLabels':
    case 'LabelItem':
      return LABELS;
    case 'FunctionCall':
      return /^(?:labels|keys|properties)$/i.test(node.name) ? ANYTHING : undefined;
    default:
      return isKind(node, 'Index', 'MapProjection', 'PropertyExists', 'SetProperties', 'Pattern', 'Raw')
        ? ANYTHING
        : undefined;
  }
}

function touchesOf(clauses: readonly Clause[]): { read: Set<Touched>; written: Set<Touched> } {
  const targets = new Set<AstNode>();
  const [read, written] = [new Set<Touched>(), new Set<Touched>()];
  for (const clause of clauses)
    walkTree(clause, (node) => {
      if (node.kind === 'Set' || node.kind === 'Remove')
        for (const item of node.items) targets.add(item.kind === 'SetProperty' ? item.target : item);
      // The value may be a node.
      if (node.kind === 'SetProperties' && node.value.kind === 'Variable') read.add(ANYTHING);
      const touched = touchedBy(node);
      if (touched !== undefined) (targets.has(node) ? written : read).add(touched);
    });
  return { read, written };
}

/** Whether `readers` may read what the SET and REMOVE clauses in `writers` write. It goes by names, so it errs towards yes. */
export function readsWritten(readers: readonly Clause[], writers: readonly Clause[]): boolean {
  const { written } = touchesOf(writers);
  return (
    written.size > 0 &&
    [...touchesOf(readers).read].some(
      (each) => each === ANYTHING || written.has(each) || (each !== LABELS && written.has(ANYTHING)),
    )
  );
}
