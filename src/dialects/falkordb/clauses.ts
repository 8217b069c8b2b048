import type { Call, Clause, Match, Projection, Query } from '../../ast/clauses.js';
import { binary, invoke, joined, kept, literal, project, variable } from '../../ast/constructors.js';
import type { Expression, PatternComprehension } from '../../ast/expressions.js';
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
import { lowerPatterns, termsOf, type Fresh } from './patterns.js';
import { REFUSER, unsupported } from './refusal.js';
import { barrier, filtered, keeping } from './rows.js';
import { lowerSearch } from './searches.js';
import { readsWritten } from './touches.js';
import { lastUpdates, mendUpdates, stepsOf } from './updates.js';
import { lowerDelete, lowerMerge } from './writes.js';

export interface Naming {
  readonly fresh: Fresh;
  readonly relationships: ReadonlySet<string>;
  /** The types of the relationships that the clauses so far may create. */
  readonly created: Set<string>;
  readonly writes: boolean;
}

const isNested = (node: AstNode): boolean =>
  node.kind === 'Subquery' ||
  node.kind === 'PatternComprehension' ||
  (node.kind === 'PatternExpression' && !node.pattern.selector);

/** A condition that FalkorDB takes in a WHERE as it is: a plain pattern, or its absence. */
function isPredicate(term: Expression): boolean {
  const test = term.kind === 'Unary' ? term.operand : term;
  return (
    test.kind === 'PatternExpression' &&
    test.pattern.elements.length === 3 &&
    !holds(
      test.pattern,
      (node) =>
        /^(?:Label(?:Or|Not)|AnyLabel|Map)$/.test(node.kind) ||
        ('where' in node && node.where) ||
        ('quantifier' in node && node.quantifier) ||
        // A fixed length would lose its labels, and use a relationship twice.
        (node.kind === 'Range' && node.min !== undefined && node.min === node.max),
    )
  );
}

const matching = ({ pattern, where }: Pick<PatternComprehension, 'pattern' | 'where'>): Match => ({
  kind: 'Match',
  optional: false,
  patterns: [pattern],
  where,
});

/** The clauses of one query, rewritten one by one. What it adds to a row stays out of `scope`, and so out of any `*`. */
class Lowering {
  readonly clauses: Clause[] = [];
  /** A LIMIT or a write has come since the last barrier. */
  #isExposed = false;
  #isSingle: boolean;
  /** What the clause that is being lowered needs besides the variables in scope. */
  #extra: string[] = [];

  constructor(
    public scope: Scope,
    private readonly naming: Naming,
    private readonly depth: number,
    private readonly within?: Clause['kind'],
  ) {
    if (depth > MAX_NESTING) failNesting();
    this.#isSingle = !within;
  }

  get #names(): string[] {
    if (this.scope.open) unsupported('This clause after raw text or YIELD *');
    return [...variablesIn(this.scope).keys(), ...this.#extra];
  }

  #add(...clauses: Clause[]): void {
    for (const clause of clauses) {
      const isLate =
        clause.kind === 'Match' &&
        !clause.optional &&
        this.clauses.findLast(({ kind }) => kind === 'With' || kind === 'Match');
      if (readsAfterWrite(this.clauses.at(-1), clause) || (isLate && isLate.kind === 'Match' && isLate.optional))
        this.clauses.push(keeping(this.#names, this.naming.fresh));
      this.clauses.push(clause);
      this.#isExposed ||=
        isWrite(clause.kind) || clause.kind === 'Call' || ('limit' in clause && !!(clause.limit ?? clause.skip));
    }
  }

  /** Before a clause that has conditions. */
  #shield(): void {
    if (this.#isExposed) this.#add(...barrier(this.#names, this.naming.fresh));
    this.#isExposed = false;
  }

  #body(query: Query, scope: Scope, within: Clause['kind'] | undefined): Query {
    return lowerQuery(query, this.naming, scope, this.depth + 1, within);
  }

