import type { Call, Clause, Match, Projection, Query } from '../../ast/clauses.js';
import { joined, kept, literal, project, variable } from '../../ast/constructors.js';
import type { Expression } from '../../ast/expressions.js';
import { failNesting, MAX_NESTING } from '../../ast/nesting.js';
import { hasColumns } from '../../ast/declarations.js';
import { lookUp, scopeAfter, scopeInside, variablesIn, type Scope } from '../../ast/scope.js';
import { isWrite, readsAfterWrite } from '../../ast/traits.js';
import { aggregates, holds, sameTree, transformTree, uses, walkTree, type AstNode } from '../../ast/walk.js';
import { constantOf } from '../lowering/expressions.js';
import { importInto } from '../lowering/imports.js';
import { byColumns } from '../lowering/projections.js';
import { hasSteps, inRowOrder } from './foreach.js';
import { keepingLive } from './live-variables.js';
import { lowerPatterns, type Fresh } from './patterns.js';
import { REFUSER, unsupported } from './refusal.js';
import { barrier, filtered, keeping } from './rows.js';
import { lowerSearch } from './searches.js';
import { readsWritten } from './touches.js';
import { lastUpdates, mendUpdates, stepsOf } from './updates.js';
import { lowerDelete, lowerMerge } from './writes.js';
import { isKind } from '../../ast/guards.js';
import { termsOf } from '../../ast/chain.js';
import { asSubquery, isPredicate, readsGraph, type GraphRead } from './subqueries.js';

export interface Naming {
  readonly fresh: Fresh;
  readonly relationships: ReadonlySet<string>;
  /** The types of the relationships that the clauses so far may create. */
  readonly created: Set<string>;
  readonly writes: boolean;
}

/** Those of the variables that a body reads, or imports further in. */
function readBy(body: Query, names: Iterable<string>): string[] {
  const read = new Set<string>();
  walkTree(body, (node) => {
    if (node.kind === 'Variable') read.add(node.name);
    if (node.kind === 'Call' && node.imports !== '*') for (const name of node.imports ?? []) read.add(name);
  });
  return [...names].filter((name) => read.has(name));
}

function refuseInForeach(clause: Clause, isLink: (target: Expression) => boolean): void {
  if (clause.kind === 'Delete' && clause.mode !== 'DETACH' && !clause.targets.every(isLink))
    unsupported('DELETE of a node inside FOREACH', 'Use DETACH DELETE, or UNWIND.');
  if (clause.kind !== 'Merge' || clause.pattern.elements.length === 1) return;
  // It would crash the server, if two items named one new relationship.
  if (clause.actions.some(({ on }) => on === 'MATCH'))
    unsupported('ON MATCH for a relationship inside FOREACH', 'Use UNWIND.');
}

/** The first WITH of a subquery is taken for its imports. A first MATCH misses a label that is new in this statement. */
function cannotOpenSubquery(first: Clause | undefined, writes: boolean): boolean {
  if (first?.kind === 'With') return first.items.some(({ name, expression }) => !sameTree(expression, variable(name)));
  return first?.kind === 'Match' && writes;
}

/** The clauses of one query, rewritten one by one. What it adds to a row stays out of `scope`, and so out of any `*`. */
class Lowering {
  readonly clauses: Clause[] = [];
  /** A LIMIT or a write has come since the last barrier. */
  #needsBarrier = false;
  /** At most one row reaches this clause. */
  #hasOneRow: boolean;
  /** What the clause that is being lowered needs besides the variables in scope. */
  #extra: string[] = [];

  constructor(
    public scope: Scope,
    private readonly naming: Naming,
    private readonly depth: number,
    private readonly within?: Clause['kind'],
  ) {
    if (depth > MAX_NESTING) failNesting();
    this.#hasOneRow = !within;
  }

  get #names(): string[] {
    if (this.scope.open) unsupported('This clause after raw text or YIELD *');
    return [...variablesIn(this.scope).keys(), ...this.#extra];
  }

