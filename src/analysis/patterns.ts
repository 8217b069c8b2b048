// The rules on patterns: `unknown-label`, `unknown-type` and `impossible-pattern`.
import { failNesting, MAX_NESTING } from '../ast/nesting.js';
import type { LabelExpression, NodePattern, Pattern, RelationshipPattern } from '../ast/patterns.js';
import { nameOf } from '../ast/declarations.js';
import { lookUp, withVariable } from '../ast/scope.js';
import { describePairs } from '../model/definition/ends.js';
import type { Context, Scope } from './context.js';
import { misspelt } from './findings.js';
import { common, either, namesOf, overlap, type Candidates } from './graph.js';
import { meet, propertyOf } from './properties.js';
import { anyOf, isEntity, itemOf, listOf, orNull, type EntityType, type Type } from './types.js';

type Kind = EntityType['kind'];

/** The migration history lives in the graph, and a migration has to name it to leave it out. */
const HISTORY_LABELS = ['SchemaMigration', 'SchemaMigrationState'];

const hasLength = ({ hops, quantifier, search }: RelationshipPattern): boolean => !!(hops ?? quantifier ?? search);

/** The models that fit some labels or types, or nothing if that cannot be known. */
export function modelsFor(
  labels: LabelExpression | undefined,
  kind: Kind,
  scope: Scope,
  context: Context,
): Candidates | undefined {
  const { graph } = context;
  const [all, names] = kind === 'node' ? [graph.nodes, graph.labels] : [graph.relationships, graph.types];
  if (!labels || labels.kind === 'AnyLabel') return all.length > 0 ? all : undefined;
  if (labels.kind === 'DynamicLabel') {
    context.typeOf(labels.expression, scope);
    context.problems.push({
      rule: 'unchecked',
      node: labels,
      message: 'A label or type that is computed at run time is not checked.',
    });
    return undefined;
  }
  if (labels.kind === 'Label') {
    const { name } = labels;
    if (names.has(name) || HISTORY_LABELS.includes(name) || context.isPlaceholder?.(name)) return names.get(name);
    const word = kind === 'node' ? 'label' : 'type';
    context.problems.push({
      rule: `unknown-${word}`,
      node: labels,
      ...misspelt(`No model has the ${word} \`${name}\`.`, name, names.keys()),
    });
    return undefined;
  }
  if (labels.kind === 'LabelNot') {
    modelsFor(labels.operand, kind, scope, context);
    return all.length > 0 ? all : undefined;
  }
  const parts = labels.operands.map((operand) => modelsFor(operand, kind, scope, context));
  if (!parts.every((part) => part !== undefined)) return undefined;
  // A node may be of two models that know nothing of each other.
  const ofAll = labels.kind === 'LabelAnd' ? parts.reduce(common) : [];
  return ofAll.length > 0 ? ofAll : either(parts);
}

/** A node or a relationship of the patterns, with the models that are still possible. */
interface Place {
  readonly kind: Kind;
  models: Candidates | undefined;
  /** Its variable is a list. */
  readonly isRepeated: boolean;
}

interface Step {
  readonly element: RelationshipPattern;
  readonly link: Place;
  readonly left: Place;
  readonly right: Place;
}

/** The models that one relationship leads to, from `start`, going left to right or `backwards`. */
function reachedBy(
  models: Candidates,
  start: Candidates,
  { direction }: RelationshipPattern,
  backwards: boolean,
  { graph }: Context,
): Candidates {
  const reached: Candidates[] = [];
  for (const model of models) {
    for (const [from, to] of graph.stepsOf(model)) {
      const isEitherWay = direction === 'both' || model.symmetric;
      const isAlong = (direction === 'out') !== backwards;
      if ((isEitherWay || isAlong) && overlap(from, start)) reached.push(to);
      if ((isEitherWay || !isAlong) && overlap(to, start)) reached.push(from);
    }
  }
  return either(reached);
}

