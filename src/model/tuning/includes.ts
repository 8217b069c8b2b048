import type { Clause, Projection } from '../../ast/clauses.js';
import { project, type Namer } from '../../ast/constructors.js';
import type { Expression, MapEntry, MapProjection, Parameter, Property, Variable } from '../../ast/expressions.js';
import { holds, sameTree, transformTree, type AstNode } from '../../ast/walk.js';

/** The variable whose property of the same name an entry holds. */
function ownerOf({ key, value }: MapEntry): Variable | undefined {
  return value.kind === 'Property' && value.key === key && value.subject.kind === 'Variable'
    ? value.subject
    : undefined;
}

/** `{name: n.name}` as `n {.name}`, which reads all of an entity's properties in one go. */
function projected(node: AstNode): Expression | undefined {
  const subject = node.kind === 'Map' && node.entries.map(ownerOf).find(Boolean);
  if (!subject) return undefined;
  const items = node.entries.map((entry) =>
    ownerOf(entry)?.name === subject.name ? ({ kind: 'PropertySelector', key: entry.key } as const) : entry,
  );
  return { kind: 'MapProjection', subject, items };
}

/** Where every row is kept, or one of a few, its properties are read once and the maps are sorted. */
function sortedAsMaps(clauses: Clause[], name: Namer): Clause[] {
  const [found, kept, ending] = clauses as [Clause, Projection, Clause];
  const { orderBy, skip, limit } = kept ?? {};
  if (
    clauses.length !== 3 ||
    found.kind !== 'Match' ||
    !orderBy ||
    skip ||
    (limit && (limit as Parameter).value !== 1n)
  )
    return clauses;
  let whole: MapProjection | undefined;
  const holdsKey = ({ subject, items }: MapProjection, key: Expression): boolean =>
    key.kind === 'Property' &&
    sameTree(key.subject, subject) &&
    items.some((item) => item.kind === 'PropertySelector' && item.key === key.key);
  holds(
    ending,
    (node) =>
      node.kind === 'MapProjection' && orderBy.every(({ expression }) => holdsKey(node, expression)) && (whole = node),
  );
  if (!whole) return clauses;
  const values = name('values');
  const keys = orderBy.map((key) => ({ ...key, expression: { ...(key.expression as Property), subject: values } }));
  return [
    found,
    { ...kept, orderBy: undefined, limit: undefined },
    { ...project('With', [[values.name, whole]], { orderBy: keys, limit }), star: true },
    transformTree(ending, (node) => (node === whole ? values : undefined)) as Clause,
  ];
}

/** The WITH in which `page` collects its items. It holds nothing of the user's. */
export function withProjectedItems(clause: Clause, collected: Variable | undefined): Clause {
  const collects = clause.kind === 'With' && collected && clause.items[0]?.name === collected.name;
  return collects ? (transformTree(clause, projected) as Clause) : clause;
}

/** The subquery of an include, with those inside it. Its RETURN holds nothing of the user's. */
export function withProjections(clause: Clause, name: Namer): Clause {
  if (clause.kind !== 'Call') return clause;
  const clauses = clause.body.clauses.map((each) =>
    each.kind === 'Return' ? (transformTree(each, projected) as Clause) : withProjections(each, name),
  );
  return { ...clause, body: { ...clause.body, clauses: sortedAsMaps(clauses, name) } };
}
