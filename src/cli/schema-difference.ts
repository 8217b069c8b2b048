import { HISTORY_LABELS } from '../migrate/history.js';
import type { SchemaItem } from '../schema/catalog.js';
import { nameOf } from '../schema/from-models.js';

export interface Difference {
  readonly drop: SchemaItem[];
  readonly create: SchemaItem[];
  /** In the database and not in the models, but made by someone on purpose. */
  readonly kept: SchemaItem[];
}

/** On Neo4j each of these has a range index, so no two can cover the same properties. */
const RANGE_BACKED = ['range', 'unique', 'key'];

function coversSame(a: SchemaItem, b: SchemaItem): boolean {
  return JSON.stringify([a.entity, a.labels, a.properties]) === JSON.stringify([b.entity, b.labels, b.properties]);
}

/**
 * What turns the database's schema into the models'. It drops only what stands in the way, and what has a name that
 * `schemaOf` made.
 */
export function differenceOf(
  wanted: readonly SchemaItem[],
  catalog: readonly SchemaItem[],
  { enterprise, memgraph }: { readonly enterprise: boolean; readonly memgraph: boolean },
): Difference {
  const live = catalog.filter(({ type, labels }) => type !== 'lookup' && !HISTORY_LABELS.includes(labels[0]!));
  const isOurs = (item: SchemaItem): boolean =>
    item.name === nameOf(item) && (enterprise || !['key', 'exists', 'type'].includes(item.type));
  const rank = (item: SchemaItem): number => (memgraph ? -1 : RANGE_BACKED.indexOf(item.type));
  const competes = (had: SchemaItem, item: SchemaItem): boolean =>
    coversSame(had, item) && (had.type === item.type || (rank(had) >= 0 && rank(item) >= 0));
  const serves = (had: SchemaItem, item: SchemaItem): boolean =>
    had.type === item.type
      ? had.propertyType === item.propertyType && (had.dimensions ?? item.dimensions) === item.dimensions
      : rank(had) > rank(item) && !isOurs(had);

  const difference: Difference = { drop: [], create: [], kept: [] };
  for (const had of live) {
    const rivals = wanted.filter((item) => competes(had, item));
    if (!rivals.some((item) => serves(had, item))) difference[rivals.length || isOurs(had) ? 'drop' : 'kept'].push(had);
  }
  difference.create.push(...wanted.filter((item) => !live.some((had) => competes(had, item) && serves(had, item))));
  return difference;
}
