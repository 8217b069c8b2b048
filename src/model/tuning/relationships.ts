import type { Clause, Projection } from '../../ast/clauses.js';
import {
  apart,
  binary,
  caseOf,
  invoke,
  joined,
  literal,
  match,
  nodePattern,
  path,
  project,
} from '../../ast/constructors.js';
import type { Expression, Variable } from '../../ast/expressions.js';
import type { NodePattern, Pattern, RelationshipPattern } from '../../ast/patterns.js';
import type { Reading } from './reading.js';

const ANY: NodePattern = { kind: 'NodePattern' };

type Link = readonly [NodePattern, RelationshipPattern, NodePattern];

function linkOf({ found }: Reading): Link | undefined {
  const { elements } = found.patterns[0]!;
  return elements.length === 3 ? (elements as Link) : undefined;
}

/** With both ends found first, the server expands from the one that has fewer relationships. */
export function betweenEnds(reading: Reading): Clause[] | undefined {
  const [from, link, to] = linkOf(reading) ?? [];
  if (!from?.properties || !to?.properties) return undefined;
  const bound = ({ variable }: NodePattern): NodePattern => ({ kind: 'NodePattern', variable });
  return [
    ...reading.before,
    match(path(from)),
    match(path(to)),
    // The planner joins neighbouring MATCH clauses, unless paging stands between them.
    { kind: 'With', distinct: false, star: true, items: [], skip: literal(0n) },
    { ...reading.found, patterns: [path(bound(from), link!, bound(to))] },
    ...reading.after,
  ];
}

function countOf(pattern: Pattern): Expression {
  return { kind: 'Subquery', form: 'COUNT', short: true, body: { kind: 'Query', clauses: [match(pattern)] } };
}

/**
 * The server keeps a count of each type, also by one label at one end, and of each node's relationships. Where those show
 * that all of a type end at the model's label, no relationship needs to be read.
 */
export function fromCounts(reading: Reading): Clause[] | undefined {
  const { before, found, after, name } = reading;
  const [from, given, to] = linkOf(reading) ?? [];
  const ending = after[0] as Projection;
  if (
    !from ||
    !to ||
    before.length ||
    found.where ||
    after.length > 1 ||
    ending.items.length !== 1 ||
    ending.items[0]!.expression.kind !== 'CountAll'
  )
    return undefined;

  const link = { ...given!, variable: undefined };
  const clauses: Clause[] = [];
  const stored = (start: NodePattern, end: NodePattern): Variable => {
    const result = name('total');
    clauses.push({
      ...apart(
        match(path(start, { ...link, direction: 'out' }, end)),
        project('Return', [[result.name, { kind: 'CountAll' }]]),
      ),
      imports: [],
    } as Clause);
    return result;
  };
  const bare = ({ labels }: NodePattern): NodePattern => ({ kind: 'NodePattern', labels });
  let all: Variable | undefined;
  /** Whether every relationship has the node's labels at that end. */
  const alwaysFits = (node: NodePattern, atStart: boolean): Expression[] => {
    const each = node.labels?.kind === 'LabelAnd' ? node.labels.operands : node.labels ? [node.labels] : [];
    const ends = link.direction === 'both' ? [true, false] : [atStart];
    return each.flatMap((labels) =>
      ends.map((isStart) =>
        binary(
          (all ??= stored(ANY, ANY)),
          '=',
          isStart ? stored({ ...ANY, labels }, ANY) : stored(ANY, { ...ANY, labels }),
        ),
      ),
    );
  };

  let count: Expression;
  const known = [from, to].find(({ properties }) => properties);
  if (known) {
    const isFrom = known === from;
    const other = isFrom ? to : from;
    const around = (end: NodePattern): Expression =>
      countOf(
        isFrom
          ? path(nodePattern(known.variable as Variable), link, end)
          : path(end, link, nodePattern(known.variable as Variable)),
      );
    const fits = joined('AND', alwaysFits(other, !isFrom));
    clauses.push(match(path(known)));
    count = invoke('sum', fits ? caseOf([[fits, around(ANY)]], around(bare(other))) : around(ANY));
  } else {
    const fits = joined('AND', [...alwaysFits(from, true), ...alwaysFits(to, false)]);
    if (!fits) return undefined;
    count = caseOf([[fits, all!]], countOf(path(bare(from), link, bare(to))));
  }
  return [...clauses, { ...ending, items: [{ ...ending.items[0]!, expression: count }] }];
}
