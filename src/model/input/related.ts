// Conditions on the nodes that an association reaches, as subqueries.
import { termsOf } from '../../ast/chain.js';
import type { Clause } from '../../ast/clauses.js';
import {
  invoke,
  joined,
  labels,
  literal,
  map,
  match,
  namerBeside,
  not,
  project,
  type Entry,
} from '../../ast/constructors.js';
import type { Expression, Local, Reference, SubqueryExpression, Variable } from '../../ast/expressions.js';
import { sameTree, transformTree, uses, holds, type AstNode } from '../../ast/walk.js';
import { fail } from '../../errors.js';
import type { AssociationSpec } from '../definition/association.js';
import { isKey, type Definition } from '../definition/definition.js';
import { readFilter } from './filter.js';
import { step, targetTests } from './steps.js';
import { handleOf, readField } from './subject.js';

/** How the variables of these subqueries start, which tells them from a user's. */
export const RELATED = '_related';

export function readsRelated(root: AstNode): boolean {
  return holds(root, (node) => node.kind === 'Variable' && node.name.startsWith(RELATED));
}

export type Quantifier = 'some' | 'none' | 'every' | 'count';

/** Takes out the conditions that name one node by its key, for the pattern's map. A query can then start there. */
function splitKey(node: Variable, target: Definition, terms: readonly Expression[]): [Entry[], readonly Expression[]] {
  const given = target.fieldList.flatMap((field) => {
    const read = readField(node, field);
    const term = terms.find((each) => each.kind === 'Binary' && each.operator === '=' && sameTree(each.left, read));
    return term?.kind === 'Binary' && term.right.kind === 'Parameter' ? { field, term, value: term.right } : [];
  });
  const candidates = [given.filter(({ field }) => field.spec.key), ...given.map((each) => [each])];
  const key =
    candidates.find((parts) =>
      isKey(
        target,
        parts.map(({ field }) => field),
      ),
    ) ?? [];
  const rest = terms.filter((term) => !key.some((part) => part.term === term));
  return [key.map(({ field, value }) => [field.stored, value]), rest];
}

interface Filtered {
  readonly node: Variable;
  readonly link: Variable | undefined;
  readonly terms: readonly Expression[];
}

/** The variables are named last, so that they differ from all that the filter holds. */
function readRelatedFilter(source: Reference, spec: AssociationSpec, filter: unknown, place: string): Filtered {
  const unnamedNode: Local = { kind: 'Local' };
  const unnamedLink: Local = { kind: 'Local' };
  const subject = { definition: spec.target, variable: unnamedNode };
  const condition = joined(
    'AND',
    readFilter(subject, filter, place, [handleOf(unnamedLink, spec.hops ? undefined : spec.via)]),
  );
  const name = namerBeside({ kind: 'List', items: condition ? [source, condition] : [source] });
  const [node, link] = [name('related'), name('relatedBy')];
  if (!condition) return { node, link: undefined, terms: [] };
  const names = new Map<unknown, Variable>([
    [unnamedNode, node],
    [unnamedLink, link],
  ]);
  const named = transformTree(condition, (part) => names.get(part)) as Expression;
  return { node, link: uses(named, link) ? link : undefined, terms: termsOf(named) };
}

function subquery(form: SubqueryExpression['form'], ...clauses: Clause[]): Expression {
  return { kind: 'Subquery', form, body: { kind: 'Query', clauses } };
}

/** `given` is the list of arguments, so that a filter which is `undefined` is not taken for none. */
export function quantify(
  quantifier: Quantifier,
  source: Reference,
  spec: AssociationSpec,
  given: readonly unknown[],
  place: string,
): Expression {
  const [filter] = given;
  if (filter === undefined && (given.length > 0 || quantifier === 'every'))
    fail('UNDEFINED_VALUE', `The filter of ${place} is undefined. Give it field values or a callback.`);
  const { node, link, terms } = readRelatedFilter(source, spec, filter, place);
  const reaching = (key: readonly Entry[], conditions: readonly Expression[]): Clause => {
    const properties = key.length > 0 ? map(key) : undefined;
    const end = { kind: 'NodePattern', variable: node, labels: labels(spec.target.labels), properties } as const;
    return match(step(source, spec, link, end), [...targetTests(node, spec), ...conditions]);
  };
  if (quantifier === 'every') {
    const passes = invoke('coalesce', joined('AND', terms) ?? literal(true), literal(false));
    return not(subquery('EXISTS', reaching([], [not(passes)])));
  }
  const found = spec.targets.length > 1 ? reaching([], terms) : reaching(...splitKey(node, spec.target, terms));
  if (quantifier === 'count') return subquery('COUNT', found, project('Return', [node], { distinct: true }));
  return quantifier === 'some' ? subquery('EXISTS', found) : not(subquery('EXISTS', found));
}
