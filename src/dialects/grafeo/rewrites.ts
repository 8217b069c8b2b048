import type { Match, Merge, Projection, Query } from '../../ast/clauses.js';
import { binary, invoke, joined, literal, variable } from '../../ast/constructors.js';
import type { Expression, MapEntry, MapProjection, PatternComprehension } from '../../ast/expressions.js';
import { isWrite } from '../../ast/traits.js';
import { aggregates, holds, sameTree, transformTree, walkTree, type AstNode } from '../../ast/walk.js';
import { constantOf, isEmptyRange } from '../lowering/expressions.js';
import { columnFates, writesLostLink } from './entities.js';
import { isTemporalFunction } from '../../ast/functions.js';
import { isCallOf } from '../../ast/guards.js';
import { plainCall } from '../lowering/functions.js';
import { originalOf, ORIGINALS } from '../lowering/known-types.js';
import { mayStoreMixedList, withStoredListsChecked } from '../lowering/stored-lists.js';
import { named } from '../lowering/templates.js';
import { basics, raising } from './basics.js';
import { isDefined, mendFunction, mendSlice } from './functions.js';
import { missingFeature, unsupported } from './missing-features.js';
import { comparison, membership, quantified, withListAddition } from './operators.js';
import { withPlainProjections } from './projections.js';
import { variablesOf, type Variables } from './variables.js';
import { cumulatively, rewriteSet, rowByRow, unlessNull } from './writes.js';
import { countingDistinct } from './subqueries.js';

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
    const sums = holds(key.expression, (node) => node.kind === 'Raw' || isCallOf(node, 'sum'));
    const column = sums && clause.items.find(({ expression }) => sameTree(expression, key.expression));
    return column ? { ...key, expression: { kind: 'Variable' as const, name: column.name } } : key;
  });
  return { ...clause, orderBy };
}

/** Grafeo would store a node without that property. */
function refusingNull(merge: Merge): Merge {
  const refusal = raising('null in MERGE');
  const elements = merge.pattern.elements.map((element) => {
    if (element.kind === 'ParenthesizedPath' || element.properties?.kind !== 'Map') return element;
    const entries = element.properties.entries.map((entry) =>
      (constantOf(entry.value) ?? null) === null
        ? { ...entry, value: invoke('coalesce', entry.value, refusal) }
        : entry,
    );
    return { ...element, properties: { ...element.properties, entries } };
  });
  return { ...merge, pattern: { ...merge.pattern, elements } };
}

function rewrite(
  node: AstNode,
  { optional, unmatched, relationships }: Variables,
  now: Expression,
): AstNode | undefined {
  switch (node.kind) {
    case 'FunctionCall':
    case 'Trim': {
      const call = plainCall(node);
      const mended = mendFunction(call, now);
      if (mended) ORIGINALS.set(mended, call);
      return mended ?? call;
    }
    case 'Property': {
      // It reads a temporal value's parts only from a variable or a property.
      const subject = originalOf(node.subject);
      const isTemporal = subject.kind === 'FunctionCall' && isTemporalFunction(subject.name) && !aggregates(subject);
      return isTemporal ? named(node.subject, (value) => ({ ...node, subject: value })) : undefined;
    }
    case 'Merge':
      return refusingNull(node);
    case 'Binary':
      if (node.operator === '||') return { ...node, operator: '+' };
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
    case 'Subquery':
      return countingDistinct(node);
    case 'ListPredicate':
      return quantified(node);
    case 'MapProjection':
      return rewriteProjection(node, node.subject.kind === 'Variable' && optional.has(node.subject.name));
    case 'PatternComprehension':
      return node.map.kind === 'Property' ? withNulls(node) : undefined;
    case 'Slice':
      return [node.from, node.to].some((bound) => constantOf(bound) === null) ? NULL : mendSlice(node);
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
    const feature = node.kind === 'FunctionCall' && isDefined(node) ? undefined : missingFeature(node);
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
  return mayStoreMixedList(ast) ? withStoredListsChecked(rewritten, basics) : rewritten;
}
