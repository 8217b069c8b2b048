import type { Projection, ProjectionItem, Query } from '../../ast/clauses.js';
import { kept } from '../../ast/constructors.js';
import { failNesting, MAX_NESTING } from '../../ast/nesting.js';
import { aggregates, walkTree, type AstNode } from '../../ast/walk.js';
import type { Printer } from '../../print/dialect.js';

export type Refuser = Pick<Printer, 'unsupported'>;

export function withOf(items: readonly ProjectionItem[], star = false): Projection {
  return { kind: 'With', distinct: false, star, items };
}

function addVariables(root: AstNode, names: Set<string>): void {
  walkTree(root, (node) => {
    if (node.kind === 'Variable') names.add(node.name);
    if (node.kind === 'Call' && Array.isArray(node.imports)) for (const name of node.imports) names.add(name);
  });
}

/** The body of `CALL (a) { … }` for `CALL { WITH a … }`, where a later WITH drops an import unless it names it. */
export function importInto(body: Query, imports: readonly string[], out: Refuser, depth = 0): Query {
  const [first] = body.clauses;
  if (!imports.length) return body;
  if (depth > MAX_NESTING) failNesting();
  if (first?.kind === 'Union') {
    const branches = first.branches.map((branch) => importInto(branch, imports, out, depth + 1));
    return { ...body, clauses: [{ ...first, branches }, ...body.clauses.slice(1)] };
  }
  const usedLater = new Set<string>();
  const clauses = [...body.clauses].reverse().map((clause) => {
    if (clause.kind === 'With' && !clause.star) {
      const { items, where, orderBy = [] } = clause;
      if (clause.distinct || items.some(aggregates))
        for (const part of [where, ...orderBy]) if (part) addVariables(part, usedLater);
      const carried = imports.filter((name) => usedLater.has(name) && !items.some((item) => item.name === name));
      // With a grouping key, an aggregation over no rows would give no row instead of one.
      if (carried.length && items.every(aggregates))
        out.unsupported('An import used after a WITH that only aggregates');
      clause = { ...clause, items: [...items, ...carried.map(kept)] };
    }
    addVariables(clause, usedLater);
    if (clause.kind === 'Call' && clause.imports === '*') for (const name of imports) usedLater.add(name);
    return clause;
  });
  return { ...body, clauses: [withOf(imports.map(kept)), ...clauses.reverse()] };
}