  /** FalkorDB needs a WITH between an OPTIONAL MATCH and a MATCH. */
  #followsOptional(clause: Clause): boolean {
    if (clause.kind !== 'Match' || clause.optional) return false;
    const previous = this.clauses.findLast((each) => isKind(each, 'With', 'Match'));
    return previous?.kind === 'Match' && previous.optional;
  }

  #add(...clauses: Clause[]): void {
    for (const clause of clauses) {
      if (readsAfterWrite(this.clauses.at(-1), clause) || this.#followsOptional(clause))
        this.clauses.push(keeping(this.#names, this.naming.fresh));
      this.clauses.push(clause);
      this.#needsBarrier ||=
        isWrite(clause.kind) || clause.kind === 'Call' || ('limit' in clause && !!(clause.limit ?? clause.skip));
    }
  }

  /** Before a clause that has conditions. */
  #barrier(): void {
    if (this.#needsBarrier) this.#add(...barrier(this.#names, this.naming.fresh));
    this.#needsBarrier = false;
  }

  #body(query: Query, scope: Scope, within: Clause['kind'] | undefined): Query {
    return lowerQuery(query, this.naming, scope, this.depth + 1, within);
  }

  /** Adds the CALL for an expression that reads the graph, and gives what then stands for it. */
  #lift(node: GraphRead): Expression {
    const { clauses, result, value } = asSubquery(node, this.scope, this.naming.fresh);
    const imports = [...variablesIn(this.scope).keys()].filter((name) => uses(node, variable(name)));
    this.#barrier();
    this.#call({ kind: 'Call', optional: false, imports, body: { kind: 'Query', clauses } });
    this.#needsBarrier = false;
    this.#extra.push(result.name);
    return value;
  }

  /** The node, with each outermost expression that reads the graph lifted out of it. */
  #lifted<T extends AstNode | undefined>(root: T): T {
    if (!root || !holds(root, readsGraph)) return root;
    const found = new Map<AstNode, Expression>();
    const visit = (node: AstNode): boolean => {
      if (readsGraph(node)) {
        if (!found.has(node)) found.set(node, this.#lift(node));
        return false;
      }
      if (!('variable' in node && 'list' in node) || node.kind === 'Unwind') return true;
      // The rest rests on an item of the list.
      walkTree(node.list, visit);
      return false;
    };
    walkTree(root, visit);
    return transformTree(root, (node) => found.get(node)) as T;
  }

  #filter(condition: Expression): void {
    this.#barrier();
    const lifted = this.#lifted(condition);
    this.#add(filtered(this.#names, lifted, this.naming.fresh));
  }

  #match(clause: Match): void {
    const { fresh } = this.naming;
    if (clause.hints?.length || clause.search) unsupported('A hint or SEARCH');
    const { patterns, where, lists } = lowerPatterns(
      clause.patterns,
      clause.where,
      fresh,
      (name) => !!lookUp(this.scope, name),
      this.naming.created,
    );
    const isLate = (term: Expression): boolean => holds(term, readsGraph) && !isPredicate(term);
    const late = termsOf(where).filter(isLate);
    if (late.length && clause.optional) unsupported('A subquery or a pattern in the WHERE of an OPTIONAL MATCH');
    this.#barrier();
    this.#add({
      ...clause,
      patterns,
      where: joined(
        'AND',
        termsOf(where).filter((term) => !isLate(term)),
      ),
    });
    this.scope = scopeAfter(this.scope, clause);
    this.#extra = patterns.flatMap(({ variable }, at) => (variable === clause.patterns[at]!.variable ? [] : variable!));
    if (lists.size)
      this.#add(
        keeping(
          this.#names.filter((name) => !lists.has(name)),
          fresh,
          ...lists,
        ),
      );
    if (late.length) this.#filter(joined('AND', late)!);
  }

  #project(given: Projection): void {
    const { fresh } = this.naming;
    if (given.groupBy) unsupported('GROUP BY');
    const others = given.star
      ? [...variablesIn(this.scope).keys()].filter((name) => !given.items.some((item) => item.name === name))
      : [];
    const isListed = given.star && !this.scope.open;
    const items = [...(isListed ? others.sort().map(kept) : []), ...given.items.map((item) => this.#lifted(item))];
    const isGrouped = given.distinct || items.some(aggregates);
    const after = scopeAfter(this.scope, given);
    // A write before LIMIT 0 would be skipped.
    const isNone = constantOf(given.limit) === 0n && this.naming.writes;
    const clause: Projection = {
      ...given,
      orderBy: given.orderBy?.map((key) =>
        isGrouped ? { ...key, expression: byColumns(key.expression, given) } : key,
      ),
      star: given.star && !isListed,
      items: items.length || !isListed ? items : keeping([], fresh).items,
    };
    const where = isGrouped ? given.where && byColumns(given.where, given) : given.where;
    const columns = clause.items.map(({ name }) => name);
    // Its condition may read variables that it drops.
    const dropped =
      where && !isGrouped && isListed === given.star
        ? this.#names.filter((name) => !columns.includes(name) && uses(where, variable(name)))
        : [];
    if (isNone) {
      this.#add(
        { ...clause, kind: 'With', limit: undefined, where: undefined },
        filtered(columns, literal(false), fresh),
        project(clause.kind, columns.map(variable)),
      );
    } else if (!where) this.#add(clause);
    else if (!clause.limit && !clause.skip && !holds(where, readsGraph) && !isGrouped && !dropped.length) {
      this.#barrier();
      this.#add(clause);
    } else {
      const widened = { ...clause, items: [...clause.items, ...dropped.map(kept)], where: undefined };
      this.#add(widened);
      this.scope = scopeAfter(this.scope, widened);
      this.#extra = [];
      this.#filter(where);
    }
    this.#hasOneRow ||= !this.within && items.length > 0 && items.every(aggregates);
    this.scope = after;
  }

  #call(clause: Call): void {
    if (clause.transactions) unsupported('CALL { … } IN TRANSACTIONS');
    // Such a subquery would run for the first row alone.
    const returns = hasColumns(clause.body.clauses.at(-1)?.kind);
    const runsOnce = (node: AstNode): boolean =>
      isKind(node, 'Merge', 'Delete') || (returns && node.kind === 'Foreach');
    if (!this.#hasOneRow && holds(clause.body, runsOnce))
      unsupported('MERGE, DELETE or FOREACH in a CALL { … } that runs for several rows', 'Put it in the outer query.');
    const { imports } = clause;
    const names = imports === '*' ? readBy(clause.body, variablesIn(this.scope).keys()) : imports;
    const closed = { ...clause, imports: undefined, body: importInto(clause.body, names ?? [], REFUSER) };
    this.#add({ ...closed, body: this.#body(closed.body, scopeInside(this.scope, closed, closed.body), 'Call') });
  }

  addAll(clauses: readonly Clause[]): void {
    const live = keepingLive(clauses);
    for (let at = 0; at < clauses.length;) {
      const clause = clauses[at]!;
      this.scope = live(this.scope, at);
      const isPlain = this.within === 'Foreach' || (this.#hasOneRow && !hasSteps(clause));
      const ordered = isPlain ? undefined : inRowOrder(clauses, at);
      this.#clause(ordered?.call ?? clause);
      at += ordered?.length ?? 1;
    }
  }

  #clause(clause: Clause): void {
    const { fresh, relationships } = this.naming;
    const isLink = (target: Expression): boolean => target.kind === 'Variable' && relationships.has(target.name);
    const after = scopeAfter(this.scope, clause);
    const all = { kind: 'With', distinct: false, star: true, items: [] } as const;
    if (clause.kind === 'Create' || clause.kind === 'Merge')
      walkTree(clause, (node) => {
        if (node.kind === 'RelationshipPattern' && node.labels?.kind === 'Label')
          this.naming.created.add(node.labels.name);
      });
    if (this.within === 'Foreach' && clause.kind !== 'Foreach') {
      refuseInForeach(clause, isLink);
      this.clauses.push(clause);
      this.scope = after;
      return;
    }
    switch (clause.kind) {
      case 'Match':
        this.#match(clause);
        break;
      case 'With':
      case 'Return':
        this.#project(clause);
        break;
      case 'Filter':
        this.#filter(clause.condition);
        break;
      case 'Let':
        this.#project({ ...all, items: clause.items });
        break;
      case 'Page':
        this.#project({ ...clause, ...all });
        break;
      case 'Call':
        this.#call(clause);
        break;
      case 'CallProcedure': {
        const search = lowerSearch(clause, fresh);
        if (search) this.#call(search as Call);
        else this.#add({ ...clause, args: (clause.args ?? []).map((each) => this.#lifted(each)), where: undefined });
        this.scope = after;
        if (clause.where) this.#filter(clause.where);
        break;
      }
      case 'Union':
        this.#add({
          ...clause,
          branches: clause.branches.map((branch) =>
            this.#body(branch, scopeInside(this.scope, clause, branch), this.within),
          ),
        });
        break;
      case 'Foreach': {
        const list = this.within === 'Foreach' ? clause.list : this.#lifted(clause.list);
        this.#add({
          ...clause,
          list,
          body: this.#body(clause.body, scopeInside(this.scope, clause, clause.body), 'Foreach'),
        });
        break;
      }
      case 'Merge': {
        const merge = this.#lifted(clause);
        const [before, names] = [this.#names, [...variablesIn(after).keys(), ...this.#extra]];
        for (const each of lowerMerge(merge, before, names, fresh, this.#hasOneRow)) this.clauses.push(each);
        this.#needsBarrier = true;
        break;
      }
      case 'Delete': {
        const lifted = this.#lifted(clause);
        this.#add(...lowerDelete(lifted, this.#names, fresh, isLink));
        break;
      }
      case 'Set':
        for (const step of stepsOf(clause)) {
          const lifted = this.#lifted(step);
          if (readsWritten([lifted], lastUpdates(this.clauses))) this.#add(keeping(this.#names, fresh));
          this.#add(lifted);
        }
        break;
      case 'Finish':
        break;
      default:
        this.#add(this.#lifted(clause));
    }
    this.#hasOneRow &&= !isKind(clause, 'Match', 'Unwind', 'LoadCsv', 'Call', 'CallProcedure', 'Merge', 'RawClause');
    this.scope = after;
    this.#extra = [];
  }

  /** A statement that returns nothing must end with a write, so one that writes nothing is added. */
  end(last: Clause | undefined): void {
    const { kind } = this.clauses.at(-1) ?? {};
    if (!last || (kind !== 'With' && (last.kind !== 'Finish' || isWrite(kind)))) return;
    const [item, nothing] = [this.naming.fresh('item'), literal([])];
    this.clauses.push({
      kind: 'Foreach',
      variable: item.name,
      list: nothing,
      body: { kind: 'Query', clauses: [{ kind: 'Delete', targets: [item] }] },
    });
  }
}

export function lowerQuery(query: Query, naming: Naming, scope: Scope = {}, depth = 0, within?: Clause['kind']): Query {
  const lowering = new Lowering(scope, naming, depth, within);
  lowering.addAll(query.clauses);
  lowering.end(query.clauses.at(-1));
  const [first] = lowering.clauses;
  const isMistaken = within === 'Call' && cannotOpenSubquery(first, naming.writes);
  const start = isMistaken
    ? [{ kind: 'Unwind', list: literal([1n]), variable: naming.fresh('one').name } as const]
    : [];
  return mendUpdates({ ...query, clauses: [...start, ...lowering.clauses] });
}
