// The nodes and relationships that a query's patterns name.
import type { AstNode } from 'cypherloom';
import type { Picture } from '../picture.js';

type Of<Kind> = Extract<AstNode, { kind: Kind }>;

function partsOf<Kind extends AstNode['kind']>(root: unknown, kind: Kind): Of<Kind>[] {
  if (!(root instanceof Object)) return [];
  const node = root as AstNode;
  if (node.kind === 'Parameter' || node.kind === 'Literal') return [];
  const inner = Object.values(node).flatMap((child) => partsOf(child, kind));
  return node.kind === kind ? [node as Of<Kind>, ...inner] : inner;
}

function labelsOf({ labels }: Of<'NodePattern' | 'RelationshipPattern'>): string {
  const names = partsOf(labels, 'Label').map(({ name }) => name);
  return names.length > 0 ? `:${names.join(labels?.kind === 'LabelOr' ? '|' : ':')}` : '';
}

export function pictureOf(ast: unknown): Picture {
  const picture: Picture = { nodes: [], links: [] };
  const places = new Map<unknown, number>();
  const placeOf = (node: Of<'NodePattern'>): number => {
    const name = node.variable?.kind === 'Variable' ? node.variable.name : '';
    const key = name || (node.variable ?? node);
    if (!places.has(key)) places.set(key, picture.nodes.push(name + labelsOf(node)) - 1);
    return places.get(key)!;
  };
  for (const { elements } of partsOf(ast, 'Pattern')) {
    for (const [at, element] of elements.entries()) {
      if (element.kind === 'NodePattern') placeOf(element);
      const [left, right] = [elements[at - 1], elements[at + 1]];
      if (element.kind !== 'RelationshipPattern' || left?.kind !== 'NodePattern' || right?.kind !== 'NodePattern')
        continue;
      const [from, to] = element.direction === 'in' ? [right, left] : [left, right];
      const text = labelsOf(element) + ((element.hops ?? element.quantifier) ? '*' : '');
      picture.links.push({ from: placeOf(from), to: placeOf(to), text, isDirected: element.direction !== 'both' });
    }
  }
  return picture;
}
