import type { Query } from '../../ast/clauses.js';
import type { Expression, Reference } from '../../ast/expressions.js';
import { bodiesOf, declareIn, nameOf } from '../../ast/declarations.js';
import { lookUp, scopeAfter, scopeAtEnd, scopeInside, type Scope, type Tracking } from '../../ast/scope.js';
import { constantOf } from '../lowering/expressions.js';

/** What Grafeo makes of the nodes and relationships in a value: it has none, it keeps them whole, or only their ids. */
export type Fate = 'none' | 'whole' | 'ids';
/** The fate of a variable, or that of the nodes which a function gives. */
type Fates = (variable: Reference | 'nodes') => Fate;

const KEEPS = /^(?:collect|head|last|reverse)$/i;
const GIVES = /^(?:nodes|relationships|startNode|endNode)$/i;
const LOSES = /^(?:coalesce|min|max|tail|nullIf)$/i;

const worst = (fates: readonly Fate[]): Fate =>
  fates.includes('ids') ? 'ids' : fates.includes('whole') ? 'whole' : 'none';
const lost = (fate: Fate): Fate => (fate === 'none' ? fate : 'ids');

const isSame = (a: Reference, b: Reference | undefined): boolean =>
  a === b || (a.kind === 'Variable' && a.name === nameOf(b));

function fateOf(expression: Expression | undefined, fates: Fates): Fate {
  const of = (...parts: (Expression | undefined)[]): Fate => worst(parts.map((part) => fateOf(part, fates)));
  const ofAll = (parts: readonly Expression[]): Fate => worst(parts.map((part) => fateOf(part, fates)));
  switch (expression?.kind) {
    case 'Variable':
    case 'Local':
      return fates(expression);
    case 'List':
      return ofAll(expression.items);
    case 'Map':
      return ofAll(expression.entries.map(({ value }) => value));
    case 'MapProjection':
      return ofAll(
        expression.items.flatMap((item) =>
          item.kind === 'MapEntry' ? item.value : item.kind === 'Variable' ? item : [],
        ),
      );
    case 'Slice':
      return of(expression.subject);
    case 'Index': {
      // With a text for its index, this reads a property.
      const { index } = expression;
      const isPosition = (index.kind === 'Literal' || index.kind === 'Parameter') && typeof index.value === 'bigint';
      return isPosition ? of(expression.subject) : 'none';
    }
    case 'FunctionCall':
      if (GIVES.test(expression.name)) return /^rel/i.test(expression.name) ? 'whole' : fates('nodes');
      return KEEPS.test(expression.name)
        ? ofAll(expression.args)
        : LOSES.test(expression.name)
          ? lost(ofAll(expression.args))
          : 'none';
    case 'Case':
      return lost(worst([of(expression.otherwise), ofAll(expression.branches.map(({ result }) => result))]));
    case 'Binary': {
      // A long chain is of numbers or text, so its last two operands are enough.
      const { operator, left, right } = expression;
      return operator === '+'
        ? lost(of(left.kind === 'Binary' ? left.right : left, right.kind === 'Binary' ? undefined : right))
        : 'none';
    }
    case 'ListComprehension': {
      const item = of(expression.list);
      return lost(
        fateOf(expression.map ?? expression.variable, (each) =>
          each !== 'nodes' && isSame(each, expression.variable) ? item : fates(each),
        ),
      );
    }
    case 'PatternComprehension': {
      const declared = declareIn(expression.pattern, new Map<string | undefined, Fate>(), (all, name, by) =>
        all.set(name, by.kind === 'NodePattern' ? fates('nodes') : 'whole'),
      );
      return fateOf(expression.map, (each) => (each !== 'nodes' && declared.get(nameOf(each))) || fates(each));
    }
    default:
      return 'none';
  }
}

/** `nodes` is the fate that a node starts with: `none` follows relationships alone. */
function tracking(nodes: Fate): Tracking<Fate> {
  return {
    valueOf(by, before, _, name) {
      const fates: Fates = (variable) =>
        variable === 'nodes' ? nodes : (lookUp(before, nameOf(variable)!)?.value ?? 'none');
      if (by.kind === 'Unwind' || by.kind === 'Foreach') {
        // The items of a list that mixes entities with other values have no one type.
        const items = by.list.kind === 'List' ? by.list.items.filter((item) => constantOf(item) !== null) : [];
        const fate = fateOf(by.list, fates);
        return items.some((item) => fateOf(item, fates) === 'none') ? lost(fate) : fate;
      }
      if (by.kind !== 'ProjectionItem')
        return /Pattern$/.test(by.kind)
          ? (lookUp(before, name)?.value ?? (by.kind === 'RelationshipPattern' ? 'whole' : nodes))
          : 'none';
      return fateOf(by.expression, fates);
    },
    merge: worst,
  };
}

/** Whether a write's target is a relationship of which only the id is left. Grafeo would write the node with that id. */
export function writesLostLink({ clauses }: Query, scope: Scope<Fate> = {}): boolean {
  const links = tracking('none');
  for (const clause of clauses) {
    const before = scope;
    const isLost = (target: Expression): boolean =>
      fateOf(target, (each) => (each !== 'nodes' && lookUp(before, nameOf(each)!)?.value) || 'none') === 'ids';
    const items = clause.kind === 'Set' || clause.kind === 'Remove' ? clause.items : [];
    const targets = items
      .map((item) => ('target' in item ? item.target : item))
      .map((each) => ('subject' in each && each.subject) || each);
    if ((clause.kind === 'Delete' ? clause.targets : targets).some(isLost)) return true;
    const bodies = clause.kind === 'Foreach' ? [clause.body] : bodiesOf(clause);
    if (bodies.some((body) => writesLostLink(body, scopeInside(before, clause, body, links)))) return true;
    scope = scopeAfter(scope, clause, links);
  }
  return false;
}

/** The fate of each column. Grafeo follows entities by static types, which some expressions lose. */
export function columnFates({ clauses }: Query): ReadonlyMap<string, Fate> {
  return scopeAtEnd(clauses, {}, tracking('whole')).columns ?? new Map();
}
