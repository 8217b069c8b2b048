// The models of a path's nodes and relationships, for `nodes` and `relationships`.
import type { Entity } from '../scope/entity.js';
import { shapeOfEntity } from '../scope/entity.js';
import { listOf, oneOf, type Shape } from '../scope/shape.js';

/** A relationship model also knows its ends. None means any node. */
type Linking = Entity & { endpoints?(end: 'from' | 'to'): readonly Entity[] };

/** The models that one element may be of. A relationship of variable length is a list of those. */
function modelsOf(shape: Shape | undefined): Linking[] {
  const one = shape?.item ?? shape;
  return (one?.options ?? [one]).flatMap((option) => option?.entity ?? []);
}

/** Nothing unless every element of that kind has a model. */
export function shapeInPath(kind: Entity['kind'], path: Shape | undefined): Shape | undefined {
  const [pattern, parts = []] = path?.route ?? [];
  if (!pattern || pattern.elements.some((element) => element.kind === 'ParenthesizedPath')) return undefined;
  const typed = parts.flatMap((shapes) => [...shapes.values()]).map(modelsOf);
  const ofKind = (wanted: Entity['kind']): Linking[][] => typed.filter(([model]) => model?.kind === wanted);
  const links = pattern.elements.filter((element) => element.kind === 'RelationshipPattern');
  const count = kind === 'node' ? links.length + 1 : links.length;
  if (ofKind(kind).length !== count) return undefined;

  const models: Entity[] = ofKind(kind).flat();
  if (kind === 'node' && links.some(({ hops, quantifier }) => hops ?? quantifier)) {
    const ends = ofKind('relationship')
      .flat()
      .flatMap((model) => [model.endpoints?.('from') ?? [], model.endpoints?.('to') ?? []]);
    if (ofKind('relationship').length !== links.length || ends.some(({ length }) => length === 0)) return undefined;
    models.push(...ends.flat());
  }
  return listOf(oneOf(models.map(shapeOfEntity)));
}
