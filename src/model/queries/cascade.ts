// A delete under `onDelete`. It goes down level by level, and locks each node before it looks for those below. Whoever links
// to such a node takes the same lock, so none is left behind.
import type { Clause, Query } from '../../ast/clauses.js';
import {
  binary,
  caseOf,
  hasLabels,
  invoke,
  isNull,
  keepIf,
  literal,
  match,
  nodePattern,
  not,
  project,
  property,
  subquery,
  type Namer,
} from '../../ast/constructors.js';
import type { Expression, Variable } from '../../ast/expressions.js';
import type { Guard } from '../../builder/query/statement.js';
import { fail } from '../../errors.js';
import { associationsOf, type AssociationSpec } from '../definition/association.js';
import type { Definition } from '../definition/definition.js';
import { isKindOf, isRelated } from '../definition/ends.js';
import type { Call } from '../input/call.js';
import type { Data } from '../input/encoder.js';
import { step } from '../input/steps.js';
import { asMap, type Column } from './include.js';
import { lock } from './locking.js';
import { returning, type Plan } from './plan.js';
import { over } from './writing.js';
import { startAgainUnless } from './write-guards.js';

/** Nodes of one model that are to be deleted. */
interface Level {
  readonly model: Definition;
  readonly nodes: Variable;
}

/** One association with `onDelete`, to one of its targets. */
interface Rule {
  readonly origin: string;
  readonly spec: AssociationSpec;
  readonly target: Definition;
}

interface Cascade {
  readonly name: Namer;
  readonly clauses: Clause[];
  readonly levels: Level[];
  readonly restrictions: [Level, Rule][];
  /** What an executor adds after a clause. */
  readonly checks: Map<Clause, Clause[]>;
}

function rulesOf(model: Definition): Rule[] {
  return [...associationsOf(model)].flatMap(([key, spec]) =>
    spec.onDelete ? spec.targets.map((target) => ({ origin: `${model.name}.${key}`, spec, target })) : [],
  );
}

export function hasDeleteRules(model: Definition): boolean {
  return rulesOf(model).length > 0;
}

const isSame = (a: Definition, b: Definition): boolean => isKindOf(a, b) && isKindOf(b, a);

function collecting(node: Variable, result: Variable): Clause[] {
  return [project('With', [node], { distinct: true }), project('Return', [[result.name, invoke('collect', node)]])];
}

/** Counts the related nodes that are in none of the lists. */
function counting(from: Variable, { spec, target }: Rule, lists: readonly Variable[], name: Namer): [Clause, Variable] {
  const [source, node, count] = [name('source'), name('below'), name('count')];
  const outside = lists.map((list) => not(binary(node, 'IN', list)));
  const found = match(step(source, spec, undefined, nodePattern(node, target.labels)), outside);
  const clauses = [over(from, source), found, project('Return', [[count.name, { kind: 'CountAll' }]])];
  return [subquery([...new Set([from, ...lists])], clauses), count];
}

function oneStepDown({ nodes }: Level, { spec, target }: Rule, { name, clauses }: Cascade): Level {
  const [source, link, node, result] = [name('source'), name('r'), name('below'), name('level')];
  const found = match(step(source, spec, link, nodePattern(node, target.labels)));
  // Another client may have moved the node while this one waited for it.
  const isStillLinked = keepIf(isNull(invoke('type', link), true));
  clauses.push(subquery(nodes, [over(nodes, source), found, lock(node), isStillLinked, ...collecting(node, result)]));
  return { model: target, nodes: result };
}

/** For a model that cascades to itself, such as a comment's replies. */
function allTheWayDown({ model, nodes }: Level, rules: readonly Rule[], { name, clauses, checks }: Cascade): Level {
  const [rule] = rules as [Rule];
  if (rules.some(({ spec }) => spec.direction !== rule.spec.direction))
    fail('INVALID_MODEL', `${model.name} cascades to itself in two directions. Leave onDelete on one of them.`);
  const spec = { ...rule.spec, types: rules.flatMap((each) => each.spec.types) };
  const [source, node, route, result] = [name('source'), name('below'), name('path'), name('level')];
  const pattern = step(
    source,
    { ...spec, hops: { kind: 'Range', min: 0, max: undefined } },
    undefined,
    nodePattern(node, model.labels),
  );
  const each = { kind: 'Local' } as const;
  const where = hasLabels(each, ...model.labels);
  const staysInModel: Expression = {
    kind: 'ListPredicate',
    quantifier: 'all',
    variable: each,
    list: invoke('nodes', route),
    where,
  };
  const found = match({ ...pattern, variable: route.name }, [staysInModel]);
  const descent = subquery(nodes, [over(nodes, source), found, lock(node), ...collecting(node, result)]);
  clauses.push(descent);
  // These nodes were found before they were locked, so one may have gained another below it.
  const [count, added] = counting(result, { ...rule, spec }, [result], name);
  checks.set(descent, [count, startAgainUnless(binary(added, '=', literal(0n)))]);
  return { model, nodes: result };
}

