import type { Match, Projection, Query } from '../../ast/clauses.js';
import { binary, invoke, joined, literal, variable } from '../../ast/constructors.js';
import type { Expression, FunctionCall, MapEntry, MapProjection, PatternComprehension } from '../../ast/expressions.js';
import { isWrite } from '../../ast/traits.js';
import { aggregates, holds, sameTree, transformTree, walkTree, type AstNode } from '../../ast/walk.js';
import { constantOf, isEmptyRange } from '../lowering/expressions.js';
import { columnFates, writesLostLink } from './entities.js';
import { missingFeature, unsupported } from './missing-features.js';
import { comparison, membership, quantified, rounded, truncated, withListAddition } from './operators.js';
import { withPlainProjections } from './projections.js';
import { variablesOf, type Variables } from './variables.js';
import { cumulatively, rewriteSet, rowByRow, unlessNull } from './writes.js';

const NULL: Expression = { kind: 'Literal', value: null };

/** Grafeo needs a selector first and a key for each variable, and gives a map where the subject is null. */
function rewriteProjection(node: MapProjection, mayBeNull: boolean): Expression {
  const selectors = node.items.filter((item) => item.kind === 'PropertySelector');
  const entries = node.items.flatMap((item): MapEntry[] =>
    item.kind === 'Variable'
      ? [{ kind: 'MapEntry', key: item.name, value: item }]
      : item.kind === 'MapEntry'
        ? [item]
        : [],
  );
  const map: Expression =
    selectors.length > 0 ? { ...node, items: [...selectors, ...entries] } : { kind: 'Map', entries };
  if (!mayBeNull) return map;
  const when: Expression[] = [{ kind: 'IsNull', operand: node.subject, negated: false }];
  return { kind: 'Case', branches: [{ kind: 'CaseBranch', when, result: NULL }], otherwise: map };
}

/** Grafeo leaves out the nulls, but not a list that holds one. A node would come out of that list as an id. */
function withNulls(node: PatternComprehension): Expression {
  const item = variable('_boxed');
  return {
    kind: 'ListComprehension',
    variable: item,
    list: { ...node, map: { kind: 'List', items: [node.map] } },
    map: { kind: 'Index', subject: item, index: literal(0n) },
  };
}

/**
 * Grafeo does not see the variables in a pattern or a subquery. It would test such a condition after an OPTIONAL MATCH, and
 * drop the row of nulls. A test that never passes, on the match's own variables, keeps the condition inside.
 */
function conditionOf({ optional, patterns }: Match, where: Expression): Expression {
  if (!optional || !holds(where, ({ kind }) => kind === 'Pattern' || kind === 'Subquery')) return where;
  const tests = patterns
    .flatMap(({ elements }) => elements)
    .flatMap((element) =>
      element.kind !== 'ParenthesizedPath' && element.variable && !('hops' in element && element.hops)
        ? binary(invoke('id', element.variable), '<', literal(0n))
        : [],
    );
  if (tests.length < Math.min(2, patterns[0]!.elements.length))
    unsupported('a pattern in the WHERE of an OPTIONAL MATCH with unnamed nodes', 'Give its nodes variables');
  return joined('OR', [where, ...tests])!;
}

/** A sort key must be the column, since Grafeo does not see a rewritten `sum` as the aggregate that is returned. */
function sortByColumns(clause: Projection): Projection {
  const orderBy = clause.orderBy?.map((key) => {
    const sums = holds(key.expression, (node) => node.kind === 'FunctionCall' && /^sum$/i.test(node.name));
    const column = sums && clause.items.find(({ expression }) => sameTree(expression, key.expression));
    return column ? { ...key, expression: { kind: 'Variable' as const, name: column.name } } : key;
  });
  return { ...clause, orderBy };
}

/** Grafeo takes any percentile but a literal for 0.5. */
function withLiteralPercentile(call: FunctionCall): FunctionCall {
  const [values, percentile] = call.args;
  const value = constantOf(percentile);
  if (typeof value !== 'number' && typeof value !== 'bigint') unsupported('a percentile that is not a constant');
  return { ...call, args: [values!, { kind: 'Literal', value: Number(value) }] };
}

