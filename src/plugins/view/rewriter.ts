import { READING_PROCEDURES } from '../../ast/access.js';
import type { Call, Clause, Match, Projection, Query, Union, When } from '../../ast/clauses.js';
import { isLock, keepIf, kept, literal, onlyIf, variable } from '../../ast/constructors.js';
import type { Expression, Variable } from '../../ast/expressions.js';
import { failNesting, MAX_NESTING } from '../../ast/nesting.js';
import type { Pattern } from '../../ast/patterns.js';
import { bodiesOf, hasColumns } from '../../ast/scope.js';
import { aggregates, childrenOf, walkTree, withChildren, type AstNode } from '../../ast/walk.js';
import type { Occasion } from '../../print/plugin.js';
import { descend, reachesGraph, type Descending } from './expressions.js';
import { Names, UNKNOWN, type Known } from './names.js';
import { Filtering } from './patterns.js';
import { quietCondition } from './quiet.js';
import { matchInView, searchInView } from './searches.js';
import type { Place, View, Write, Written } from './view.js';
import { UNLINKINGS } from './writes.js';

/** Procedures that tell nothing of the graph. */
const HARMLESS = ['db.ping', 'db.index.fulltext.listAvailableAnalyzers'];

/** No expression can write, so only clauses are searched. */
function deletes(clause: Clause): boolean {
  const pending = [clause];
  for (const each of pending) {
    if (each.kind === 'Delete') return true;
    for (const body of each.kind === 'Foreach' ? [each.body] : bodiesOf(each))
      for (const inner of body.clauses) pending.push(inner);
  }
  return false;
}

/** Keeps one query in a view, clause by clause. */
class Rewriter implements Descending {
  hasDeleted = false;
  #depth = 0;
  #doubts = 0;
  #count = 0;
  #taken: string | undefined;

  constructor(
    readonly view: View,
    readonly occasion: Occasion,
    readonly root: Query,
  ) {}

  get isSure(): boolean {
    return !this.#doubts;
  }

  unsure<T>(rewrite: () => T): T {
    this.#doubts++;
    const result = rewrite();
    this.#doubts--;
    return result;
  }

