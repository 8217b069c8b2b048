import type { Clause, Query } from '../../ast/clauses.js';
import type { Expression, Local, Reference } from '../../ast/expressions.js';
import type { LabelExpression, Pattern, RelationshipPattern } from '../../ast/patterns.js';
import { declare, importsByWith, opens, type Add } from '../../ast/scope.js';

/** What is known of a variable. */
export interface Known {
  readonly is: 'node' | 'relationship' | 'path' | 'nodes' | 'relationships' | 'unknown';
  readonly labels?: LabelExpression | undefined;
  /** The query made it. */
  readonly isNew?: boolean;
  /** A pattern found it in this stretch of reading, within which the server tests conditions in any order. */
  readonly stretch?: object | undefined;
}

export const UNKNOWN: Known = { is: 'unknown' };

const ITEMS: Partial<Record<Known['is'], Known>> = { nodes: { is: 'node' }, relationships: { is: 'relationship' } };
const RESULTS = new Map<string, Known['is']>([
  ['nodes', 'nodes'],
  ['relationships', 'relationships'],
  ['startnode', 'node'],
  ['endnode', 'node'],
]);

function repeats(by: RelationshipPattern, pattern: Pattern): boolean {
  return (
    !!(by.hops ?? by.quantifier ?? by.search) ||
    /^(?:shortestPath|allShortestPaths)$/.test(pattern.selector?.form ?? '')
  );
}

/** The variables of one body, by the rules of `ast/scope.ts`. It changes as the clauses go by. */
export class Names {
  own = new Map<string, Known>();
  /** The items of the path's list that a condition is about, where the printer names them. */
  readonly locals = new Map<Local, Known>();
  /** It holds variables of the plugin's own, which `*` must not pass on. */
  hasExtras = false;
  /** It may hold variables that only the server knows of. */
  open = false;
  /** At the start of `CALL { WITH x … }`. */
  awaitsWith = false;
  stretch: object;

  /** `outer` stays in scope throughout. */
  constructor(readonly outer?: Names) {
    this.stretch = outer?.stretch ?? {};
  }

  get(name: string): Known | undefined {
    return this.own.get(name) ?? this.outer?.get(name);
  }

  about(reference: Reference): Known | undefined {
    return reference.kind === 'Variable'
      ? this.get(reference.name)
      : (this.locals.get(reference) ?? this.outer?.about(reference));
  }

  /** The scope inside a comprehension or a pattern, where one more variable stands for a single item. */
  withItem(item: Reference, known: Known): Names {
    const inner = new Names(this);
    if (item.kind === 'Variable') inner.own.set(item.name, known);
    else inner.locals.set(item, known);
    return inner;
  }

  copy(): Names {
    return Object.assign(new Names(this.outer), this, { own: new Map(this.own) });
  }

  of(node: Expression, depth = 0): Known {
    if (node.kind === 'Variable') return this.get(node.name) ?? UNKNOWN;
    if (depth > 8) return UNKNOWN;
    if (node.kind === 'Index') return this.itemOf(node.subject, depth + 1);
    if (node.kind !== 'FunctionCall' || node.args.length !== 1) return UNKNOWN;
    const name = node.name.toLowerCase();
    if (name === 'head' || name === 'last') return this.itemOf(node.args[0]!, depth + 1);
    if (name !== 'collect') return { is: RESULTS.get(name) ?? 'unknown' };
    const { is } = this.of(node.args[0]!, depth + 1);
    return is === 'node' || is === 'relationship' ? { is: `${is}s` } : UNKNOWN;
  }

  itemOf(list: Expression, depth = 0): Known {
    if (list.kind === 'ListComprehension' && !list.map && depth < 8) return this.itemOf(list.list, depth + 1);
    if (list.kind === 'List' && list.items.length === 1) return { is: this.of(list.items[0]!, depth + 1).is };
    return ITEMS[this.of(list, depth).is] ?? UNKNOWN;
  }

  /** How to record what a clause or a pattern declares. The names that are new go into `fresh`. */
  adder(kind: Clause['kind'], fresh?: Set<string>): Add<undefined> {
    const isNew = kind === 'Create';
    const stretch = kind === 'Match' ? this.stretch : undefined;
    return (_, name, by, pattern, group) => {
      let known = UNKNOWN;
      if (by.kind === 'NodePattern' || by.kind === 'RelationshipPattern') {
        const isNode = by.kind === 'NodePattern';
        // In FOREACH, a new node or relationship may hide an earlier variable.
        const hides = kind !== 'Match' && (!isNode || by.labels || by.properties || pattern!.elements.length === 1);
        if (!hides && this.get(name)) return undefined;
        const is = isNode
          ? group
            ? 'nodes'
            : 'node'
          : group || repeats(by, pattern!)
            ? 'relationships'
            : 'relationship';
        known = { is, labels: by.labels, isNew, stretch };
      } else if (by.kind === 'Pattern') known = { is: 'path', stretch };
      else if (by.kind === 'Unwind') known = this.itemOf(by.list);
      else if (by.kind === 'ProjectionItem') known = this.of(by.expression);
      this.own.set(name, known);
      fresh?.add(name);
      return undefined;
    };
  }

  declare(clause: Clause): Set<string> {
    const fresh = new Set<string>();
    declare(clause, undefined, this.adder(clause.kind, fresh));
    this.open ||= opens(clause);
    return fresh;
  }

  /** What a body of a clause starts with. */
  inside(clause: Clause, query: Query): Names {
    if (clause.kind === 'Union') return this.awaitsWith && !importsByWith(query) ? new Names() : this.copy();
    if (clause.kind !== 'Call' || clause.imports === '*') return new Names(this);
    if (!clause.imports) return importsByWith(query) ? Object.assign(this.flat(), { awaitsWith: true }) : new Names();
    const imports = new Names();
    for (const name of clause.imports) imports.own.set(name, this.get(name) ?? UNKNOWN);
    imports.stretch = this.stretch;
    return new Names(imports);
  }

  /** The same variables, any of which a WITH can drop. */
  private flat(): Names {
    const names = this.outer?.flat() ?? new Names();
    this.own.forEach((known, name) => names.own.set(name, known));
    names.hasExtras ||= this.hasExtras;
    names.open ||= this.open;
    names.stretch = this.stretch;
    return names;
  }
}
