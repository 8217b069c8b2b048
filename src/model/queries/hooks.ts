import type { Clause } from '../../ast/clauses.js';
import { project, subquery } from '../../ast/constructors.js';
import { fromAst } from '../../builder/query/from-ast.js';
import { bodyOf, stateOf } from '../../builder/query/state.js';
import { shapeOfEntity } from '../../builder/scope/entity.js';
import { fail } from '../../errors.js';
import type { Operation } from '../definition/types.js';
import { handleOf, type Subject } from '../input/subject.js';

/** These declare no variable, and leave the rows as they are. */
const INLINE: readonly Clause['kind'][] = ['Set', 'Remove', 'Foreach'];

/** What the `afterWrite` hooks add. Anything that could change the rows or the scope goes in a subquery. */
export function afterWrite({ definition, variable }: Subject, operation: Operation): Clause[] {
  return definition.hooks.flatMap(({ afterWrite: hook }) => {
    if (!hook) return [];
    const place = `The afterWrite hook of ${definition.name}`;
    // The hook's query starts with a WITH, so that it can begin with `.where`.
    const opening = project('With', [variable]);
    const start = fromAst(
      { kind: 'Query', clauses: [opening] },
      { shapes: new Map([[variable.name, shapeOfEntity(definition)]]) },
    );
    const { clauses } = bodyOf(
      stateOf(hook(start, handleOf(variable, definition), operation), `${place}, as its result,`),
      'a hook',
    );
    const added = clauses[0] === opening ? clauses.slice(1) : clauses;
    if (added.some((clause) => clause.kind === 'Return' || clause.kind === 'Union')) {
      fail('INVALID_MODEL', `${place} cannot return rows: the model's own RETURN follows it.`);
    }
    return added.every((clause) => INLINE.includes(clause.kind)) ? added : [subquery(variable, added)];
  });
}

/** A hook may add any write, so a call that has one is never sent twice unasked. */
export function hasAfterWrite({ definition }: Subject): boolean {
  return definition.hooks.some((hooks) => hooks.afterWrite);
}
