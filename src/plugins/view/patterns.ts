import { invoke, joined, path, variable } from '../../ast/constructors.js';
import type { Expression, MapEntry, MapExpression, Reference } from '../../ast/expressions.js';
import { failNesting, MAX_NESTING } from '../../ast/nesting.js';
import type {
  NodePattern,
  ParenthesizedPath,
  PathLambda,
  PathSearch,
  Pattern,
  PatternElement,
  Range,
  RelationshipPattern,
} from '../../ast/patterns.js';
import { declareIn, nameOf } from '../../ast/scope.js';
import { holds, transformTree } from '../../ast/walk.js';
import { fail } from '../../errors.js';
import { Names } from './names.js';
import { quietCondition, quietValue } from './quiet.js';
import { every, seesEnds, withProperties, type Pass } from './view.js';

const ANONYMOUS: NodePattern = { kind: 'NodePattern' };

const both = (a: Expression | undefined, b: Expression | undefined): Expression | undefined => joined('AND', [a, b]);

/** Keeps the patterns of one MATCH, or of one comprehension, in view. Their variables are declared already. */
export class Filtering {
  /** For the WHERE that follows the patterns. */
  readonly conditions: Expression[] = [];

  constructor(
    private readonly pass: Pass,
    private readonly names: Names,
    /** The variables that the patterns declare. Each is filtered where it first stands. */
    private readonly fresh: Set<string>,
  ) {}

  pattern(
    pattern: Pattern,
    names = this.names,
    inner?: 'selected' | 'repeated',
    depth = 0,
    startsInView = false,
  ): Pattern {
    if (depth > MAX_NESTING) failNesting();
    const form = pattern.selector?.form;
    // A selector picks its paths before WHERE is tested, so the filters go inside the pattern.
    inner ??= form && form !== 'shortestPath' && form !== 'allShortestPaths' ? 'selected' : undefined;
    let { variable: pathName } = pattern;
    const elements = pattern.elements.map((element, at): PatternElement => {
      if (element.kind === 'NodePattern') return this.node(this.inside(element, names), !!inner, startsInView && !at);
      if (element.kind === 'ParenthesizedPath')
        return this.group(element, names, inner, depth, pattern.elements[at - 1]);
      const { hops, quantifier, search } = element;
      // Inside its own brackets, a repeated relationship's variable is one relationship.
      const single =
        quantifier &&
        element.variable &&
        names.withItem(element.variable, { is: 'relationship', stretch: names.stretch });
      const link = this.inside(element, single ?? names);
      if (search) return this.searching(link, search, names);
      const { min = 0, max = 2 } = hops ?? quantifier ?? {};
      // One step has no inner node. The embedded engine takes `*2..1` for two steps.
      if (min <= 1 && max <= 1 && !(inner && hops)) return link;
      if (quantifier || (inner && hops)) return this.repeated(link, quantifier ?? { ...hops!, min: hops!.min ?? 1 });
      if (!hops) return link;
      const { dialect } = this.pass.occasion;
      const filtersLate = dialect.features?.pathFilters === false;
      if (filtersLate && holds(this.pass.root, ({ kind }) => kind === 'Delete'))
        fail(
          'UNSUPPORTED_FEATURE',
          `Under a plugin, ${dialect.name} could delete a path's nodes before it has tested them. Find them first.`,
        );
      if (filtersLate && hops.max === undefined)
        fail(
          'UNSUPPORTED_FEATURE',
          `Under a plugin, a path needs an upper bound on ${dialect.name}, which would follow it through every hidden node. Give it one.`,
        );
      if (pattern.elements.length > 3 || depth) return this.stepping(link);
      // The server tests this during its search, and a shortest path is then the shortest that passes.
      pathName ??= this.pass.fresh(this.names).name;
      this.conditions.push(every(invoke('nodes', variable(pathName)), (each) => this.pass.view.sees(each)!));
      return link;
    });
    return { kind: 'Pattern', variable: pathName, selector: pattern.selector, mode: pattern.mode, elements };
  }

  /** Rewrites the expressions that an element holds. */
  private inside<E extends NodePattern | RelationshipPattern>(element: E, names: Names): E {
    const { pass } = this;
    const { properties, where, labels } = element;
    if (!properties && !where && (!labels || labels.kind === 'Label')) return element;
    const isPlain = ({ value }: MapEntry): boolean =>
      value.kind === 'Literal' || (value.kind === 'Parameter' && value.name === undefined);
    if (
      !where &&
      (!labels || labels.kind === 'Label') &&
      properties?.kind === 'Map' &&
      properties.entries.every(isPlain)
    )
      return element;
    if (properties?.kind === 'Parameter')
      pass.view.limits.refuse('a parameter as the map of a pattern that reads', 'List its keys');
    const value = (node: Expression): Expression => quietValue(pass.expression(node, names), names, pass.view);
    return pass.unsure(() => ({
      ...element,
      labels:
        labels?.kind === 'Label'
          ? labels
          : labels &&
            transformTree(labels, (node) =>
              node.kind === 'DynamicLabel' ? { ...node, expression: value(node.expression) } : undefined,
            ),
      properties: properties && {
        ...(properties as MapExpression),
        entries: (properties as MapExpression).entries.map((entry) => ({ ...entry, value: value(entry.value) })),
      },
      where: where && quietCondition(pass.expression(where, names), names, pass.view),
    }));
  }

