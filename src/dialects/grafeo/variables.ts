import type { Query } from '../../ast/clauses.js';
import { nameOf } from '../../ast/declarations.js';
import { walkTree } from '../../ast/walk.js';

/** What is known of a statement's variables, by their names alone. */
export interface Variables {
  /** Those that OPTIONAL MATCH brings in. */
  readonly unmatched: ReadonlySet<string>;
  /** Those that may be null: the unmatched, and those that WITH or UNWIND computes. */
  readonly optional: ReadonlySet<string>;
  readonly relationships: ReadonlySet<string>;
}

export function variablesOf(ast: Query): Variables {
  const [unmatched, optional, matched, relationships, nodes] = Array.from({ length: 5 }, () => new Set<string>()) as [
    Set<string>,
    Set<string>,
    Set<string>,
    Set<string>,
    Set<string>,
  ];
  walkTree(ast, (node) => {
    if (node.kind === 'Unwind') optional.add(node.variable);
    if (node.kind === 'ProjectionItem' && (node.expression.kind !== 'Variable' || optional.has(node.expression.name))) {
      optional.add(node.name);
    }
    const own = (node.kind === 'NodePattern' || node.kind === 'RelationshipPattern') && nameOf(node.variable);
    if (own) (node.kind === 'NodePattern' ? nodes : relationships).add(own);
    if (node.kind !== 'Match') return;
    for (const element of node.patterns.flatMap(({ elements }) => elements)) {
      const name = 'variable' in element ? nameOf(element.variable) : undefined;
      if (name === undefined || matched.has(name)) continue;
      for (const set of node.optional ? [optional, unmatched] : [matched]) set.add(name);
    }
  });
  for (const name of nodes) relationships.delete(name);
  return { unmatched, optional, relationships };
}
