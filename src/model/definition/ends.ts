// The models that a relationship may join.
import { readOptions, toList } from '../../builder/options.js';
import { fail } from '../../errors.js';
import { definitionOf, type Definition, type EndPair } from './definition.js';

type Side = keyof EndPair;
type GivenPair = Partial<Record<Side, unknown>>;

/** Whether every node of `model` is also a node of `base`. */
export function isKindOf(model: Definition, base: Definition): boolean {
  return base.labels.every((label) => model.labels.includes(label));
}

/** Whether one is a kind of the other, so that a node can be both. */
export function isRelated(a: Definition, b: Definition): boolean {
  return isKindOf(a, b) || isKindOf(b, a);
}

/** Whether some pair of a relationship's ends takes these two models, each by the test `fits`. */
export function joins(relationship: Definition, from: Definition, to: Definition, fits = isKindOf): boolean {
  const takes = (allowed: readonly Definition[], model: Definition): boolean =>
    allowed.length === 0 || allowed.some((each) => fits(model, each));
  return relationship.pairs!().some((pair) => takes(pair.from, from) && takes(pair.to, to));
}

/** As in `Person to City, and Photo to Country`. */
export function describePairs(relationship: Definition): string {
  const names = (models: readonly Definition[]): string => models.map(({ name }) => name).join(' or ') || 'any node';
  return relationship.pairs!()
    .map(({ from, to }) => `${names(from)} to ${names(to)}`)
    .join(', and ');
}

function readEnd(type: string, pair: GivenPair, side: Side): Definition[] {
  const given = pair[side];
  const value: unknown = typeof given === 'function' ? given() : given;
  if (value === 'any' || !(side in pair)) return [];
  const models = toList(value).map(definitionOf);
  if (models.length && models.every((model): model is Definition => model?.kind === 'node')) return models;
  fail(
    'INVALID_MODEL',
    `The \`${side}\` end of ${type} must be a node model, a list of them, or 'any'. For a model that is defined later, write () => Model.`,
  );
}

function checkSymmetric(type: string, pairs: readonly EndPair[]): void {
  const isSame = (a: readonly Definition[], b: readonly Definition[]): boolean =>
    a.every((model) => b.includes(model)) && b.every((model) => a.includes(model));
  if (pairs.every(({ from, to }) => isSame(from, to))) return;
  fail('INVALID_MODEL', `${type} is symmetric, so its \`from\` and its \`to\` must allow the same models.`);
}

/** An end is resolved at its first use, since a function may name a model whose module is still loading. */
export function readEndpoints(
  type: string,
  endpoints: unknown,
  symmetric: boolean,
): Pick<Definition, 'endpoints' | 'pairs'> {
  const given: GivenPair[] = (Array.isArray(endpoints) ? endpoints : [endpoints]).map((pair) => ({
    ...readOptions(pair, ['from', 'to'], `${type}'s endpoints`, 'INVALID_MODEL'),
  }));
  if (given.length === 0) fail('INVALID_MODEL', `${type} needs at least one pair of ends, as in [{ from, to }].`);
  let resolved: EndPair[] | undefined;
  const pairs = (): EndPair[] => {
    if (resolved) return resolved;
    const read = given.map((pair) => ({ from: readEnd(type, pair, 'from'), to: readEnd(type, pair, 'to') }));
    if (symmetric) checkSymmetric(type, read);
    resolved = read;
    return read;
  };
  const modelsAt = (side: Side): readonly Definition[] => {
    const ends = pairs().map((pair) => pair[side]);
    if (ends.length === 1) return ends[0]!;
    return ends.some(({ length }) => length === 0) ? [] : [...new Set(ends.flat())];
  };
  const isLazy = (pair: GivenPair, side: Side): boolean => typeof pair[side] === 'function';
  for (const pair of given)
    for (const side of ['from', 'to'] as const) if (!isLazy(pair, side)) readEnd(type, pair, side);
  if (!given.some((pair) => isLazy(pair, 'from') || isLazy(pair, 'to'))) pairs();
  return { pairs, endpoints: modelsAt };
}
