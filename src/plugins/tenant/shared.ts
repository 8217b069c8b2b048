import { runsOf } from '../../ast/chain.js';
import type { Clause, Delete, Remove, SetItem } from '../../ast/clauses.js';
import { binary, caseOf, invoke, isLock, isNull, joined, not, onlyIf, set } from '../../ast/constructors.js';
import type { Expression } from '../../ast/expressions.js';
import type { LabelExpression, NodePattern, Pattern } from '../../ast/patterns.js';
import { sameTree, walkTree } from '../../ast/walk.js';
import { constantIn } from '../limits.js';
import { knownOf, type Known } from '../view/known.js';
import { forEach, hasAny, listWith, requires } from '../view/parts.js';
import type { Place, Write, Rewritten } from '../view/view.js';
import { conditional, deletingNode, forThose, isTyped, partsOf, unlinking, untyped } from '../view/writes.js';
import type { Tenancy } from './stamping.js';

// A shared node, and a relationship between two of them, is the same for every tenant. A write that is sure to change one
// is refused, and any other passes over it.

type Item = SetItem | Remove['items'][number];

const CURE = 'Change shared nodes on an executor without this plugin';

function checkLabels(labels: LabelExpression | undefined, { shared, limits }: Tenancy): void {
  if (!labels) return;
  walkTree(labels, (node) => {
    if (node.kind !== 'Label' && node.kind !== 'DynamicLabel') return true;
    const names = [node.kind === 'Label' ? node.name : constantIn(node.expression)].flat();
    if (names.includes(undefined))
      limits.require(
        'dynamicKeys',
        'a label that is computed at run time, since that might be a shared one',
        'Name the label',
      );
    const name = shared.find((each) => names.includes(each));
    if (name !== undefined)
      limits.refuse(`a write of the shared label ${name}`, `To link to such a node, MATCH it. ${CURE}`);
    return false;
  });
}

/** What a target has to pass to be written, or nothing if it is sure to. */
function testFor(
  { is, labels, isNew }: Known,
  { shared, limits }: Tenancy,
): ((target: Expression) => Expression) | undefined {
  if (isNew) return undefined;
  if (is === 'node' && requires(labels, shared)) limits.refuse('a change to a shared node', CURE);
  const isOwn = (node: Expression): Expression => not(hasAny(node, shared));
  const hasOwnEnd = (link: Expression): Expression =>
    binary(isOwn(invoke('startNode', link)), 'OR', isOwn(invoke('endNode', link)));
  if (is === 'node' || is === 'relationship') return is === 'node' ? isOwn : hasOwnEnd;
  return (target) =>
    caseOf([[isTyped(untyped(target), 'RELATIONSHIP'), hasOwnEnd(untyped(target))]], isOwn(untyped(target)));
}

function targetOf(item: Item): Expression {
  return item.kind === 'SetProperty'
    ? item.target.subject
    : item.kind === 'Property' || item.kind === 'Index'
      ? item.subject
      : item.target;
}

function retargeted(item: Item, subject: Expression): Item {
  if (item.kind === 'SetProperty') return { ...item, target: { ...item.target, subject } };
  return item.kind === 'Property' || item.kind === 'Index' ? { ...item, subject } : { ...item, target: subject };
}

function changing(kind: 'Set' | 'Remove', items: readonly Item[], tenancy: Tenancy, place: Place): Clause[] {
  const isSame = (a: Item, b: Item): boolean => targetOf(a).kind === 'Variable' && sameTree(targetOf(a), targetOf(b));
  return runsOf(items, isSame).map((run) => {
    const target = targetOf(run[0]!);
    const clause = (parts: readonly Item[]): Clause => ({ kind, items: parts }) as Clause;
    const test = run.every((item) => isLock(item as SetItem))
      ? undefined
      : testFor(knownOf(target, place.scope), tenancy);
    if (!test) return clause(run);
    if (target.kind === 'Variable') return onlyIf(test(target), place.rewriting.newVariable(), [clause(run)]);
    return forThose(listWith(target), test, place, (each) => [clause(run.map((item) => retargeted(item, each)))]);
  });
}

