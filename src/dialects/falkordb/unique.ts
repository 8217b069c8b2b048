import type { Clause, Query, SetItem } from '../../ast/clauses.js';
import {
  binary,
  caseOf,
  invoke,
  joined,
  literal,
  namerBeside,
  onlyIf,
  project,
  property,
  variable,
} from '../../ast/constructors.js';
import type { Expression } from '../../ast/expressions.js';
import type { Pattern } from '../../ast/patterns.js';
import { scopeAtEnd, variablesIn } from '../../ast/scope.js';
import { holds, transformTree, uses, walkTree, type AstNode } from '../../ast/walk.js';
import { constantOf } from '../lowering/expressions.js';
import type { Fresh } from './patterns.js';
import { unless } from './refusal.js';
import { itemOf, keeping } from './rows.js';
import { isMap } from './values.js';

// FalkorDB checks a unique value by looking it up in its index, and crashes if the index does not hold it: an empty string,
// one with white space at either end, or NaN. So a statement fails itself before it writes one. Under a plain index,
// MERGE would not find such a value, and would create its node again each time.

export interface Unique {
  readonly entity: 'node' | 'relationship';
  readonly label: string;
  readonly properties: readonly string[];
  /** It is a plain index, which matters only to the pattern of a MERGE. */
  readonly isIndex?: boolean;
}

export const UNINDEXED = String.raw`\A\z|\A[\t-\r ]|[\t-\r ]\z`;
const isFatal = (value: unknown): boolean =>
  typeof value === 'string' ? /^$|^[\t-\r ]|[\t-\r ]$/.test(value) : Number.isNaN(value);
const ofType = (value: Expression, type: string, otherwise?: Expression): Expression =>
  caseOf([[binary(invoke('typeOf', value), '=', literal(type)), value]], otherwise);

/** Whether the value would crash the server under a unique constraint. */
function fatal(value: Expression): Expression {
  const found = invoke('string.matchRegEx', ofType(value, 'String', literal('a')), literal(UNINDEXED));
  const float = ofType(value, 'Float');
  return binary(binary(invoke('size', found), '>', literal(0n)), 'OR', binary(float, '<>', float));
}

/** FalkorDB checks a constraint once for all rows of a SET, and Neo4j at each row. So a list's rows each get a CALL. */
function rowByRow(before: readonly Clause[], clause: Clause, fresh: Fresh): Clause[] {
  const scope = scopeAtEnd(before);
  if (scope.open || !before.some(({ kind }) => kind === 'Unwind')) return [clause];
  const names = [...variablesIn(scope).keys()];
  const imports = keeping(
    names.filter((name) => uses(clause, variable(name))),
    fresh,
  );
  return [
    keeping(names, fresh),
    { kind: 'Call', optional: false, body: { kind: 'Query', clauses: [imports, clause] } },
  ];
}