function reach({ element, link }: Step, start: Candidates, backwards: boolean, context: Context): Candidates {
  if (!hasLength(element)) return reachedBy(link.models!, start, element, backwards, context);
  const { hops, quantifier } = element;
  const least = quantifier ? (quantifier.min ?? 0) : (hops?.min ?? 1);
  const most = (quantifier ?? hops)?.max ?? Infinity;
  // A walk that is longer than this has nothing new to reach.
  const longest = Math.min(least, context.graph.nodes.length) + context.graph.nodes.length;
  const found = least === 0 ? [start] : [];
  let frontier = start;
  for (let length = 1; length <= Math.min(most, longest) && frontier.length > 0; length++) {
    frontier = reachedBy(link.models!, frontier, element, backwards, context);
    if (length >= Math.min(least, context.graph.nodes.length)) found.push(frontier);
  }
  return either(found);
}

function reportImpossible(step: Step, context: Context): void {
  const { element, link, left, right } = step;
  const isOut = element.direction === 'out';
  const reversed = { ...step, element: { ...element, direction: isOut ? ('in' as const) : ('out' as const) } };
  const fitsReversed =
    element.direction !== 'both' && overlap(reach(reversed, left.models!, false, context), right.models!);
  const type = element.labels ? link.models!.map(({ name }) => name).join('|') : '';
  const [from, to] = (element.direction === 'in' ? [right, left] : [left, right]).map(({ models }) => namesOf(models!));
  const allowed = type ? link.models!.map((model) => ` ${model.name} joins ${describePairs(model)}.`).join('') : '';
  const brackets = `[${type && `:${type}`}]`;
  const suggestion = isOut ? `<-${brackets}-` : `-${brackets}->`;
  const message = `No ${type || 'relationship'} leads from ${from} to ${to}.${fitsReversed ? ` Reverse the arrow: ${suggestion}.` : ''}${allowed}`;
  context.problems.push({ rule: 'impossible-pattern', node: element, message, ...(fitsReversed && { suggestion }) });
}

/** Drops the models that a step rules out. It gives whether any went, or nothing if the step is impossible. */
function narrowStep(step: Step, context: Context): boolean | undefined {
  const { element, link, left, right } = step;
  if (!link.models || !left.models || !right.models) return false;
  const rights = common(right.models, reach(step, left.models, false, context));
  const lefts = common(left.models, reach(step, rights, true, context));
  if (rights.length === 0 || lefts.length === 0) return undefined;
  const count = (): number => left.models!.length + right.models!.length + link.models!.length;
  const before = count();
  right.models = rights;
  left.models = left === right ? common(lefts, rights) : lefts;
  const joinsThem = (model: Candidates[number]): boolean =>
    overlap(reachedBy([model], lefts, element, false, context), rights);
  if (link.models.length > 1 && !hasLength(element)) link.models = link.models.filter(joinsThem);
  return count() < before;
}

const choicesOf = ({ link }: Step): number => link.models?.length ?? 0;

function narrowAll(steps: readonly Step[], context: Context): void {
  // A step with few choices goes first, so that the fault is reported where it is.
  let open = steps.length > 1 ? steps.toSorted((a, b) => choicesOf(a) - choicesOf(b)) : steps;
  for (let hasChanged = true; hasChanged;) {
    hasChanged = false;
    for (const step of open) {
      const result = narrowStep(step, context);
      hasChanged ||= result === true;
      if (result !== undefined) continue;
      reportImpossible(step, context);
      open = open.filter((other) => other !== step);
    }
  }
}

/** The patterns of one clause or expression, which are solved together since they share variables. */
class Patterns {
  readonly steps: Step[] = [];
  readonly named = new Map<string, Place>();
  readonly elements: (readonly [NodePattern | RelationshipPattern, Place])[] = [];
  readonly paths: (readonly [name: string, first: number, last: number])[] = [];
  readonly groups: (readonly [where: NodePattern['where'], Pattern])[] = [];

  constructor(
    private readonly scope: Scope,
    private readonly context: Context,
  ) {}

  add(pattern: Pattern, isRepeated = false, depth = 0): void {
    if (depth > MAX_NESTING) failNesting();
    const first = this.elements.length;
    const places = pattern.elements.map((element) => {
      if (element.kind !== 'ParenthesizedPath') return this.#place(element, isRepeated);
      this.add(element.pattern, isRepeated || !!element.quantifier, depth + 1);
      this.groups.push([element.where, element.pattern]);
      return undefined;
    });
    for (const [at, element] of pattern.elements.entries()) {
      if (element.kind !== 'RelationshipPattern') continue;
      const [left, link, right] = [places[at - 1], places[at], places[at + 1]];
      if (left && link && right) this.steps.push({ element, link, left, right });
    }
    if (pattern.variable !== undefined) this.paths.push([pattern.variable, first, this.elements.length]);
  }

