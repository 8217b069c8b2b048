import type { Clause, Delete } from '../../ast/clauses.js';
import { binary, caseOf, invoke, isNull, label, literal, not, onlyIf, property, set } from '../../ast/constructors.js';
import type { Expression } from '../../ast/expressions.js';
import type { LabelExpression } from '../../ast/patterns.js';
import { holds, sameTree, transformTree } from '../../ast/walk.js';
import { checkOptions, toList } from '../../builder/options.js';
import { fail } from '../../errors.js';
import { NAME } from '../../execute/options.js';
import type { Plugin } from '../../print/plugin.js';
import { LABELS, Limits, NAMES, SEARCH_LIMIT, type GuardOptions } from '../limits.js';
import { keepInView } from '../view/index.js';
import { knownOf } from '../view/known.js';
import { forEach, hasAny, requires } from '../view/parts.js';
import type { Place, View } from '../view/view.js';
import { deletingNode, forThose, partsOf } from '../view/writes.js';
import { mergeInView } from './merge.js';

interface SoftDeleteOptions extends GuardOptions {
  /** The property, by its stored name, that marks a node with the time of its deletion. */
  readonly property: string;
  /** Nodes with any of these are marked. Others are deleted. */
  readonly labels: string | readonly string[];
  /** The most hits that a vector search reads to find unmarked ones: 10,000 by default. */
  readonly searchLimit?: number | undefined;
}

/** The query may have removed the label that its pattern found, without which the mark would hide nothing. */
function relabelled(
  node: Expression,
  labels: LabelExpression | undefined,
  soft: readonly string[],
  { rewriting }: Place,
): Clause[] {
  const removesLabels = holds(
    rewriting.root,
    (each) => each.kind === 'Remove' && each.items.some(({ kind }) => kind === 'LabelItem'),
  );
  const name = soft.find((each) => holds(labels, (part) => part.kind === 'Label' && part.name === each));
  if (!removesLabels || name === undefined) return [];
  return [
    onlyIf(
      not(hasAny(node, soft)),
      rewriting.newVariable(),
      set([{ kind: 'LabelItem', target: node, labels: [label(name)] }]),
    ),
  ];
}

function marking({ mode, targets }: Delete, key: string, soft: readonly string[], place: Place): Clause[] {
  const each = place.rewriting.newVariable();
  const mark = (node: Expression): Clause[] =>
    set([
      {
        kind: 'SetProperty',
        target: property(node, key),
        value: invoke('coalesce', property(node, key), invoke('datetime')),
      },
    ]);
  const parts = targets.map((target) => ({ ...partsOf(target, place), known: knownOf(target, place.scope), target }));
  return [
    ...parts.flatMap(({ relationships, known, target }): Clause | Clause[] => {
      if (known.is === 'relationship') return { kind: 'Delete', targets: [target] };
      return relationships ? forEach(each, relationships, { kind: 'Delete', targets: [each] }) : [];
    }),
    ...parts.flatMap(({ nodes, known, target }) => {
      if (!nodes) return [];
      if (known.is === 'node' && requires(known.labels, soft))
        return [...relabelled(target, known.labels, soft, place), ...mark(target)];
      return [
        forThose(nodes, (node) => hasAny(node, soft), place, mark),
        forThose(
          nodes,
          (node) => not(hasAny(node, soft)),
          place,
          (node) => deletingNode(node, mode, place),
        ),
      ];
    }),
  ];
}

/**
 * Turns DELETE into a mark for nodes with some labels, and makes every query pass over the nodes that have it.
 *
 * @example
 * ```ts
 * const soft = softDelete({ property: 'deletedAt', labels: ['Post'] });
 * match(node('p', 'Post')).return('p').toCypher({ plugins: [soft], singleLine: true }).text; // MATCH (p:Post) WHERE p.deletedAt IS NULL RETURN p
 * ```
 */
export function softDelete(options: SoftDeleteOptions): Plugin {
  const checked = checkOptions(
    options,
    { property: NAME, labels: LABELS, allow: NAMES, searchLimit: SEARCH_LIMIT },
    'softDelete',
  );
  const { property: key, searchLimit = 10_000 } = checked;
  const soft = toList(checked.labels).slice() as string[];
  if (!key || !soft.length) fail('INVALID_ARGUMENT', 'softDelete needs a `property` and at least one of `labels`.');
  const limits = new Limits('softDelete', checked.allow);
  const sees = (node: Expression, labels?: LabelExpression): Expression => {
    const unmarked = isNull(property(node, key));
    return requires(labels, soft) ? unmarked : binary(unmarked, 'OR', not(hasAny(node, soft)));
  };
  const view: View = {
    limits,
    searchLimit,
    sees,
    // A node that was deleted for good has no labels, and reading its properties can fail.
    survives: (node) => caseOf([[hasAny(node, soft), isNull(property(node, key))]], literal(true)),
    write(clause, place) {
      const items =
        clause.kind === 'Merge'
          ? clause.actions.flatMap((action) => action.items)
          : 'items' in clause
            ? clause.items
            : [];
      for (const item of items) {
        const target = item.kind === 'SetProperty' ? item.target : item;
        if (target.kind === 'Index') limits.keyOf(target);
      }
      if (clause.kind === 'Delete') return { clauses: marking(clause, key, soft, place) };
      return clause.kind === 'Merge' ? mergeInView(clause, place) : { clauses: [clause] };
    },
    // Once it has a lock, a model tests a node's labels to learn whether another client has deleted the node.
    afterLock: (clause, locked) =>
      clause.kind !== 'With'
        ? clause
        : (transformTree(clause, (node) =>
            node.kind === 'HasLabels' && locked.some((each) => sameTree(each, node.operand))
              ? binary(node, 'AND', sees(node.operand, node.labels))
              : undefined,
          ) as Clause),
  };
  const plugin: Plugin = {
    name: 'softDelete',
    shape: JSON.stringify([key, soft, limits.allowed, searchLimit]),
    stage: 1,
    addsNoWrites: true,
    filters: true,
    rewrite: (query, occasion) => keepInView(query, view, occasion),
    admit: (statement) => void ('kind' in statement || limits.admit(statement)),
  };
  return Object.freeze(plugin);
}
