import type { Clause, Merge } from '../../ast/clauses.js';
import { binary, joined, keepIf, literal, match, not, onlyIf, project, set, variable } from '../../ast/constructors.js';
import type { Expression } from '../../ast/expressions.js';
import type { Pattern } from '../../ast/patterns.js';
import { nameOf } from '../../ast/scope.js';
import { isElement } from '../../ast/guards.js';
import { uses } from '../../ast/walk.js';
import { body, listWith, type Place, type Written } from '../view/view.js';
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
export function mergeInView(clause: Merge, place: Place, fresh: Set<string>): Written {
  const { pass, names, inForeach, isLast } = place;
  const columns = [...fresh].map(variable);
  const readsItself = clause.pattern.elements.some(
    (element) => isElement(element) && columns.some((column) => element.properties && uses(element.properties, column)),
  );
  if (readsItself)
    pass.view.limits.refuse('a MERGE whose properties read its own variables', 'Use one MERGE for each node');
  const tests: Expression[] = [];
  const elements = clause.pattern.elements.map((element) => {
    if (element.kind === 'ParenthesizedPath')
      pass.view.limits.refuse('brackets in a pattern that writes', 'Leave them out');
    if (element.kind !== 'NodePattern') return element;
    const name = nameOf(element.variable);
    if (name !== undefined && !fresh.delete(name)) return element;
    const subject = element.variable ?? pass.fresh();
    tests.push(pass.view.sees(subject, element.labels)!);
    return { ...element, variable: subject };
  });
  const inView = joined('AND', tests);
  if (!inView) return { clauses: [clause] };

  const pattern = { ...clause.pattern, elements };
  const directed = elements.map((each) =>
    each.kind === 'RelationshipPattern' && each.direction === 'both' ? { ...each, direction: 'out' as const } : each,
  );
  const onCreate = clause.actions.filter(({ on }) => on === 'CREATE').flatMap(({ items }) => set(items));
  const again = pass.fresh();
  const findsOnlyMarked = binary(existing(pattern), 'AND', not(existing(pattern, inView)));
  const actions = clause.actions.map((action) =>
    action.on === 'CREATE'
      ? action
      : { ...action, items: action.items.map((item) => conditional(item, () => binary(not(again), 'AND', inView))) },
  );
  const writes: Clause[] = [
    onlyIf(again, pass.fresh(), [{ kind: 'Create', patterns: [{ ...pattern, elements: directed }] }, ...onCreate]),
    { ...clause, pattern, actions },
  ];
  // Both forms take one row at a time, so that each sees what the rows before it made.
  if (inForeach) return { within: [again, listWith(findsOnlyMarked)], clauses: writes, when: inView };
  const returned = columns.length || isLast ? columns : [[pass.fresh(names).name, literal(1n)] as const];
  const ending = isLast ? [] : [keepIf(inView), project('Return', returned)];
  const clauses = [project('With', [[again.name, findsOnlyMarked]]), ...writes, ...ending];
  return { clauses: [{ kind: 'Call', optional: false, imports: '*', body: body(...clauses) }] };
}