  #place(element: NodePattern | RelationshipPattern, isInGroup: boolean): Place {
    const kind = element.kind === 'NodePattern' ? 'node' : 'relationship';
    const models = modelsFor(element.labels, kind, this.scope, this.context);
    const name = nameOf(element.variable);
    const isRepeated = isInGroup || (element.kind === 'RelationshipPattern' && hasLength(element));
    const outer = name === undefined ? undefined : lookUp(this.scope, name)?.value;
    const known = outer?.kind === 'list' ? outer.item : outer;
    const isUntold = name !== undefined && this.context.isPlaceholder?.(name);
    const before = known && isEntity(known) && known.kind === kind ? known.models : models;
    // One name for a node and a relationship is a fault of scope.
    const twin = this.named.get(name!);
    const place: Place = twin?.kind === kind ? twin : { kind, models: isUntold ? undefined : before, isRepeated };
    if (element.labels) {
      const both = place.models && models && common(place.models, models);
      // With no model in common, the node has the labels of two.
      place.models = both?.length === 0 ? either([place.models!, models!]) : (both ?? models);
    }
    if (name !== undefined) this.named.set(name, place);
    this.elements.push([element, place]);
    return place;
  }
}

const entityAt = ({ kind, models }: Place): Type => ({ kind, models });

/** Whether a pattern changes what is known of a variable. The models are compared by identity, which `common` keeps. */
function tellsMore({ kind, models, isRepeated }: Place, known: Type): boolean {
  return isRepeated || !isEntity(known) || known.kind !== kind || known.models !== models || !!known.nullable;
}

function pathType(elements: Patterns['elements'], { graph }: Context): Type {
  const places = elements.map(([, place]) => place);
  const links = places.filter(({ kind }) => kind === 'relationship');
  const passed = links
    .filter(({ isRepeated }) => isRepeated)
    .map(({ models }): Type => ({
      kind: 'node',
      models: models && either(models.flatMap((model) => graph.stepsOf(model).flat())),
    }));
  const nodes = anyOf([...places.filter(({ kind }) => kind === 'node').map(entityAt), ...passed]);
  return { kind: 'path', nodes, relationships: anyOf(links.map(entityAt)) };
}

/** The scope with the patterns' variables, and with what they tell of earlier ones. An `optional` match tells nothing of those. */
export function declarePatterns(
  given: readonly Pattern[],
  outer: Scope,
  use: 'match' | 'optional' | 'write',
  context: Context,
): Scope {
  const patterns = new Patterns(outer, context);
  for (const pattern of given) patterns.add(pattern);
  narrowAll(patterns.steps, context);

  let inside = outer;
  let after = outer;
  for (const [name, place] of patterns.named) {
    const earlier = lookUp(outer, name)?.value;
    if (earlier && !tellsMore(place, earlier)) continue;
    const type = place.isRepeated ? listOf(entityAt(place)) : entityAt(place);
    inside = withVariable(inside, name, place.isRepeated ? itemOf(type) : type);
    if (!earlier || use === 'match') after = withVariable(after, name, orNull(type, use === 'optional'));
  }
  for (const [name, first, last] of patterns.paths) {
    const type = pathType(patterns.elements.slice(first, last), context);
    inside = withVariable(inside, name, type);
    after = withVariable(after, name, orNull(type, use === 'optional'));
  }
  for (const [{ properties, where }, place] of patterns.elements) {
    if (properties?.kind === 'Parameter') context.typeOf(properties, inside);
    for (const entry of properties?.kind === 'Map' ? properties.entries : []) {
      const property = propertyOf(entityAt(place), entry.key, entry, context);
      const how = use === 'write' ? 'written' : 'compared';
      meet(property, context.typeOf(entry.value, inside), { how, value: entry.value, node: entry }, context);
    }
    if (where) context.typeOf(where, inside);
  }
  for (const [where] of patterns.groups) if (where) context.typeOf(where, inside);
  return after;
}
