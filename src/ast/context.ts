import type { Clause } from './clauses.js';
import type { Reference } from './expressions.js';
import { declareIn, nameOf } from './declarations.js';
import { distanceIn, scopeAfter, scopeInside, seeing, variablesIn, withVariable, type Scope } from './scope.js';
import { traitsOf } from './traits.js';
import { aggregates, type AstNode, type Descent } from './walk.js';

/**
 * Where a node stands, in the tree as it was given.
 *
 * @example
 * ```ts
 * const isInReturn = ({ clause }: NodeContext) => clause?.kind === 'Return';
 * ```
 */
export interface NodeContext {
  /** From the root down to the node's parent. */
  readonly ancestors: readonly AstNode[];
  /** The innermost clause that holds the node, or the node itself if it is one. */
  readonly clause: Clause | undefined;
  /** The names that it can read. For a clause, a pattern or a part of a pattern, those that were declared before it. */
  readonly variables: ReadonlySet<string>;
}

/** The lists are made when they are asked for, so that a long query takes linear time. */
class Place implements NodeContext {
  constructor(
    private readonly parent: readonly [AstNode, Place] | undefined,
    readonly clause: Clause | undefined,
    readonly scope: Scope,
    /** For a clause, the scope after it. For a pattern or a part of one, what its expressions see. */
    readonly after: Scope = scope,
  ) {}

  get ancestors(): AstNode[] {
    const found: AstNode[] = [];
    for (let at = this.parent; at; at = at[1].parent) found.push(at[0]);
    return found.reverse();
  }

  get variables(): Set<string> {
    return new Set(variablesIn(this.scope).keys());
  }
}

const add = (scope: Scope, name: string): Scope => withVariable(scope, name, undefined);

function binding(scope: Scope, ...references: Reference[]): Scope {
  return references.flatMap((each) => nameOf(each) ?? []).reduce(add, scope);
}

/** Which variable a name means here. For a clause or a part of a pattern, among those before it. */
export function distanceTo(name: string, context: NodeContext): number | undefined {
  return distanceIn((context as Place).scope, name);
}

function isPatternPart({ kind }: AstNode): boolean {
  return kind === 'Pattern' || kind === 'NodePattern' || kind === 'RelationshipPattern' || kind === 'ParenthesizedPath';
}

/** What a child reads, unless it is a clause or a part of a pattern. */
function scopeOf(child: AstNode, node: AstNode, { scope, after }: Place): Scope {
  switch (node.kind) {
    case 'With':
    case 'Return':
      if (child.kind === 'ProjectionItem') return scope;
      // ORDER BY and WHERE also see the earlier variables, unless the rows are grouped.
      if (node.distinct || node.items.some(aggregates))
        return node.star ? after : node.items.map(({ name }) => name).reduce(add, { ...scope.imports });
      return node.items.map(({ name }) => name).reduce(add, scope);
    case 'Match':
    case 'Create':
    case 'Merge':
      return after;
    case 'CallProcedure':
    case 'Show':
      return node.args?.includes(child as never) ? scope : after;
    case 'Subquery':
      return seeing(scope);
    case 'WhenBranch':
      return child === node.body ? seeing(scope) : scope;
    case 'ListComprehension':
    case 'ListPredicate':
      return child === node.list ? scope : binding(scope, node.variable);
    case 'Reduce':
      return child === node.list || child === node.initial ? scope : binding(scope, node.accumulator, node.variable);
    case 'PathLambda':
      return binding(scope, node.relationship, node.node);
    case 'PatternComprehension':
      return declareIn(node.pattern, scope, add);
    default:
      if (child.kind === 'Query' && traitsOf(node.kind)) return scopeInside(scope, node as Clause, child);
      return isPatternPart(node) ? after : scope;
  }
}

export function inContext(root: AstNode, everywhere: boolean, start: Scope = {}): Descent<NodeContext> {
  const placeOf = (node: AstNode, parent: [AstNode, Place] | undefined, scope: Scope): Place =>
    traitsOf(node.kind) && !(node.kind === 'MergeAction' && parent?.[0].kind === 'Merge')
      ? new Place(parent, node as Clause, scope, scopeAfter(scope, node as Clause))
      : new Place(parent, parent?.[1].clause, scope);
  return {
    root: placeOf(root, undefined, start),
    everywhere,
    into(node, context) {
      const parent: [AstNode, Place] = [node, context as Place];
      let { scope } = parent[1];
      return (child) => {
        const inner = node.kind === 'Query' ? scope : scopeOf(child, node, parent[1]);
        if (isPatternPart(child)) return new Place(parent, context.clause, scope, inner);
        const place = placeOf(child, parent, inner);
        if (node.kind === 'Query') scope = place.after;
        return place;
      };
    },
  };
}
