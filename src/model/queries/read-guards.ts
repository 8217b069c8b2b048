import type { Clause, Projection, Query } from '../../ast/clauses.js';
import {
  binary,
  caseOf,
  invoke,
  isNull,
  joined,
  literal,
  map,
  namerBeside,
  parameter,
  project,
  variable,
  type Entry,
} from '../../ast/constructors.js';
import type { Case, Expression, Variable } from '../../ast/expressions.js';
import { transformTree, walkTree } from '../../ast/walk.js';
import type { Guard, Guarded } from '../../builder/query/statement.js';
import type { CursorGuard } from './cursor.js';
import { elementOf, isAlive, type Element } from './locking.js';

// Neo4j reads a row's properties one by one, with no lock, and gives null for those of an entity that was deleted
// meanwhile. So a guarded read takes the values first, and then asks whether their entity is still there.

/** What the MATCH clauses bind, by name. */
function elementsIn(clauses: readonly Clause[]): Map<string, Element> {
  const elements = new Map<string, Element>();
  for (const pattern of clauses.flatMap((clause) => (clause.kind === 'Match' ? clause.patterns : []))) {
    for (const element of pattern.elements) {
      if ('variable' in element && element.variable?.kind === 'Variable')
        elements.set(element.variable.name, elementOf(pattern, element.variable)!);
    }
  }
  return elements;
}

function readBy(values: readonly Expression[], elements: ReadonlyMap<string, Element>): Element[] {
  const read = new Set<Element>();
  for (const value of values) {
    walkTree(value, (node) => {
      if (node.kind === 'Variable' && elements.has(node.name)) read.add(elements.get(node.name)!);
    });
  }
  return [...read];
}

/** The server fails the whole statement when it has to send a deleted entity, so its parts are sent in a map. */
function inParts({ kind, variable: entity }: Element): Expression {
  const of = (name: string, value: Expression = entity!): Expression => invoke(name, value);
  const own: Entry[] =
    kind === 'NodePattern'
      ? [['labels', of('labels')]]
      : [
          ['type', of('type')],
          ['startNodeElementId', of('elementId', of('startNode'))],
          ['endNodeElementId', of('elementId', of('endNode'))],
        ];
  return map([['elementId', of('elementId')], ...own, ['properties', of('properties')]]);
}

/** An enum's labels are read once. Tested one by one, a swap of two could fall between the tests and show neither. */
function labelsAtOnce(node: Case): Expression | undefined {
  const tests = node.branches.flatMap(({ when: [test], result }) =>
    test?.kind === 'HasLabels' && test.labels.kind === 'Label'
      ? [[test.operand, test.labels.name, result] as const]
      : [],
  );
  if (tests.length < 2 || tests.length < node.branches.length) return undefined;
  const all = { kind: 'Local' } as const;
  const value = caseOf(
    tests.map(([, name, result]) => [binary(literal(name), 'IN', all), result]),
    node.otherwise,
  );
  const list: Expression = { kind: 'List', items: [invoke('labels', tests[0]![0])] };
  return invoke('head', { kind: 'ListComprehension', variable: all, list, map: value });
}

function steady(value: Expression, elements: ReadonlyMap<string, Element>): Expression {
  const whole = (each: Expression): Expression =>
    each.kind === 'Variable' && elements.has(each.name) ? inParts(elements.get(each.name)!) : each;
  const changed = transformTree(value, (node) => {
    if (node.kind === 'Case') return labelsAtOnce(node);
    return node.kind === 'MapEntry' ? { ...node, value: whole(node.value) } : undefined;
  });
  return whole(changed as Expression);
}

/** `collect` passes over null, which a deleted entity's map becomes. The last of these clauses collects. */
export function collectingSurvivors(given: readonly Clause[]): Clause[] {
  const clauses = given.map(guardInclude);
  const last = clauses.pop()!;
  const elements = elementsIn(clauses);
  const ending = transformTree(last, (node) => {
    if (node.kind !== 'FunctionCall' || node.name !== 'collect') return undefined;
    const item = { kind: 'Local' } as const;
    const list: Expression = { kind: 'List', items: [steady(node.args[0]!, elements)] };
    const where = joined('AND', readBy(node.args, elements).map(isAlive));
    return where && invoke('collect', invoke('head', { kind: 'ListComprehension', variable: item, list, where }));
  });
  return [...clauses, ending as Clause];
}

