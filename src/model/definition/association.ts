import type { Range } from '../../ast/patterns.js';
import { isRecord, readOptions, toList } from '../../builder/options.js';
import type { NodeType, RelationshipType } from '../../builder/scope/entity.js';
import { fail } from '../../errors.js';
import type { RelationshipValue } from '../../values/graph.js';
import { definitionOf, type Definition } from './definition.js';
import { isRelated, joins } from './ends.js';
import { checkName } from './naming.js';

const ASSOCIATION: unique symbol = Symbol.for('cypherloom.association');

type Direction = 'out' | 'in' | 'both';
type Link = RelationshipType<unknown, unknown, unknown> | string;

export interface AssociationSpec {
  readonly many: boolean;
  readonly types: readonly string[];
  /** Those of the types that were given as models. */
  readonly models: readonly Definition[];
  /** The model, when one was given alone. */
  readonly via: Definition | undefined;
  readonly direction: Direction;
  readonly target: Definition;
  readonly hops: Range | undefined;
}

/**
 * A way from a node to others, which `include` can load. `Via` is the relationship as a row holds it.
 *
 * @example
 * ```ts
 * const cast: Association<typeof Person, 'many'> = toMany(ActedIn, 'in', Person);
 * ```
 */
export interface Association<Target = NodeType, Count extends 'one' | 'many' = 'one' | 'many', Via = unknown> {
  /** @internal */
  readonly [ASSOCIATION]: AssociationSpec;
  /** Never set: it carries the types. */
  readonly '~association': { readonly target: Target; readonly count: Count; readonly via: Via };
}

/** One model gives its properties. Otherwise the row holds the whole relationship, which has its type. */
type ViaOf<R> = R extends { readonly '~relationship': { readonly properties: infer P } } ? P : RelationshipValue;

interface AssociationOptions {
  /** The least and the most relationships to follow. Without the second, there is no bound. */
  readonly hops?: readonly [min: number, max?: number] | undefined;
}

function readHops(hops: unknown, place: string): Range | undefined {
  if (hops === undefined) return undefined;
  const [min, max] = Array.isArray(hops) && hops.length < 3 ? (hops as number[]) : [];
  if (Number.isSafeInteger(min) && min! >= 0 && (max === undefined || (Number.isSafeInteger(max) && max >= min!))) {
    return { kind: 'Range', min, max };
  }
  fail('INVALID_MODEL', `The hops of ${place} must be [min] or [min, max]: whole numbers from 0, in rising order.`);
}

function associate(many: boolean, links: unknown, direction: Direction, model: unknown, options: unknown): never {
  const place = many ? 'toMany' : 'toOne';
  const types = Array.from(toList(links), (link) =>
    definitionOf(link)?.kind === 'relationship'
      ? definitionOf(link)!.name
      : checkName(link, `A relationship of ${place}, if not a model,`),
  );
  if (!types.length) fail('INVALID_MODEL', `${place} needs a relationship model or type, or a list of them.`);
  if (!['out', 'in', 'both'].includes(direction))
    fail('INVALID_MODEL', `The direction of ${place} must be 'out', 'in' or 'both'.`);
  const target = definitionOf(model);
  if (target?.kind !== 'node') fail('INVALID_MODEL', `The third argument of ${place} must be a node model.`);
  const hops = readHops(readOptions(options, ['hops'], place, 'INVALID_MODEL').hops, place);
  const models = toList(links).flatMap((link) => definitionOf(link) ?? []);
  const undirected = models.filter((each) => each.symmetric).length;
  if (undirected && undirected < types.length && direction !== 'both') {
    fail('INVALID_MODEL', `${place} mixes symmetric and directed relationships, so its direction must be 'both'.`);
  }
  const spec: AssociationSpec = {
    many,
    types,
    models,
    via: definitionOf(links),
    direction: undirected ? 'both' : direction,
    target,
    hops,
  };
  return { [ASSOCIATION]: spec } as never;
}

/**
 * An association that loads as a list.
 *
 * @example
 * ```ts
 * const Film = defineNode('Movie', { title: t.string().key() }, {
 *   associations: () => ({ cast: toMany(ActedIn, 'in', Person), crew: toMany(['DIRECTED', 'WROTE'], 'in', Person) }),
 * });
 * await db.all(Film.findMany({ include: { cast: { orderBy: 'name', limit: 3 } } }));
 * ```
 */
export function toMany<const R extends Link | readonly Link[], Target extends NodeType>(
  relationship: R,
  direction: Direction,
  target: Target,
  options?: AssociationOptions,
): Association<Target, 'many', ViaOf<R>> {
  return associate(true, relationship, direction, target, options);
}

/**
 * An association that loads as one node, or null. Of several, it gives the first in order.
 *
 * @example
 * ```ts
 * const Film = defineNode('Movie', { title: t.string().key() }, {
 *   associations: () => ({ director: toOne('DIRECTED', 'in', Person) }),
 * });
 * await db.first(Film.find({ title: 'Heat' }, { include: { director: true } }));
 * ```
 */
export function toOne<const R extends Link | readonly Link[], Target extends NodeType>(
  relationship: R,
  direction: Direction,
  target: Target,
  options?: AssociationOptions,
): Association<Target, 'one', ViaOf<R>> {
  return associate(false, relationship, direction, target, options);
}

function checkEnds(source: Definition, name: string, { models, direction, target, hops }: AssociationSpec): void {
  // A longer path may pass through other models.
  if (hops) return;
  for (const relationship of models) {
    if (direction !== 'in' && joins(relationship, source, target, isRelated)) continue;
    if (direction !== 'out' && joins(relationship, target, source, isRelated)) continue;
    fail(
      'INVALID_MODEL',
      `${source.name}.${name} can find nothing: ${relationship.name} does not join ${source.name} to ${target.name} in the direction '${direction}'.`,
    );
  }
}

const resolved = /* @__PURE__ */ new WeakMap<Definition, ReadonlyMap<string, AssociationSpec>>();

/** A model's associations are read at their first use, when the models that they name exist. */
export function associationsOf(definition: Definition): ReadonlyMap<string, AssociationSpec> {
  const known = resolved.get(definition);
  if (known) return known;
  const specs = new Map<string, AssociationSpec>();
  for (const declare of definition.associations) {
    const declared = declare();
    if (!isRecord(declared))
      fail('INVALID_MODEL', `The associations of ${definition.name} must return an object: () => ({ … }).`);
    for (const [name, association] of Object.entries(declared)) {
      const spec = (association as Partial<Association> | null | undefined)?.[ASSOCIATION];
      if (!spec) fail('INVALID_MODEL', `The association ${definition.name}.${name} must come from toMany or toOne.`);
      if (definition.fields.has(name) || specs.has(name))
        fail('INVALID_MODEL', `${definition.name}.${name} is declared twice. Rename the association.`);
      checkEnds(definition, name, spec);
      specs.set(name, spec);
    }
  }
  resolved.set(definition, specs);
  return specs;
}