function rewrite(
  node: AstNode,
  { optional, unmatched, relationships }: Variables,
  now: Expression,
): AstNode | undefined {
  switch (node.kind) {
    case 'FunctionCall':
      if (/^percentile/i.test(node.name)) return withLiteralPercentile(node);
      // Its clock has microseconds, which a Date cannot hold, and moves during a statement.
      if (node.name.toLowerCase() === 'datetime' && !node.args.length) return { ...node, args: [now] };
      if (node.name.toLowerCase() === 'round') return rounded(node);
      if (node.name.toLowerCase() === 'tointeger') return truncated(node);
      // Its sum of nothing is null.
      if (node.name.toLowerCase() !== 'sum') return undefined;
      return { kind: 'FunctionCall', name: 'coalesce', args: [node, { kind: 'Literal', value: 0n }] };
    case 'Binary':
      if (/^[<>]=?$/.test(node.operator)) return comparison(node);
      if (node.operator === 'IN') return membership(node);
      // It groups `^` from the right.
      if (node.operator !== '^' || node.left.kind !== 'Binary' || node.left.operator !== '^') return undefined;
      return { ...node, left: { kind: 'FunctionCall', name: 'toFloat', args: [node.left] } };
    case 'HasLabels':
      if (node.operand.kind === 'Variable' && relationships.has(node.operand.name) && node.labels.kind === 'Label')
        return binary(invoke('type', node.operand), '=', literal(node.labels.name));
      // It tests labels only on a variable.
      return node.operand.kind === 'FunctionCall' && node.labels.kind === 'Label'
        ? binary(literal(node.labels.name), 'IN', invoke('labels', node.operand))
        : undefined;
    case 'ListPredicate':
      return quantified(node);
    case 'MapProjection':
      return rewriteProjection(node, node.subject.kind === 'Variable' && optional.has(node.subject.name));
    case 'PatternComprehension':
      return node.map.kind === 'Property' ? withNulls(node) : undefined;
    case 'Slice':
      return [node.from, node.to].some((bound) => constantOf(bound) === null) ? NULL : undefined;
    case 'Match': {
      // It would take the larger bound for both.
      const isEmpty = holds(
        { ...node, where: undefined },
        (part) => part.kind === 'RelationshipPattern' && isEmptyRange(part.hops),
      );
      return {
        ...node,
        where: isEmpty ? literal(false) : node.where && withListAddition(conditionOf(node, node.where)),
      };
    }
    case 'With':
    case 'Return': {
      const isGrouped = node.distinct || node.items.some(aggregates);
      const items = isGrouped
        ? node.items
        : node.items.map((item) => ({ ...item, expression: withListAddition(item.expression) }));
      return {
        ...(node.orderBy ? sortByColumns(node) : node),
        items,
        where: node.where && withListAddition(node.where),
      };
    }
    case 'Query': {
      const endsInWrite = isWrite(node.clauses.at(-2)?.kind);
      const clauses = endsInWrite && node.clauses.at(-1)!.kind === 'Finish' ? node.clauses.slice(0, -1) : node.clauses;
      const writes = rowByRow(clauses)
        .flatMap((each) => (each.kind === 'Set' ? rewriteSet(each, optional) : each))
        .flatMap((each) => unlessNull(each, unmatched));
      return { kind: 'Query', clauses: cumulatively(writes) };
    }
    default:
      return undefined;
  }
}

/** Refuses a built query that Grafeo lacks or would answer wrongly, and rewrites one where the meaning can be kept. */
export function rewriteForGrafeo(ast: Query): Query {
  walkTree(ast, (node) => {
    const feature = missingFeature(node);
    if (feature) unsupported(feature);
  });
  if (writesLostLink(ast))
    unsupported(
      'writing a relationship that went through CASE, coalesce, `+` or a list comprehension',
      'Filter with WHERE instead',
    );
  const variables = variablesOf(ast);
  const now: Expression = { kind: 'Parameter', value: new Date().toISOString() };
  const rewritten = transformTree(withPlainProjections(ast), (node) => rewrite(node, variables, now)) as Query;
  // A rewritten `+` hides what it does to an entity.
  for (const [column, fate] of [...columnFates(ast), ...columnFates(rewritten)]) {
    if (fate !== 'ids') continue;
    const places = 'through CASE, coalesce, `+`, a list comprehension, a mixed list or an optional projection';
    unsupported(
      `returning a node or a relationship ${places}, as column \`${column}\` does`,
      'Return its properties instead',
    );
  }
  return rewritten;
}
