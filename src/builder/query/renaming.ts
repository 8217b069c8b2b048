// A fragment under the names of the query that it is appended to.
import type { Clause, Projection, Query } from '../../ast/clauses.js';
import { namer, variable } from '../../ast/constructors.js';
import { transformTree, walkTree, type AstNode } from '../../ast/walk.js';
import { fail } from '../../errors.js';
import { entriesOf } from '../expressions/operand.js';
import { nameFor } from '../node.js';
import { bind, isBound, NO_VARIABLES, type Scope } from '../scope/scope.js';
import { neededBy } from './from-ast.js';
import { astOf, link, start, type State } from './state.js';

type Rename = (name: string) => string;

/** The fields of a node that hold the names of variables. */
function nameFields(node: AstNode): readonly string[] {
  if (node.kind === 'Variable' || node.kind === 'ProjectionItem' || node.kind === 'YieldItem') return ['name'];
  return ['variable', 'variables', 'imports', 'score', 'status', 'total'];
}

function renamedNode(node: AstNode, rename: Rename): AstNode {
  const copy: Record<string, unknown> = { ...node };
  for (const field of nameFields(node)) {
    const value = copy[field];
    if (Array.isArray(value)) copy[field] = value.map(rename);
    else if (typeof value === 'string' && value !== '*') copy[field] = rename(value);
  }
  return copy as unknown as AstNode;
}

function renamedTree(query: Query, rename: Rename): Query {
  // In a map projection, a variable's name is also its key.
  const keyed = transformTree(query, (node) => {
    if (node.kind === 'Raw')
      fail(
        'INVALID_ARGUMENT',
        'A fragment with raw text cannot be renamed. Put its variables in ${…}, in a function of your own.',
      );
    if (node.kind !== 'MapProjection') return undefined;
    const items = node.items.map((item) =>
      item.kind === 'Variable' && rename(item.name) !== item.name
        ? ({ kind: 'MapEntry', key: item.name, value: item } as const)
        : item,
    );
    return { ...node, items };
  });
  return transformTree(keyed, (node) =>
    node.kind === 'Parameter' || node.kind === 'Local' ? undefined : renamedNode(node, rename),
  ) as Query;
}

/** A row's columns keep their names. */
function withColumnsOf(original: Projection, renamed: Projection): Projection {
  const columns = new Map(renamed.items.map(({ name }, at) => [name, original.items[at]!.name]));
  const toColumn = (node: AstNode): AstNode | undefined =>
    node.kind === 'Variable' && columns.has(node.name) ? variable(columns.get(node.name)!) : undefined;
  return {
    ...renamed,
    items: renamed.items.map((item) => ({ ...item, name: columns.get(item.name)! })),
    orderBy: renamed.orderBy?.map((key) => transformTree(key, toColumn) as typeof key),
  };
}

function renamedScope(scope: Scope, rename: Rename): Scope {
  if (scope.name === undefined) return scope;
  return bind(renamedScope(scope.parent!, rename), rename(scope.name), scope.shape, scope.refines);
}

/** The fragment, with the names in `given`. Any other variable of its own that `outer` has too gets a new name. */
export function renamedFragment(part: State, given: unknown, outer: Scope): State {
  const ast = astOf(part);
  const needed = neededBy(part);
  const own = new Set(needed.keys());
  walkTree(ast, (node) => void renamedNode(node, (name) => (own.add(name), name)));
  const names = new Map(entriesOf(given, '.append()').map(([from, to]) => [from, nameFor(to, '.append()')]));
  const stranger = [...names.keys()].find((name) => !own.has(name));
  if (stranger !== undefined) fail('INVALID_ARGUMENT', `The fragment has no variable \`${stranger}\` to rename.`);
  const taken = new Set(names.values());
  const fresh = namer([...own, ...taken]);
  for (const name of own) {
    if (names.has(name) || needed.has(name)) continue;
    let other = name;
    while (taken.has(other) || isBound(outer, other)) other = fresh(name).name;
    names.set(name, other);
  }
  const rename: Rename = (name) => names.get(name) ?? name;
  const clauses: Clause[] = [...renamedTree(ast, rename).clauses];
  const [last, renamedLast] = [ast.clauses.at(-1), clauses.at(-1)];
  const returns = last?.kind === 'Return' && renamedLast?.kind === 'Return';
  if (returns) clauses[clauses.length - 1] = withColumnsOf(last, renamedLast);
  const scope = returns ? part.scope : renamedScope(part.scope, rename);
  const renamed = clauses.reduce((state, clause) => link(state, clause, scope), start(scope, NO_VARIABLES));
  return { ...renamed, frame: part.frame };
}