  /** Works out an expression that reads the graph in a CALL of its own. Inside an expression, FalkorDB lacks or garbles it. */
  #lift(node: Expression): Expression {
    const { fresh } = this.naming;
    const [result, item] = [fresh('value'), fresh('item')];
    const inner: readonly Clause[] =
      node.kind === 'Subquery' ? node.body.clauses : [matching(node as PatternComprehension)];
    const last = inner.at(-1)!;
    const form = node.kind === 'Subquery' ? node.form : node.kind === 'PatternExpression' ? 'EXISTS' : 'COLLECT';
    const isWhole =
      last.kind === 'Union' ||
      (last.kind === 'Return' && (last.star || last.items.some(({ name }) => lookUp(this.scope, name))));
    if (isWhole && (last.kind === 'Union' || form === 'COLLECT'))
      unsupported(`${form} { } of a union or of every variable`);
    const rows = inner.flatMap((clause): Clause[] =>
      clause.kind === 'Finish' ? [] : clause.kind === 'Return' ? [{ ...clause, kind: 'With' }] : [clause],
    );
    const value =
      node.kind === 'PatternComprehension'
        ? node.map
        : last.kind === 'Return' && last.items[0]
          ? variable(last.items[0].name)
          : undefined;
    const count: Expression = { kind: 'CountAll' };
    // `collect` would pass over a null.
    const total: Expression =
      form === 'COLLECT'
        ? {
            kind: 'ListComprehension',
            variable: item,
            list: result,
            map: { kind: 'Index', subject: item, index: literal(0n) },
          }
        : form === 'COUNT'
          ? result
          : binary(result, '>', literal(0n));
    const ending = [
      ...(form === 'COLLECT' ? [project('With', [[item.name, { kind: 'List', items: [value!] }]])] : []),
      project('Return', [[result.name, form === 'COLLECT' ? invoke('collect', item) : count]]),
    ];
    const imports = [...variablesIn(this.scope).keys()].filter((name) => uses(node, variable(name)));
    this.#shield();
    this.#call({ kind: 'Call', optional: false, imports, body: { kind: 'Query', clauses: [...rows, ...ending] } });
    this.#isExposed = false;
    this.#extra.push(result.name);
    return total;
  }

  /** The node, with each outermost expression that reads the graph lifted out of it. */
  #lifted<T extends AstNode | undefined>(root: T): T {
    if (!root || !holds(root, isNested)) return root;
    const found = new Map<AstNode, Expression>();
    const visit = (node: AstNode): boolean => {
      if (isNested(node)) {
        if (!found.has(node)) found.set(node, this.#lift(node as Expression));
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
    this.#shield();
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
    const isLate = (term: Expression): boolean => holds(term, isNested) && !isPredicate(term);
    const late = termsOf(where).filter(isLate);
    if (late.length && clause.optional) unsupported('A subquery or a pattern in the WHERE of an OPTIONAL MATCH');
    this.#shield();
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
    else if (!clause.limit && !clause.skip && !holds(where, isNested) && !isGrouped && !dropped.length) {
      this.#shield();
      this.#add(clause);
    } else {
      const widened = { ...clause, items: [...clause.items, ...dropped.map(kept)], where: undefined };
      this.#add(widened);
      [this.scope, this.#extra] = [scopeAfter(this.scope, widened), []];
      this.#filter(where);
    }
    this.#isSingle ||= !this.within && items.length > 0 && items.every(aggregates);
    this.scope = after;
  }

  #call(clause: Call): void {
    if (clause.transactions) unsupported('CALL { … } IN TRANSACTIONS');
    // Such a subquery would run for the first row alone.
    const once = hasColumns(clause.body.clauses.at(-1)?.kind) ? /^(?:Merge|Delete|Foreach)$/ : /^(?:Merge|Delete)$/;
    if (!this.#isSingle && holds(clause.body, ({ kind }) => once.test(kind)))
      unsupported('MERGE, DELETE or FOREACH in a CALL { … } that runs for several rows', 'Put it in the outer query.');
    const { imports } = clause;
    const names =
      imports === '*'
        ? [...variablesIn(this.scope).keys()].filter((name) =>
            holds(
              clause.body,
              (node) =>
                (node.kind === 'Variable' && node.name === name) ||
                ('imports' in node && Array.isArray(node.imports) && node.imports.includes(name)),
            ),
          )
        : imports;
    const closed = { ...clause, imports: undefined, body: importInto(clause.body, names ?? [], REFUSER) };
    this.#add({ ...closed, body: this.#body(closed.body, scopeInside(this.scope, closed, closed.body), 'Call') });
  }

  addAll(clauses: readonly Clause[]): void {
    const live = keepingLive(clauses);
    for (let at = 0; at < clauses.length;) {
      const clause = clauses[at]!;
      this.scope = live(this.scope, at);
      const isPlain = this.within === 'Foreach' || (this.#isSingle && !hasSteps(clause));
      const ordered = isPlain ? undefined : inRowOrder(clauses, at);
      this.#clause(ordered?.call ?? clause);
      at += ordered?.length ?? 1;
    }
  }

  #clause(clause: Clause): void {
    const { fresh, relationships } = this.naming;
    const after = scopeAfter(this.scope, clause);
    const all = { kind: 'With', distinct: false, star: true, items: [] } as const;
    if (clause.kind === 'Create' || clause.kind === 'Merge')
      walkTree(clause, (node) => {
        if (node.kind === 'RelationshipPattern' && node.labels?.kind === 'Label')
          this.naming.created.add(node.labels.name);
      });
    if (this.within === 'Foreach' && clause.kind !== 'Foreach') {
      if (
        clause.kind === 'Delete' &&
        clause.mode !== 'DETACH' &&
        !clause.targets.every((each) => each.kind === 'Variable' && relationships.has(each.name))
      )
        unsupported('DELETE of a node inside FOREACH', 'Use DETACH DELETE, or UNWIND.');
      // It would crash the server, if two items named one new relationship.
      if (
        clause.kind === 'Merge' &&
        clause.pattern.elements.length > 1 &&
        clause.actions.some(({ on }) => on === 'MATCH')
      )
        unsupported('ON MATCH for a relationship inside FOREACH', 'Use UNWIND.');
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
        for (const each of lowerMerge(merge, before, names, fresh, this.#isSingle)) this.clauses.push(each);
        this.#isExposed = true;
        break;
      }
      case 'Delete': {
        const lifted = this.#lifted(clause);
        this.#add(
          ...lowerDelete(
            lifted,
            this.#names,
            fresh,
            (target) => target.kind === 'Variable' && relationships.has(target.name),
          ),
        );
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
    this.#isSingle &&= !/^(?:Match|Unwind|LoadCsv|Call|CallProcedure|Merge|RawClause)$/.test(clause.kind);
    [this.scope, this.#extra] = [after, []];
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
  // The first WITH of a subquery is taken for its imports. A first MATCH misses a label that is new in this statement.
  const isMistaken =
    within === 'Call' &&
    (first?.kind === 'With'
      ? first.items.some(({ name, expression }) => !sameTree(expression, variable(name)))
      : first?.kind === 'Match' && naming.writes);
  const start = isMistaken
    ? [{ kind: 'Unwind', list: literal([1n]), variable: naming.fresh('one').name } as const]
    : [];
  return mendUpdates({ ...query, clauses: [...start, ...lowering.clauses] });
}