/** Whether no relationship of the patterns would join two shared nodes. */
function linksOwnNodes(patterns: readonly Pattern[], tenancy: Tenancy, { scope }: Place): Expression | undefined {
  const { shared, limits } = tenancy;
  const tests: Expression[] = [];
  for (const { elements } of patterns) {
    elements.forEach((element, at) => {
      if (element.kind === 'ParenthesizedPath') limits.refuse('brackets in a pattern that writes', 'Leave them out');
      if (element.kind === 'NodePattern') return checkLabels(element.labels, tenancy);
      const ends = [elements[at - 1], elements[at + 1]] as NodePattern[];
      if (!ends.every((end) => end.bound && !knownOf(end.variable!, scope).isNew)) return;
      const doubtful = ends.filter((end) => !requires(knownOf(end.variable!, scope).labels, shared));
      if (!doubtful.length)
        limits.refuse('a relationship between two shared nodes, which every tenant would see', CURE);
      tests.push(
        joined(
          'OR',
          doubtful.map((end) => binary(isNull(end.variable!), 'OR', not(hasAny(end.variable!, shared)))),
        )!,
      );
    });
  }
  return joined('AND', tests);
}

function deleting({ mode, targets }: Delete, tenancy: Tenancy, place: Place): Clause[] {
  const parts = targets.map((target) => ({ ...partsOf(target, place), labels: knownOf(target, place.scope).labels }));
  const isOwnLink = testFor({ is: 'relationship' }, tenancy)!;
  return [
    ...parts.flatMap(({ relationships }) =>
      relationships ? forThose(relationships, isOwnLink, place, (link) => [{ kind: 'Delete', targets: [link] }]) : [],
    ),
    ...parts.flatMap(({ nodes, labels }) =>
      nodes
        ? forThose(nodes, testFor({ is: 'node', labels }, tenancy)!, place, (node) => deletingNode(node, mode, place))
        : [],
    ),
  ];
}

/** Finishes a stamped write. */
export function sparingShared([clause, later]: [Write, SetItem[]], tenancy: Tenancy, place: Place): Rewritten {
  if (!tenancy.shared.length) {
    if (clause.kind !== 'Delete') return { clauses: [clause, ...set(later)] };
    const lists =
      clause.mode === 'DETACH' ? [] : clause.targets.flatMap((target) => partsOf(target, place).nodes ?? []);
    const node = place.rewriting.newVariable();
    return { clauses: [...lists.map((nodes) => forEach(node, nodes, unlinking(node, place))), clause] };
  }
  const items =
    clause.kind === 'Merge' ? clause.actions.flatMap((action) => action.items) : 'items' in clause ? clause.items : [];
  for (const item of items) if (item.kind === 'LabelItem') for (const each of item.labels) checkLabels(each, tenancy);
  switch (clause.kind) {
    case 'Create':
      return { clauses: [], when: linksOwnNodes(clause.patterns, tenancy, place), then: [clause, ...set(later)] };
    case 'Merge': {
      const made = clause.pattern.elements.flatMap(
        (each) => ('variable' in each && !each.bound && each.variable) || [],
      );
      const actions = clause.actions.map((action) => ({
        ...action,
        items: action.items.map((item) => {
          const target = targetOf(item);
          const isNew = action.on === 'CREATE' && made.some((each) => sameTree(each, target));
          const test = isNew ? undefined : testFor(knownOf(target, place.scope), tenancy);
          return test ? conditional(item, test) : item;
        }),
      }));
      return { clauses: [], when: linksOwnNodes([clause.pattern], tenancy, place), then: [{ ...clause, actions }] };
    }
    case 'Delete':
      return { clauses: deleting(clause, tenancy, place) };
    default:
      return { clauses: changing(clause.kind, clause.items, tenancy, place) };
  }
}