function descend(given: Level, above: readonly Definition[], cascade: Cascade): void {
  const rules = rulesOf(given.model);
  const repeating = rules.filter(({ spec, target }) => spec.onDelete === 'cascade' && isSame(target, given.model));
  const level = repeating.length > 0 ? allTheWayDown(given, repeating, cascade) : given;
  cascade.levels.push(level);
  for (const rule of rules.filter((each) => !repeating.includes(each))) {
    if (rule.spec.onDelete === 'restrict') cascade.restrictions.push([level, rule]);
    else if (above.some((model) => isSame(model, rule.target)))
      fail(
        'INVALID_MODEL',
        `${rule.origin} cascades in a circle of several models. Leave onDelete off one of its steps.`,
      );
    else descend(oneStepDown(level, rule, cascade), [...above, level.model], cascade);
  }
}

/** Adds the clauses that give the name of an association which forbids the delete, or null. */
function restrict({ name, clauses, levels, restrictions }: Cascade): Variable {
  const branches = restrictions.map(([{ nodes }, rule]) => {
    const doomed = levels.filter(({ model }) => isRelated(model, rule.target)).map((level) => level.nodes);
    const [clause, count] = counting(nodes, rule, doomed, name);
    clauses.push(clause);
    return [binary(count, '>', literal(0n)), literal(rule.origin)] as const;
  });
  const restricted = name('restricted');
  clauses.push({ ...project('With', [[restricted.name, caseOf(branches)]]), star: true });
  return restricted;
}

function guardOf(checks: Cascade['checks']): Guard {
  const checked = (ast: Query): Clause[] => ast.clauses.flatMap((clause) => [clause, ...(checks.get(clause) ?? [])]);
  return (ast, { readCommitted }) =>
    readCommitted && checks.size > 0 ? { ast: { ...ast, clauses: checked(ast) } } : undefined;
}

/** `found` locks the nodes to delete. Without `columns`, the one row is their count. */
export function cascading(
  call: Call,
  found: readonly Clause[],
  detach: boolean,
  columns: readonly Column[] | undefined,
): Plan {
  const { definition, name, place } = call;
  const [roots, rows, row] = [name('roots'), name('rows'), name('row')];
  // A deleted node cannot be read, so its columns are taken first.
  const taken = columns ? invoke('collect', asMap('', columns)[1]) : ({ kind: 'CountAll' } as const);
  const start = project('With', [
    [roots.name, invoke('collect', call.variable)],
    [rows.name, taken],
  ]);
  const cascade: Cascade = { name, clauses: [...found, start], levels: [], restrictions: [], checks: new Map() };
  descend({ model: definition, nodes: roots }, [], cascade);
  const restricted = cascade.restrictions.length > 0 ? [restrict(cascade)] : [];

  const { clauses } = cascade;
  for (const { nodes } of cascade.levels.toReversed()) {
    const node = name('doomed');
    const mode = detach || nodes !== cascade.levels[0]?.nodes ? 'DETACH' : undefined;
    const gate = restricted.map((each) => keepIf(isNull(each)));
    clauses.push(
      subquery([nodes, ...restricted], [over(nodes, node), ...gate, { kind: 'Delete', mode, targets: [node] }]),
    );
  }
  if (columns) clauses.push(over(rows, row));
  const own = columns?.map(([key, , shape]): Column => [key, property(row, key), shape]) ?? [
    ['count', rows, undefined],
  ];
  const guard = guardOf(cascade.checks);
  const [marker] = restricted;
  if (!marker) return returning(clauses, own, { guard });
  const mapRow = ({ [marker.name]: origin, ...rest }: Data): unknown => {
    if (origin === null) return rest;
    const message = `${place} deleted nothing, since ${String(origin)} has onDelete: 'restrict' and is not empty.`;
    fail('CONSTRAINT_VIOLATION', `${message} Delete or move those nodes first.`);
  };
  return returning(clauses, [...own, [marker.name, marker, undefined]], { guard, mapRow });
}
