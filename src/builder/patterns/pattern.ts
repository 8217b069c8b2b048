import type { Expression } from '../../ast/expressions.js';
import { printNode } from '../../dialects/index.js';
import { fail } from '../../errors.js';
import { FLAW, join, toNode, toPattern, type Flaw } from '../expressions/operand.js';
import type { Empty, Subject } from '../expressions/types.js';
import { concat, endsOf, isJoined, itemsOf, listIn, withList, type Growing } from '../growing.js';
import { INSPECT, memberOf, nameFor, NODE, nodeOf, refuse, SLIP } from '../node.js';
import type { NodeType } from '../scope/entity.js';
import { asLists, resolveAll, resolveCondition, scopeOfPattern, type Shapes } from '../scope/scope.js';
import { readElement, toRange } from './element.js';
import { rel, SHAPES, type Relationship } from './relationship.js';
import type * as Ast from '../../ast/patterns.js';
import type * as T from './types.js';

/** The shapes of a pattern's variables, as its nodes and relationships brought them. */
const PARTS: unique symbol = Symbol.for('cypherloom.parts');
const NO_PARTS: Growing<Shapes> = [];
const partsOf = (shapes: Shapes | undefined): Growing<Shapes> => (shapes ? [shapes] : NO_PARTS);

type Count = number | Subject<number>;

/**
 * A node or a path. `Values` holds the types of the variables that it declares; `Start` and `End` are the labels of the
 * models at its ends.
 *
 * @example
 * ```ts
 * const credits: Pattern<{ m: NodeValue }> = node().out('ACTED_IN', node('m'));
 * match(credits).return('m');
 * ```
 */
export class Pattern<out Values = Empty, out Start = unknown, out End = unknown, out Parts = unknown> {
  /** Never set: it carries the types. */
  declare readonly '~pattern': {
    readonly values: Values;
    readonly start: Start;
    readonly end: End;
    readonly parts: Parts;
  };
  /** @internal */
  declare readonly [NODE]: Ast.Pattern;
  /** @internal */
  declare readonly [PARTS]: Growing<Shapes>;
  /** @internal */
  declare readonly [FLAW]: Flaw | undefined;

  /** @internal */
  constructor(node: Ast.Pattern, parts: Growing<Shapes>, flaw: Flaw | undefined) {
    this[NODE] = node;
    this[PARTS] = parts;
    this[FLAW] = flaw;
  }

  /** @internal */
  get [SHAPES](): Shapes | undefined {
    const ends = endsOf(this[PARTS]);
    return ends.length < 2 ? ends[0] : new Map(itemsOf(this[PARTS]).flatMap((shapes) => [...shapes]));
  }

  /** `(this)-[relationship]->(next)`. The relationship is a type, a list of types, a model, `rel(…)`, or null for any. */
  out<R extends T.Link = null, V = Empty, S = never, E = never, Next = T.Plain, Last = End>(
    this: T.EndingAt<Last>,
    relationship?: R,
    next?: T.Endpoints<T.Joins<T.Known<Last>, T.Known<S>, T.FromOf<R>, T.ToOf<R>>, R, Pattern<V, S, E, Next>>,
  ): Pattern<Values & T.DeclaredBy<R> & V, Start, E, Parts | T.PartsOfLink<R> | Next> {
    return step(this, 'out', arguments.length ? relationship : null, arguments.length > 1 ? next : node());
  }

  /** `(this)<-[relationship]-(next)` */
  in<R extends T.Link = null, V = Empty, S = never, E = never, Next = T.Plain, Last = End>(
    this: T.EndingAt<Last>,
    relationship?: R,
    next?: T.Endpoints<T.Joins<T.Known<S>, T.Known<Last>, T.FromOf<R>, T.ToOf<R>>, R, Pattern<V, S, E, Next>>,
  ): Pattern<Values & T.DeclaredBy<R> & V, Start, E, Parts | T.PartsOfLink<R> | Next> {
    return step(this, 'in', arguments.length ? relationship : null, arguments.length > 1 ? next : node());
  }

  /** `(this)-[relationship]-(next)`, in either direction. */
  both<R extends T.Link = null, V = Empty, S = never, E = never, Next = T.Plain, Last = End>(
    this: T.EndingAt<Last>,
    relationship?: R,
    next?: T.Endpoints<
      | T.Joins<T.Known<Last>, T.Known<S>, T.FromOf<R>, T.ToOf<R>>
      | T.Joins<T.Known<S>, T.Known<Last>, T.FromOf<R>, T.ToOf<R>>,
      R,
      Pattern<V, S, E, Next>
    >,
  ): Pattern<Values & T.DeclaredBy<R> & V, Start, E, Parts | T.PartsOfLink<R> | Next> {
    return step(this, 'both', arguments.length ? relationship : null, arguments.length > 1 ? next : node());
  }

  /** Puts `next` right after this pattern, as a quantified path needs: `(a) ((x)-->(y)){1,3} (b)`. */
  followedBy<V, E>(next: Pattern<V, unknown, E>): Pattern<Values & V, Start, E> {
    return concatenate(this, undefined, next);
  }

