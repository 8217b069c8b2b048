import type { Clause, Merge } from '../../ast/clauses.js';
import { binary, joined, keepIf, literal, match, not, onlyIf, project, set, variable } from '../../ast/constructors.js';
import type { Expression } from '../../ast/expressions.js';
import type { Pattern } from '../../ast/patterns.js';
import { nameOf } from '../../ast/declarations.js';
import { isElement } from '../../ast/guards.js';
import { uses } from '../../ast/walk.js';
import { body, listWith, newHelper } from '../view/parts.js';
import type { ClausePlace, Rewritten } from '../view/view.js';
import { conditional } from '../view/writes.js';

const existing = (pattern: Pattern, where?: Expression): Expression => ({
  kind: 'Subquery',
  form: 'EXISTS',
  body: body({ ...match(pattern), where }),
});

/**
 * MERGE takes no condition, so it would find a marked node. Where it would find nothing else, the pattern is created
 * first. The MERGE itself stays, with its locks, and its rows out of view are dropped.
 */
export function mergeInView(clause: Merge, place: ClausePlace): Rewritten {
  const { rewriting, inForeach, isLast } = place;
  const columns = [...place.declared].map(variable);
  const readsItself = clause.pattern.elements.some(
    (element) => isElement(element) && columns.some((column) => element.properties && uses(element.properties, column)),
  );
  if (readsItself)
    rewriting.view.limits.refuse('a MERGE whose properties read its own variables', 'Use one MERGE for each node');
  const tests: Expression[] = [];
  const elements = clause.pattern.elements.map((element) => {
    if (element.kind === 'ParenthesizedPath')
      rewriting.view.limits.refuse('brackets in a pattern that writes', 'Leave them out');
    if (element.kind !== 'NodePattern') return element;
    const name = nameOf(element.variable);
    if (name !== undefined && !place.declared.delete(name)) return element;
    const subject = element.variable ?? rewriting.newVariable();
    tests.push(rewriting.view.sees(subject, element.labels)!);
    return { ...element, variable: subject };
  });
  const inView = joined('AND', tests);
  if (!inView) return { clauses: [clause] };

  const pattern = { ...clause.pattern, elements };
  const directed = elements.map((each) =>
    each.kind === 'RelationshipPattern' && each.direction === 'both' ? { ...each, direction: 'out' as const } : each,
  );
  const onCreate = clause.actions.filter(({ on }) => on === 'CREATE').flatMap(({ items }) => set(items));
  const again = rewriting.newVariable();
  const findsOnlyMarked = binary(existing(pattern), 'AND', not(existing(pattern, inView)));
  const actions = clause.actions.map((action) =>
    action.on === 'CREATE'
      ? action
      : { ...action, items: action.items.map((item) => conditional(item, () => binary(not(again), 'AND', inView))) },
  );
  const writes: Clause[] = [
    onlyIf(again, rewriting.newVariable(), [
      { kind: 'Create', patterns: [{ ...pattern, elements: directed }] },
      ...onCreate,
    ]),
    { ...clause, pattern, actions },
  ];
  // Both forms take one row at a time, so that each sees what the rows before it made.
  if (inForeach) return { loop: [again, listWith(findsOnlyMarked)], clauses: writes, when: inView };
  const returned = columns.length || isLast ? columns : [[newHelper(place).name, literal(1n)] as const];
  const ending = isLast ? [] : [keepIf(inView), project('Return', returned)];
  const clauses = [project('With', [[again.name, findsOnlyMarked]]), ...writes, ...ending];
  return { clauses: [{ kind: 'Call', optional: false, imports: '*', body: body(...clauses) }] };
}
