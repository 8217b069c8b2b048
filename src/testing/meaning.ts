import { chainOf } from '../ast/chain.js';
import type { Clause, Query } from '../ast/clauses.js';
import { distanceTo, inContext, type NodeContext } from '../ast/context.js';
import { bodiesOf, nameOf } from '../ast/declarations.js';
import { distanceIn, scopeAtEnd } from '../ast/scope.js';
import { sameTree, transformTree, type AstNode, type Descent } from '../ast/walk.js';
import { driverKind, tagOf } from '../values/driver-values.js';
import { FLOAT } from '../values/parameter.js';
import { asSent, sameValue } from './parameter-values.js';

// Two queries mean the same if their trees are equal once these are taken out: the names of variables and parameters,
// whether a value is a literal or a parameter, and what only the layout decides.

/** A query, and the values of its parameters. */
export type Written = readonly [ast: Query, parameters: Readonly<Record<string, unknown>>];

/** A value that has no parts. In the text, `1.0` is sure to be a FLOAT. */
interface Leaf {
  readonly value: unknown;
  readonly inText?: boolean;
}

const byKey = (a: { key: string }, b: { key: string }): number => (a.key < b.key ? -1 : a.key > b.key ? 1 : 0);

function fromValue(given: unknown): unknown {
  const value = asSent(given);
  if (Array.isArray(value)) return { kind: 'List', items: value.map(fromValue) };
  const isMap = tagOf(value as object) === 'Object' && !driverKind(value as object);
  if (!isMap || FLOAT in (value as object) || 'asymmetricMatch' in (value as object))
    return { kind: 'Literal', value: { value } };
  const entries = Object.entries(value as object).filter(([, item]) => item !== undefined);
  return {
    kind: 'Map',
    entries: entries.map(([key, item]) => ({ kind: 'MapEntry', key, value: fromValue(item) })).sort(byKey),
  };
}

function sameLeaf(expected: Leaf, received: Leaf): boolean {
  return expected.inText ? Object.is(expected.value, received.value) : sameValue(expected.value, received.value);
}

/** The columns of a query in their order, each with the variable that it is. */
function columnsOf(clauses: readonly Clause[]): unknown[] {
  const last = clauses.at(-1);
  if (last && 'yields' in last && typeof last.yields === 'object') return last.yields.map(({ name }) => name);
  const scope = scopeAtEnd(clauses);
  return Array.from(scope.columns?.keys() ?? [], (name) => [name, distanceIn(scope, name)]);
}

/** For each place in a tree, the node as it was given and its parent; and for each node, its place. */
class Places {
  readonly originals = new Map<NodeContext, AstNode>();
  readonly parents = new Map<NodeContext, AstNode>();
  readonly contexts = new Map<AstNode, NodeContext>();

  descentOf(ast: Query): Descent<NodeContext> {
    const descent = inContext(ast, true);
    const into: Descent<NodeContext>['into'] = (node, context) => {
      this.originals.set(context, node);
      this.contexts.set(node, context);
      const contextOf = descent.into(node, context);
      return (child) => {
        const inner = contextOf(child);
        this.parents.set(inner, node);
        return inner;
      };
    };
    return { ...descent, into };
  }
}

function meaningOf([ast, parameters]: Written): AstNode {
  const places = new Places();
  const unvalued = new Map<unknown, number>();
  const change = (node: AstNode, context: NodeContext): unknown => {
    const original = places.originals.get(context) as typeof node;
    const named = (name: string): unknown => distanceTo(name, context) ?? name;
    switch (node.kind) {
      case 'Variable': {
        // After DISTINCT or an aggregate, a sort key may still repeat an item on the earlier variables.
        const earlier = (): unknown => distanceTo(node.name, places.contexts.get(context.clause!)!) ?? node.name;
        return { kind: 'Variable', name: distanceTo(node.name, context) ?? `earlier ${earlier()}` };
      }
      case 'NodePattern':
      case 'RelationshipPattern': {
        const name = nameOf((original as typeof node).variable);
        return { ...node, bound: name === undefined ? -1 : (distanceTo(name, context) ?? -1) };
      }
      case 'MapProjection':
        return { ...node, keys: (original as typeof node).items.map((item) => item.kind === 'Variable' && item.name) };
      case 'Literal':
        return { kind: 'Literal', value: { value: node.value, inText: true } };
      case 'Parameter':
        if (Object.hasOwn(parameters, node.name!)) return fromValue(parameters[node.name!]);
        return { kind: 'Parameter', name: unvalued.get(node.name) ?? unvalued.set(node.name, unvalued.size).size - 1 };
      case 'Map':
        return { ...node, entries: [...node.entries].sort(byKey) };
      case 'Binary': {
        // Only the top of a chain, so that a long one takes linear time.
        const isLogical = /^(?:AND|OR|XOR)$/.test(node.operator);
        const parent = places.parents.get(context);
        const continues = parent?.kind === 'Binary' && parent.operator === node.operator;
        return isLogical && !continues ? { kind: node.operator, operands: chainOf(node).operands } : node;
      }
      case 'FunctionCall':
        return node.name.includes('.') ? node : { ...node, name: node.name.toLowerCase() };
      case 'SortItem':
        return { ...node, direction: node.direction ?? 'ASC' };
      case 'ProjectionItem':
        return { kind: node.kind, expression: node.expression };
      case 'YieldItem':
        return { kind: node.kind, field: node.field };
      case 'Subquery':
        return { ...node, short: false };
      case 'Pattern':
      case 'Unwind':
      case 'LoadCsv':
      case 'Foreach':
        return { ...node, variable: node.variable !== undefined };
      case 'IndexHint':
      case 'ScanHint':
        return { ...node, variable: named(node.variable) };
      case 'JoinHint':
        return { ...node, variables: node.variables.map((name) => named(name)) };
      case 'Search':
        return { ...node, variable: named(node.variable), score: node.score !== undefined };
      case 'InTransactions':
        return { ...node, status: node.status !== undefined };
      case 'Call':
        return typeof node.imports === 'object' ? { ...node, imports: node.imports.map((name) => named(name)) } : node;
      case 'Union':
      case 'When': {
        // The branches' columns go together by name.
        const all = bodiesOf(original as Clause).map(({ clauses }) => [...(scopeAtEnd(clauses).columns?.keys() ?? [])]);
        return { ...node, order: all.map((names) => names.map((name) => all[0]!.indexOf(name))) };
      }
      case 'Query': {
        const { plan, options } = node.prefix ?? {};
        const columns = original === ast && columnsOf(ast.clauses);
        return { kind: 'Query', clauses: node.clauses, plan, options, columns };
      }
      default:
        return node;
    }
  };
  return transformTree(ast, change as never, places.descentOf(ast));
}

export function meanTheSame(expected: Written, received: Written): boolean {
  return sameTree(meaningOf(expected), meaningOf(received), sameLeaf as never);
}