  /** Variable length for the last relationship, if it has no variable. Otherwise use `rel('r').hops(…)`. */
  hops(min?: number, max?: number): Pattern<Values, Start, End, Parts | T.Repeated> {
    const { elements } = this[NODE];
    const last = elements.at(-2);
    if (last?.kind !== 'RelationshipPattern' || last.variable) {
      fail('INVALID_PATTERN', "Call .hops() on the relationship: rel('r', 'KNOWS').hops(1, 3).");
    }
    return changed(this, { elements: elements.with(-2, { ...last, hops: toRange(min, max, '.hops()') }) });
  }

  /** A quantified path: `(…){min,max}`. Without `max` there is no upper bound. Its variables become lists. */
  repeat(min?: number, max?: number): Pattern<T.Lists<Values>, never, never> {
    const group = { ...grouped(this[NODE]), quantifier: toRange(min, max, '.repeat()') };
    return new Pattern(around(this[NODE], group), partsOf(asLists(this[SHAPES])), this[FLAW]);
  }

  /** A WHERE inside the node's brackets, or inside brackets around the path. The callback receives its variables. */
  where<V, S, E>(this: Pattern<V, S, E>, ...conditions: T.InlineCondition<V>[]): Pattern<V, S, E> {
    const pattern = this[NODE];
    const [first, second] = pattern.elements;
    const values = resolveAll(conditions, scopeOfPattern(pattern, this[SHAPES]), resolveCondition);
    const filtered = <E extends Ast.PatternElement>(element: E): E => ({
      ...element,
      where: join('AND', element.where, values, 'WHERE'),
    });
    if (!values.length) return this;
    if (first!.kind === 'NodePattern' && !second) return changed(this, { elements: [filtered(first!)] });
    return changed(this, around(pattern, filtered(grouped(pattern))));
  }

  /** Names the path: `name = (…)`. */
  as<const Name extends string>(name: Name): Pattern<Values & T.Named<Name, T.PathOf<Parts>>, Start, End> {
    const route = [this[NODE], itemsOf(this[PARTS])] as const;
    const parts = concat(this[PARTS], partsOf(route[1].length ? new Map([[name, { route }]]) : undefined));
    return new Pattern({ ...this[NODE], variable: nameFor(name, '.as()') }, parts, this[FLAW]);
  }

  /** `SHORTEST count`: the shortest paths between each pair of end nodes. */
  shortest(count: Count = 1): Pattern<Values, Start, End, Parts> {
    return selected(this, 'SHORTEST', count);
  }

  /** `SHORTEST count GROUPS`: all paths of the `count` shortest lengths. */
  shortestGroups(count: Count = 1): Pattern<Values, Start, End, Parts> {
    return selected(this, 'SHORTEST GROUPS', count);
  }

  /** `ALL SHORTEST` */
  allShortest(): Pattern<Values, Start, End, Parts> {
    return selected(this, 'ALL SHORTEST');
  }

  /** `ANY count`: any paths between each pair of end nodes. */
  any(count?: Count): Pattern<Values, Start, End, Parts> {
    return selected(this, 'ANY', count);
  }

  /**
   * What a path may visit twice.
   * @since Neo4j 2026.04
   */
  mode(mode: Ast.PathMode): Pattern<Values, Start, End, Parts> {
    return changed(this, { mode: memberOf(mode, ['WALK', 'TRAIL', 'ACYCLIC'], '.mode()') });
  }

  /** The pattern's text, without its values. */
  toString(): string {
    return printNode(this[NODE]);
  }

  /** @internal */
  [INSPECT](): string {
    return this.toString();
  }
}

type AnyPath = Pattern<unknown>;
/** Fits every `Pattern` type: the seam between the typed calls and the untyped tree. */
type Built = Pattern<never, never, never, never>;

function changed(pattern: AnyPath, change: Partial<Ast.Pattern>): Built {
  return new Pattern({ ...toPattern(pattern, 'A path'), ...change }, pattern[PARTS], pattern[FLAW]);
}

function selected(pattern: AnyPath, form: Ast.PathSelector['form'], given?: Count): Built {
  // Cypher 5 takes no parameter here.
  const count: Expression | undefined =
    typeof given === 'number'
      ? { kind: 'Literal', value: BigInt(toRange(given, undefined, form).min!) }
      : given && toNode(given);
  return changed(pattern, { selector: { kind: 'PathSelector', form, count } });
}

/** The pattern in brackets: those it already has, unless they carry a quantifier. */
function grouped({ variable, elements }: Ast.Pattern): Ast.ParenthesizedPath {
  const [first, second] = elements;
  if (first!.kind === 'ParenthesizedPath' && !first!.quantifier && !second && variable === undefined) return first!;
  return { kind: 'ParenthesizedPath', pattern: { kind: 'Pattern', variable, elements } };
}

/** A selector and a mode stay outside the brackets, and the path's name goes inside. */
function around({ selector, mode }: Ast.Pattern, group: Ast.ParenthesizedPath): Ast.Pattern {
  return { kind: 'Pattern', variable: undefined, selector, mode, elements: [group] };
}