/** A query that has been rewritten for FalkorDB, with a check on each value that may go into a unique property. */
export function guardUnique(query: Query, all: readonly Unique[]): Query {
  const constraints = all.filter(({ isIndex }) => !isIndex);
  const fresh = namerBeside(query);
  const item = fresh('value');
  const names = (node: AstNode | undefined, { label }: Unique): boolean =>
    !!node && holds(node, (each) => each.kind === 'Label' && each.name === label);
  const isAdded = (unique: Unique): boolean => holds(query, (node) => node.kind === 'LabelItem' && names(node, unique));
  const checked = (value: Expression, tests: readonly Expression[]): Expression =>
    tests.length
      ? itemOf(
          {
            kind: 'ListComprehension',
            variable: item,
            list: { kind: 'List', items: [value] },
            where: unless(joined('OR', tests)!, 'fatal unique value'),
          },
          0,
        )
      : value;

  /** `key` is the property that takes the value. Without one, the value is a map of properties. */
  const guard = (
    value: Expression,
    key: string | undefined,
    applies: (unique: Unique) => Expression | boolean,
    among = constraints,
  ): Expression => {
    const constant = constantOf(value);
    const tests = among.flatMap((unique) => {
      const when = applies(unique);
      return unique.properties.flatMap((own) => {
        const known = key === undefined && isMap(constant) ? constant[own] : constant;
        if (!when || (key ?? own) !== own || (constant !== undefined && !isFatal(known))) return [];
        const test = fatal(key === undefined ? property(item, own) : item);
        return when === true ? test : binary(when, 'AND', test);
      });
    });
    return checked(value, tests);
  };

  const isOn = (target: Expression) => (unique: Unique) =>
    unique.entity === 'relationship'
      ? binary(invoke('type', ofType(target, 'Edge')), '=', literal(unique.label))
      : isAdded(unique) || binary(literal(unique.label), 'IN', invoke('labels', ofType(target, 'Node')));

  const guardItem = (each: SetItem): SetItem[] => {
    if (each.kind === 'SetProperties') return [{ ...each, value: guard(each.value, undefined, isOn(each.target)) }];
    if (each.kind === 'SetProperty') {
      const { target } = each;
      return [
        target.kind === 'Property' ? { ...each, value: guard(each.value, target.key, isOn(target.subject)) } : each,
      ];
    }
    // What the node holds already comes under the label's constraints.
    const held = constraints
      .filter((unique) => unique.entity === 'node' && names(each, unique))
      .flatMap(({ properties }) => properties.map((key) => property(each.target, key)));
    // The check adds an empty map: to write the value back would undo another item of the clause.
    const value = checked({ kind: 'Map', entries: [] }, held.map(fatal));
    return held.length ? [{ kind: 'SetProperties', target: each.target, operator: '+=', value }, each] : [each];
  };

  const guardPattern = (pattern: Pattern, among = constraints): Pattern => ({
    ...pattern,
    elements: pattern.elements.map((element) => {
      if (element.kind === 'ParenthesizedPath' || !element.properties) return element;
      const { properties, labels, kind } = element;
      const applies = (unique: Unique): boolean =>
        (unique.entity === 'node') === (kind === 'NodePattern') && (names(labels, unique) || isAdded(unique));
      if (properties.kind !== 'Map') {
        const constant = constantOf(properties);
        if (!isMap(constant)) return element;
        if (guard(properties, undefined, applies) === properties) return element;
        const entries = Object.entries(constant).map(([key, value]) => ({
          kind: 'MapEntry' as const,
          key,
          value: guard({ kind: 'Parameter', value }, key, applies),
        }));
        return { ...element, properties: { kind: 'Map', entries } };
      }
      const entries = properties.entries.map((entry) => ({
        ...entry,
        value: guard(entry.value, entry.key, applies, among),
      }));
      return { ...element, properties: { ...properties, entries } };
    }),
  });

  const isCheck = (node: AstNode): boolean => node.kind === 'ListComprehension' && node.variable === item;

  /** An error inside the pattern of a MERGE does not stop it, so its values are checked by a clause in front. */
  const withChecks = (body: Query, inForeach: boolean): Query => ({
    ...body,
    clauses: body.clauses.flatMap((clause, at): Clause[] => {
      if (clause.kind === 'Set' && !inForeach && holds(clause, isCheck))
        return rowByRow(body.clauses.slice(0, at), clause, fresh);
      if (clause.kind !== 'Merge') return [clause];
      const items: Expression[] = [];
      walkTree(guardPattern(clause.pattern, [...all]), (node) => {
        if (isCheck(node)) items.push(node as Expression);
      });
      if (!items.length) return [clause];
      const [ok, passes] = [fresh('ok'), binary(invoke('size', { kind: 'List', items }), '>', literal(0n))];
      if (inForeach) return [onlyIf(passes, ok, [clause])];
      // A WITH at the start of a subquery would be taken for its imports.
      const start: Clause[] = at ? [] : [{ kind: 'Unwind', list: literal([1n]), variable: fresh('one').name }];
      return [...start, { ...project('With', [[ok.name, passes]]), star: true, where: ok }, clause];
    }),
  });

  const change = (node: AstNode, inForeach: boolean): AstNode | undefined => {
    if (node.kind === 'Query') return withChecks(node, inForeach);
    if (node.kind === 'Create') return { ...node, patterns: node.patterns.map((each) => guardPattern(each)) };
    if (node.kind === 'Set' || node.kind === 'MergeAction') return { ...node, items: node.items.flatMap(guardItem) };
    return undefined;
  };
  return transformTree(query, change, {
    root: false,
    everywhere: false,
    into:
      ({ kind }) =>
      () =>
        kind === 'Foreach',
  }) as Query;
}
