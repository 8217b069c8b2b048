// The traversal keeps the scope and calls the passes. It knows nothing of what a view hides.
import type { Query } from '../../../ast/clauses.js';
import { variable } from '../../../ast/constructors.js';
import type { Variable } from '../../../ast/expressions.js';
import { seeing } from '../../../ast/scope.js';
import { walkTree } from '../../../ast/walk.js';
import type { Occasion } from '../../../print/plugin.js';
import type { Pass, Rewriting, View } from '../view.js';
import { rewriteBody } from './clauses.js';
import { rewritePart } from './expressions.js';

/** A prefix that no name in the query has. Names stand in many fields, and in raw text. */
function freePrefix(root: Query): string {
  const texts: string[] = [];
  walkTree(root, (node) => {
    if (node.kind === 'Parameter' || node.kind === 'Literal') return;
    for (const value of Object.values(node).flat()) {
      if (typeof value === 'string' && value.includes('_v')) texts.push(value);
    }
  });
  let prefix = '_v';
  while (texts.some((text) => text.includes(prefix))) prefix += '_';
  return prefix;
}

export function traverse(root: Query, view: View, passes: readonly Pass[], occasion: Occasion): Query {
  let prefix: string | undefined;
  let count = 0;
  const newVariable = (): Variable => {
    prefix ??= freePrefix(root);
    count++;
    return variable(`${prefix}${count}`);
  };
  const rewriting: Rewriting = {
    view,
    passes,
    occasion,
    root,
    newVariable,
    part: rewritePart,
    subquery: (body, place) => rewriteBody(body, place, seeing({ ...place.scope, open: false })).body,
  };
  const place = { rewriting, scope: {}, reading: {}, trustsScope: true, mayFollowDelete: false, depth: 0 };
  return rewriteBody(root, place, {}).body;
}