/** A relationship needs a node on each side, also beside a quantified path. */
function beside(element: Ast.PatternElement | undefined): Ast.NodePattern[] {
  return element!.kind === 'NodePattern' ? [] : [{ kind: 'NodePattern' }];
}

function concatenate(
  left: AnyPath,
  link: Relationship<unknown, unknown, unknown> | undefined,
  right: AnyPath,
  direction?: Ast.RelationshipPattern['direction'],
): Built {
  const { variable, selector, mode } = left[NODE];
  const next = toPattern(right, 'A path');
  if (next.variable !== undefined || next.selector || next.mode) {
    fail('INVALID_PATTERN', 'A name, a selector or a mode belongs to the whole path. Add it last.');
  }
  const before = listIn(left[NODE], 'elements');
  const after = listIn(next, 'elements');
  const relationship = link && (direction === 'out' ? link[NODE] : { ...link[NODE], direction: direction! });
  const elements = relationship ? across(before, relationship, after) : concat(before, after);
  const path = { kind: 'Pattern', variable, selector, mode, elements } as Ast.Pattern;
  return new Pattern(
    isJoined(elements) ? withList(path, 'elements', elements) : path,
    concat(concat(left[PARTS], partsOf(link?.[SHAPES])), right[PARTS]),
    left[FLAW] ?? link?.[FLAW] ?? right[FLAW],
  );
}

type Elements = Growing<Ast.PatternElement>;

/** Two paths with a relationship between them. */
function across(before: Elements, relationship: Ast.RelationshipPattern, after: Elements): Elements {
  const starts = endsOf(before);
  const ends = endsOf(after);
  const last = starts[starts.length - 1]!;
  const first = ends[0]!;
  const isOneStep = starts.length + ends.length === 2 && last.kind === 'NodePattern' && first.kind === 'NodePattern';
  if (isOneStep) return [last, relationship, first];
  return concat(concat(before, [...beside(last), relationship, ...beside(first)]), after);
}

function step(
  from: T.EndingAt<unknown>,
  direction: Ast.RelationshipPattern['direction'],
  link: unknown,
  to: unknown,
): Built {
  const kind = nodeOf(link)?.kind;
  if (link === undefined || kind === 'Pattern')
    refuse(link, `.${direction}()`, 'the relationship first: a type, a model, rel(…), or null for any');
  return concatenate(
    from as AnyPath,
    kind === 'RelationshipPattern' ? (link as Relationship) : rel(null, link as string),
    to as AnyPath,
    direction,
  );
}

/**
 * A node pattern: a variable's name or null, labels or a model, and properties. `node(p)` takes a variable that is
 * already in scope, and `node(Person)` a model alone.
 *
 * @example
 * ```ts
 * String(node('p', ['Person', 'Actor'], { name: 'Ann' })); // (p:Person:Actor {name: $p1})
 * match(node('p', Person)).match(({ p }) => node(p).out(ActedIn, node('m', Movie))).return('m');
 * ```
 */
// One signature: with several, a wrong property would be reported for each of them.
export function node<
  const Name extends string | null = null,
  P = never,
  L extends string = never,
  Own = never,
  V = never,
  Bound = never,
  As = never,
>(
  name?: Name | NodeType<Own, L> | (T.BoundNode<V> & { readonly '~variable'?: Bound }),
  labels?: T.Second<Own, V, NodeType<P, L>> | T.Narrower<V, As>,
  properties?: T.PropertiesAfter<P, V>,
): Pattern<T.NodeValues<Name, Bound, P, L, As>, L | T.LabelsIn<V>, L | T.LabelsIn<V>, T.NodePart<P | Own, L, As>>;
export function node(name?: unknown, given?: unknown, values?: unknown): AnyPath {
  const { variable, bound, labels, properties, shapes, flaw, unlabelled } = readElement(
    'node',
    arguments.length,
    name,
    given,
    values,
  );
  const element = { kind: 'NodePattern', variable, bound, labels, properties } as const;
  const elements = [unlabelled ? { ...element, [SLIP]: true } : element];
  return new Pattern(
    { kind: 'Pattern', variable: undefined, selector: undefined, mode: undefined, elements },
    partsOf(shapes),
    flaw,
  );
}

/**
 * One shortest path between two nodes, in MATCH or as a value.
 *
 * @example
 * ```ts
 * match(shortestPath(node('a', 'Stop').both(rel().hops(), node('b', 'Depot'))).as('route')).return('route');
 * ```
 */
export function shortestPath<V, S, E, Parts = unknown>(path: Pattern<V, S, E, Parts>): Pattern<V, S, E, Parts> {
  return selected(path, 'shortestPath');
}

/**
 * Every shortest path between two nodes, in MATCH or as a value.
 *
 * @example
 * ```ts
 * match(allShortestPaths(node('a', 'Stop').both(rel().hops(), node('b', 'Depot'))).as('route')).return('route');
 * ```
 */
export function allShortestPaths<V, S, E, Parts = unknown>(path: Pattern<V, S, E, Parts>): Pattern<V, S, E, Parts> {
  return selected(path, 'allShortestPaths');
}