  fresh(staysIn?: Names): Variable {
    if (this.#taken === undefined) {
      // Names stand in many fields, and in raw text. Only those that begin like ours can clash.
      const texts: string[] = [];
      walkTree(this.root, (node) => {
        if (node.kind === 'Parameter' || node.kind === 'Literal') return;
        for (const value of Object.values(node).flat())
          if (typeof value === 'string' && value.includes('_v')) texts.push(value);
      });
      this.#taken = '_v';
      while (texts.some((text) => text.includes(this.#taken!))) this.#taken += '_';
    }
    if (staysIn) staysIn.hasExtras = true;
    return variable(`${this.#taken}${++this.#count}`);
  }

  part<T extends AstNode>(node: T, names: Names): T {
    if (!reachesGraph(node, this)) return node;
    if (node.kind === 'FunctionCall') this.view.limits.routine('function', node.name);
    if (node.kind === 'Raw') this.view.limits.raw();
    if (++this.#depth > 2 * MAX_NESTING) failNesting();
    const result = descend(node, this, names) as T;
    this.#depth--;
    return result;
  }

  expression(node: Expression, names: Names): Expression {
    return this.part(node, names);
  }

  /** Rewrites the parts of a clause that holds no pattern and no body. */
  #parts<T extends AstNode>(node: T, names: Names): T {
    return reachesGraph(node, this)
      ? (withChildren(
          node,
          childrenOf(node).map((each) => this.part(each, names)),
        ) as T)
      : node;
  }

  #condition(node: Expression, names: Names): Expression {
    return quietCondition(this.part(node, names), names, this.view);
  }

  /** `names` is left with the query's columns, if it has any. */
  query(query: Query, names: Names, inForeach = false): Query {
    if ((this.#depth += 2) > 2 * MAX_NESTING + 2) failNesting();
    const clauses: Clause[] = [];
    let into = clauses;
    query.clauses.forEach((given, at) => {
      const previous = query.clauses[at - 1];
      const locked = this.view.afterLock && previous?.kind === 'Set' && previous.items.every(isLock);
      const clause = locked
        ? this.view.afterLock!(
            given,
            previous.items.map(({ target }) => target),
          )
        : given;
      if (this.view.survives) this.hasDeleted ||= deletes(clause);
      const isLast = (query.clauses[at + 1]?.kind ?? 'Next') === 'Next';
      const place = { pass: this, names, inForeach, isLast, followsColumns: hasColumns(previous?.kind) };
      const { clauses: made, within, when, then = [] } = this.#clause(clause, place);
      if (clause.kind !== 'Use') names.awaitsWith = false;
      if (within)
        into.push({
          kind: 'Foreach',
          variable: within[0].name,
          list: within[1],
          body: { kind: 'Query', clauses: (into = []) },
        });
      for (const each of made) into.push(each);
      if (when && (then.length || !place.isLast)) {
        // FOREACH takes no WITH, so there the rest of the body moves into a conditional one.
        into.push(inForeach ? onlyIf(when, this.fresh(), (into = [])) : keepIf(when));
      }
      for (const each of then) into.push(each);
    });
    this.#depth -= 2;
    return { ...query, clauses };
  }

  #clause(clause: Clause, place: Place): Written {
    const { names } = place;
    const { limits } = this.view;
    switch (clause.kind) {
      case 'Match':
        return { clauses: this.#match(clause, place) };
      case 'With':
      case 'Return':
        return { clauses: [this.#projection(clause, names)] };
      case 'Create':
      case 'Merge':
      case 'Set':
      case 'Remove':
      case 'Delete':
        return this.#write(clause, place);
      case 'Foreach': {
        if (UNLINKINGS.has(clause)) return { clauses: [clause] };
        const list = this.part(clause.list, names);
        names.stretch = {};
        const inner = new Names(names);
        inner.own.set(clause.variable, names.itemOf(clause.list));
        return { clauses: [{ ...clause, list, body: this.query(clause.body, inner, true) }] };
      }
      case 'Call':
        return { clauses: [this.#call(clause, names)] };
      case 'Union':
      case 'When':
        return { clauses: [this.#branches(clause, names)] };
      case 'CallProcedure': {
        const args = clause.args?.map((each) => this.part(each, names));
        names.declare(clause);
        const call = { ...clause, args, where: clause.where && this.#condition(clause.where, names) };
        const search = searchInView(call, place);
        if (
          !search &&
          !HARMLESS.includes(call.name) &&
          (this.view.isSecret || !READING_PROCEDURES.includes(call.name) || call.name.includes('.query'))
        )
          limits.routine('procedure', call.name);
        return { clauses: search ?? [call] };
      }
      case 'Where':
      case 'Filter':
        return { clauses: [{ ...clause, condition: this.#condition(clause.condition, names) }] };
      case 'MergeAction':
        return limits.refuse('ON CREATE or ON MATCH after raw text', 'Write the MERGE with the builder');
      case 'Next':
        // Only the columns before it go on, and a write has none.
        if (!place.followsColumns) Object.assign(names, { own: new Map(), hasExtras: false });
        return { clauses: [clause] };
      case 'Show':
        if (this.view.isSecret)
          limits.command(`${clause.terminate ? 'TERMINATE' : 'SHOW'}, which tells of every tenant`);
        break;
      case 'RawClause':
        limits.raw();
        // It may drop any variable, and declare it anew.
        names.own.forEach((_, name) => names.own.set(name, UNKNOWN));
        break;
      default:
        clause.kind satisfies 'Page' | 'Let' | 'Unwind' | 'LoadCsv' | 'Use' | 'Finish';
    }
    const rewritten =
      clause.kind === 'Unwind' ? this.#parts(clause, names) : this.unsure(() => this.#parts(clause, names));
    names.declare(clause);
    return { clauses: [rewritten] };
  }

  #match(clause: Match, place: Place): Clause[] {
    const { names } = place;
    const fresh = names.declare(clause);
    const isNew = !!clause.search && fresh.has(clause.search.variable);
    const filtering = new Filtering(this, names, fresh);
    const patterns = clause.patterns.map((pattern) => filtering.pattern(pattern));
    const where = filtering.where(clause.where);
    const { optional, mode, hints } = clause;
    if (!clause.search) return [{ kind: 'Match', optional, patterns, where, mode, hints }];
    return matchInView(
      { ...clause, patterns, where, search: this.unsure(() => this.#parts(clause.search!, names)) },
      place,
      isNew,
    );
  }

  /** Spells out `*`, where it would pass on the plugin's own variables or group by them. */
  #starless(clause: Projection, names: Names): Projection {
    const isPlain = clause.kind === 'With' && !clause.distinct && !clause.items.length && !clause.groupBy;
    if (!clause.star || !names.hasExtras || isPlain) return clause;
    if (names.open) this.view.limits.refuse('`*` after raw text or YIELD *', 'List the variables');
    const others = [...names.own.keys()].filter((name) => !clause.items.some((item) => item.name === name));
    const items = [...others.sort().map(kept), ...clause.items];
    return {
      ...clause,
      star: false,
      items:
        items.length || clause.kind === 'Return' ? items : [{ ...kept(this.fresh().name), expression: literal(1n) }],
    };
  }

  #projection(given: Projection, names: Names): Projection {
    const clause = this.#starless(given, names);
    const items = clause.items.map((item) => this.part(item, names));
    const columns = new Map<string, Known>();
    for (const { name, expression } of given.items) columns.set(name, names.of(expression));
    const { orderBy, skip, limit, groupBy, where } = clause;
    let rewritten = items.every((item, at) => item === clause.items[at]) ? clause : { ...clause, items };
    const reaches = (node: AstNode | undefined): boolean => !!node && reachesGraph(node, this);
    if (where || groupBy || orderBy?.some(reaches) || reaches(skip) || reaches(limit)) {
      const seen = new Names(names);
      seen.own = columns;
      // The server groups rows only after it has filtered them.
      if (where && (clause.distinct || items.some(aggregates))) seen.stretch = {};
      // After `WITH *` every variable is sure to be there.
      const rewrite = (): Projection => ({
        ...rewritten,
        orderBy: orderBy?.map((key) => this.part(key, seen)),
        skip: skip && this.part(skip, seen),
        limit: limit && this.part(limit, seen),
        groupBy: typeof groupBy === 'object' ? groupBy.map((key) => this.part(key, seen)) : groupBy,
        where: where && this.#condition(where, seen),
      });
      rewritten = given.star ? rewrite() : this.unsure(rewrite);
    }
    if (given.star) columns.forEach((known, name) => names.own.set(name, known));
    else [names.own, names.open] = [columns, false];
    if (!clause.star) names.hasExtras = given.star && !names.own.size;
    return rewritten;
  }

  #write(clause: Write, place: Place): Written {
    const { names } = place;
    names.stretch = {};
    const fresh = names.declare(clause);
    const within = <T extends AstNode>(node: T): T =>
      node.kind === 'Pattern' || node.kind === 'ParenthesizedPath'
        ? (withChildren(node, childrenOf(node).map(within)) as T)
        : this.unsure(() => this.#parts(node, names));
    const pattern = (given: Pattern): Pattern =>
      given.elements.some((each) => reachesGraph(each, this)) ? within(given) : given;
    const rewritten =
      clause.kind === 'Create'
        ? { ...clause, patterns: clause.patterns.map(pattern) }
        : clause.kind === 'Merge'
          ? {
              ...clause,
              pattern: pattern(clause.pattern),
              actions: clause.actions.map((action) => this.#parts(action, names)),
            }
          : this.#parts(clause, names);
    return this.view.write(rewritten, place, fresh);
  }

  #call(clause: Call, names: Names): Call {
    const inner = names.inside(clause, clause.body);
    const query = this.query(clause.body, inner);
    const transactions = clause.transactions && this.unsure(() => this.#parts(clause.transactions!, names));
    if (hasColumns(clause.body.clauses.at(-1)?.kind)) {
      inner.own.forEach((known, name) => names.own.set(name, known));
      names.open ||= inner.open;
    }
    names.declare(clause);
    return { ...clause, body: query, transactions };
  }

  #branches(clause: Union | When, names: Names): Clause {
    const ends: Names[] = [];
    const branch = (query: Query): Query => {
      ends.push(names.inside(clause, query));
      return this.query(query, ends.at(-1)!);
    };
    const rewritten: Clause =
      clause.kind === 'Union'
        ? { ...clause, branches: clause.branches.map(branch) }
        : {
            ...clause,
            branches: clause.branches.map((each) => ({
              ...each,
              condition: this.part(each.condition, names),
              body: branch(each.body),
            })),
            otherwise: clause.otherwise && branch(clause.otherwise),
          };
    const columns = hasColumns(bodiesOf(clause)[0]?.clauses.at(-1)?.kind) ? ends[0]!.own : [];
    names.own = new Map(
      Array.from(columns, ([name, { is }]) => [
        name,
        ends.every((end) => end.own.get(name)?.is === is) ? { is } : UNKNOWN,
      ]),
    );
    names.hasExtras = false;
    return rewritten;
  }
}

/** The query as it would be if the graph held only what is in view. */
export function keepInView(query: Query, view: View, occasion: Occasion): Query {
  return new Rewriter(view, occasion, query).query(query, new Names());
}
