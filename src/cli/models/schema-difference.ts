import { INDEX_SETTINGS, type SchemaItem } from '../../ast/commands.js';
import { HISTORY_LABELS } from '../../migrate/history/records.js';
import { nameOf } from '../../schema/from-models.js';

/** One index or constraint that comes, goes, or takes the place of others. */
export interface Change {
  readonly drop: readonly SchemaItem[];
  readonly create: readonly SchemaItem[];
}

export interface Difference {
  /** In an order in which a command that fails has cost the least: nothing is dropped before it has to be. */
  readonly changes: Change[];
  /** In the database and not in the models, but made by someone on purpose. */
  readonly kept: SchemaItem[];
}

/** On Neo4j each of these has a range index, so no two can cover the same properties. */
const RANGE_BACKED = ['range', 'unique', 'key'];

export function coversSame(a: SchemaItem, b: SchemaItem): boolean {
  // A constraint that has no name has no index either, and its database lists the properties in an order of its own.
  const isUnordered = [a, b].some(({ kind, name }) => kind === 'constraint' && name === undefined);
  const covered = ({ entity, labels, properties }: SchemaItem): string =>
    JSON.stringify([entity, labels, isUnordered ? properties.toSorted() : properties]);
  return covered(a) === covered(b);
}

/** A model that names no analyzer takes any, and so does a database that shows none. */
function hasAnalyzer(had: SchemaItem, item: SchemaItem): boolean {
  const [actual, wanted] = [had, item].map(({ settings }) => settings?.[INDEX_SETTINGS.analyzer]);
  return actual === undefined || wanted === undefined || actual === wanted;
}

/** A rebuilt index keeps all that a model cannot state, and its name, which searches go by. */
function rebuilt(had: SchemaItem | undefined, item: SchemaItem): SchemaItem {
  if (had?.type !== 'vector') return item;
  const settings = had.settings && { ...had.settings, [INDEX_SETTINGS.dimensions]: item.dimensions };
  return { ...item, name: had.name ?? item.name, settings, filterProperties: had.filterProperties };
}

/**
 * What turns the database's schema into the models'. It drops only what stands in the way, and what has a name that
 * `schemaOf` made.
 */
export function differenceOf(
  wanted: readonly SchemaItem[],
  catalog: readonly SchemaItem[],
  { enterprise, indexesConstraints }: { readonly enterprise: boolean; readonly indexesConstraints: boolean },
): Difference {
  const live = catalog.filter(({ type, labels }) => type !== 'lookup' && !HISTORY_LABELS.includes(labels[0]!));
  const isOurs = (item: SchemaItem): boolean =>
    item.name === nameOf(item) && (enterprise || !['key', 'exists', 'type'].includes(item.type));
  const rank = (item: SchemaItem): number => (indexesConstraints ? RANGE_BACKED.indexOf(item.type) : -1);
  const competes = (had: SchemaItem, item: SchemaItem): boolean =>
    coversSame(had, item) && (had.type === item.type || (rank(had) >= 0 && rank(item) >= 0));
  const serves = (had: SchemaItem, item: SchemaItem): boolean =>
    had.type === item.type
      ? hasAnalyzer(had, item) &&
        had.propertyType === item.propertyType &&
        (had.dimensions ?? item.dimensions) === item.dimensions
      : rank(had) > rank(item) && !isOurs(had);

  const unserving = live.filter((had) => !wanted.some((item) => competes(had, item) && serves(had, item)));
  const replaced = new Set<SchemaItem>();
  const changes = wanted
    .filter((item) => !live.some((had) => competes(had, item) && serves(had, item)))
    .map((item): Change => {
      const inTheWay = (had: SchemaItem): boolean => competes(had, item) || (isOurs(had) && had.name === item.name);
      const drop = unserving.filter((had) => inTheWay(had) && !replaced.has(had) && replaced.add(had));
      return {
        drop,
        create: [
          rebuilt(
            drop.find((had) => had.type === item.type),
            item,
          ),
        ],
      };
    })
    .sort((a, b) => Math.sign(a.drop.length) - Math.sign(b.drop.length));
  const left = unserving.filter((had) => !replaced.has(had));
  const isUnwanted = (had: SchemaItem): boolean => isOurs(had) || wanted.some((item) => competes(had, item));
  return {
    changes: [...changes, ...left.filter(isUnwanted).map((had) => ({ drop: [had], create: [] }))],
    kept: left.filter((had) => !isUnwanted(had)),
  };
}