  private node(node: NodePattern, inline: boolean, isInView = false): NodePattern {
    const { pass, names } = this;
    const { entry } = pass.view;
    const name = nameOf(node.variable);
    const isFirst = name === undefined || this.fresh.delete(name);
    if (isInView) return node;
    // With `bound`, the checks confirm that the variable is in scope.
    const isBound = !isFirst && pass.isSure && names.get(name)?.is === 'node';
    if (isBound && !node.bound) node = { ...node, bound: true };
    if (!isFirst && pass.hasDeleted) return this.testing(node, pass.view.survives!(node.variable!), inline);
    if (isBound) return node;
    const entries = (node.properties as MapExpression | undefined)?.entries ?? [];
    if (entry && !entries.some(({ key }) => key === entry.key))
      return withProperties(node, { ...(node.properties as MapExpression), kind: 'Map', entries: [entry, ...entries] });
    if (!pass.view.sees(variable('n'), node.labels)) return node;
    const subject: Reference = node.variable ?? pass.fresh(names);
    return this.testing({ ...node, variable: subject }, pass.view.sees(subject, node.labels)!, inline);
  }

  private testing(node: NodePattern, test: Expression, inline: boolean): NodePattern {
    if (inline) return { ...node, where: both(test, node.where) };
    this.conditions.push(test);
    return node;
  }

  private group(
    group: ParenthesizedPath,
    names: Names,
    inner: 'selected' | 'repeated' | undefined,
    depth: number,
    before: PatternElement | undefined,
  ): ParenthesizedPath {
    const { pass } = this;
    if (group.quantifier) {
      // Inside the brackets, each variable is one node or one relationship.
      const single = new Names();
      single.stretch = names.stretch;
      declareIn(group.pattern, undefined, single.adder('Match'));
      names = Object.assign(new Names(names), { own: single.own });
    }
    const pattern = this.pattern(
      group.pattern,
      names,
      group.quantifier ? 'repeated' : inner,
      depth + 1,
      before?.kind === 'NodePattern' && group.pattern.elements.length > 1,
    );
    const where =
      group.where &&
      quietCondition(
        pass.unsure(() => pass.expression(group.where!, names)),
        names,
        pass.view,
      );
    return { ...group, pattern, where };
  }

  /** `-[r]->{1,3}` as `(()-[r]->(inView)){1,3}`. */
  private repeated(link: RelationshipPattern, quantifier: Range): ParenthesizedPath {
    const step = { ...link, hops: undefined, quantifier: undefined };
    return { kind: 'ParenthesizedPath', pattern: path(ANONYMOUS, step, this.node(ANONYMOUS, true)), quantifier };
  }

  /** One of several steps of a path. The server tests a condition on its relationships as it goes. */
  private stepping(link: RelationshipPattern): RelationshipPattern {
    const { view } = this.pass;
    const steps = link.variable ?? this.pass.fresh(this.names);
    const far = link.direction === 'out' ? 'endNode' : 'startNode';
    this.conditions.push(
      every(steps, (each) => (link.direction === 'both' ? seesEnds(view, each) : view.sees(invoke(far, each))!)),
    );
    return { ...link, variable: steps };
  }

  private searching(link: RelationshipPattern, search: PathSearch, names: Names): RelationshipPattern {
    const { pass } = this;
    const lambda = (given: PathLambda): PathLambda => ({
      ...given,
      body: pass.unsure(() => pass.expression(given.body, names)),
    });
    const {
      relationship = { kind: 'Local' },
      node = { kind: 'Local' },
      body: test,
    } = search.filter ? lambda(search.filter) : ({} as Partial<PathLambda>);
    const filter: PathLambda = { kind: 'PathLambda', relationship, node, body: both(pass.view.sees(node), test)! };
    return { ...link, search: { ...search, weight: search.weight && lambda(search.weight), filter } };
  }

  /** The WHERE for the patterns so far, with the user's own. */
  where(given: Expression | undefined): Expression | undefined {
    const { pass, names } = this;
    return joined('AND', [
      ...this.conditions,
      given && quietCondition(pass.expression(given, names), names, pass.view),
    ]);
  }
}