function guardInclude(clause: Clause): Clause {
  if (clause.kind !== 'Call') return clause;
  return { ...clause, body: { ...clause.body, clauses: collectingSurvivors(clause.body.clauses) } };
}

/** A page that lost rows is read again with twice the LIMIT, since a short page would pass for the last. */
function widen(clauses: Clause[], attempt: number): Guarded['page'] {
  const limited = clauses.filter((clause): clause is Projection => 'limit' in clause && clause.limit !== undefined);
  const { limit } = limited[0] ?? {};
  const size = limit?.kind === 'Parameter' || limit?.kind === 'Literal' ? limit.value : undefined;
  if (limited.length !== 1 || typeof size !== 'bigint') return undefined;
  const fetched = size << BigInt(attempt);
  if (attempt) clauses[clauses.indexOf(limited[0]!)] = { ...limited[0]!, limit: parameter(fetched) };
  return { size: Number(size), fetched: Number(fetched) };
}

/** `verdict` turns the test of a row's entities into its marker. */
function survivingDeletes(ast: Query, verdict: (alive: Expression) => Expression, attempt: number): Guarded {
  // What comes before the model's one MATCH is the user's.
  const start = ast.clauses.map((clause) => clause.kind).lastIndexOf('Match');
  const own = ast.clauses.slice(start).map(guardInclude);
  const page = widen(own, attempt);
  const { items, orderBy, skip, limit } = own.pop() as Projection;
  const elements = elementsIn(own);
  const name = namerBeside(ast);
  const taken: Entry[] = [];
  const columns = items.map(({ name: column, expression }): Entry => {
    const value = steady(expression, elements);
    // A later sort key may name the column, and then means the entity itself.
    const source = expression.kind === 'Variable' && value !== expression ? name('whole').name : column;
    taken.push([source, value], ...(source === column ? [] : [[column, expression] as const]));
    return [column, variable(source)];
  });
  // While a relationship is there, so are its ends.
  const links = [...elements.values()].filter((element) => element.kind === 'RelationshipPattern');
  const alive = joined('AND', (links.length ? links : [...elements.values()]).map(isAlive)) ?? literal(true);
  // Properties that all have a value were all read in time, which saves asking.
  const arePlain = own.length === 1 && taken.every(([, value]) => value.kind === 'Property');
  const areWhole =
    arePlain &&
    joined(
      'AND',
      taken.map(([column]) => isNull(variable(column), true)),
    );
  const marker = verdict(areWhole ? caseOf([[areWhole, literal(true)]], alive) : alive);
  const kept = new Map<string, Variable>();
  walkTree(
    marker,
    (node) =>
      void (node.kind === 'Variable' && !taken.some(([column]) => column === node.name) && kept.set(node.name, node)),
  );
  const clauses = [
    ...ast.clauses.slice(0, start),
    ...own,
    project('With', [...kept.values(), ...taken], { orderBy, skip, limit }),
    project('Return', [...columns, [name('state').name, marker]]),
  ];
  return { ast: { ...ast, clauses }, page };
}

function withMarker(ast: Query, expression: Expression): Query {
  const ending = ast.clauses.at(-1) as Projection;
  const marker = { kind: 'ProjectionItem', name: namerBeside(ast)('state').name, expression } as const;
  return { ...ast, clauses: [...ast.clauses.slice(0, -1), { ...ending, items: [...ending.items, marker] }] };
}

/** Leaves out the entities that are deleted during a read, and follows a cursor exactly. */
export function readGuard(cursor?: CursorGuard): Guard {
  return (given, { readCommitted, attempt }) => {
    const ending = given.clauses.at(-1);
    const isPlain = ending?.kind === 'Return' && !ending.star && !ending.distinct;
    if (!isPlain || !given.clauses.some((clause) => clause.kind === 'Match')) return undefined;
    const { ast = given, doubt } = cursor?.(given) ?? {};
    const verdict = (alive: Expression): Expression => (doubt ? caseOf([[doubt.test, literal(null)]], alive) : alive);
    const keeps = (marker: unknown): boolean => (marker === null && doubt ? doubt.refuse() : marker === true);
    if (readCommitted) return { ...survivingDeletes(ast, verdict, attempt), keeps };
    if (doubt) return { ast: withMarker(ast, verdict(literal(true))), keeps };
    return ast === given ? undefined : { ast };
  };
}
