import type { Range } from '../../ast/patterns.js';
import { isRecord, readOptions, toList } from '../../builder/options.js';
import type { NodeType, RelationshipType } from '../../builder/scope/entity.js';
import { fail } from '../../errors.js';
import type { RelationshipValue } from '../../values/graph.js';
import { definitionOf, type Definition } from './definition.js';
import { isRelated, joins } from './ends.js';
import { checkName } from './naming.js';
import { anyOf } from './union.js';
import type { Shown } from './types.js';

export const ASSOCIATION: unique symbol = Symbol.for('cypherloom.association');

type Direction = 'out' | 'in' | 'both';
type Link = RelationshipType<unknown, unknown, unknown> | string;

/** As `toMany` and `toOne` were given it. A target is a name until `defineAssociations` has looked it up. */
export interface DeclaredAssociation {
  readonly many: boolean;
  readonly types: readonly string[];
  /** Those of the types that were given as models. */
  readonly models: readonly Definition[];
  /** The model, when one was given alone. */
  readonly via: Definition | undefined;
  readonly direction: Direction;
  readonly targets: readonly (Definition | string)[];
  /** The targets were a list, so a row says which model each node is of. */
  readonly isUnion: boolean;
  readonly hops: Range | undefined;
  readonly onDelete: 'cascade' | 'restrict' | undefined;
}

export interface AssociationSpec extends DeclaredAssociation {
  readonly targets: readonly Definition[];
  /** The one target, or what all have in common. */
  readonly target: Definition;
}

type Targets = NodeType | readonly NodeType[] | string | readonly string[];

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
  readonly [ASSOCIATION]: DeclaredAssociation;
  /** Never set: it carries the types. */
  readonly '~association': { readonly target: Target; readonly count: Count; readonly via: Via };
}

/** One model gives its properties. Otherwise the row holds the whole relationship, which has its type. */
type ViaOf<R> = R extends { readonly '~model': { readonly properties: infer P } }
  ? Shown<P>
  : R extends { readonly '~relationship': { readonly properties: infer P } }
    ? P
    : RelationshipValue;

interface AssociationOptions {
  /** The least and the most relationships to follow. Without the second, there is no bound. */
  readonly hops?: readonly [min: number, max?: number] | undefined;
  /** What the model's deletes do about related nodes: delete them too, or fail if there are any. */
  readonly onDelete?: 'cascade' | 'restrict' | undefined;
}

function readHops(hops: unknown, place: string): Range | undefined {
  if (hops === undefined) return undefined;
  const [min, max] = Array.isArray(hops) && hops.length < 3 ? (hops as number[]) : [];
  if (Number.isSafeInteger(min) && min! >= 0 && (max === undefined || (Number.isSafeInteger(max) && max >= min!))) {
    return { kind: 'Range', min, max };
  }
  fail('INVALID_MODEL', `The hops of ${place} must be [min] or [min, max]: whole numbers from 0, in rising order.`);
}

function readOnDelete(onDelete: unknown, hops: Range | undefined, place: string): DeclaredAssociation['onDelete'] {
  if (onDelete === undefined) return undefined;
  if (hops) fail('INVALID_MODEL', `${place} cannot take both hops and onDelete. A cascade of one step repeats itself.`);
  if (onDelete === 'cascade' || onDelete === 'restrict') return onDelete;
  fail('INVALID_MODEL', `The onDelete of ${place} must be 'cascade' or 'restrict'.`);
}

function isTarget(target: Definition | string | undefined): target is Definition | string {
  return typeof target === 'string' || target?.kind === 'node';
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
  const targets = toList(model).map((each) => (typeof each === 'string' ? each : definitionOf(each)));
  if (targets.length === 0 || !targets.every(isTarget))
    fail('INVALID_MODEL', `The third argument of ${place} must be a node model, or a list of them.`);
  const given = readOptions(options, ['hops', 'onDelete'], place, 'INVALID_MODEL');
  const hops = readHops(given.hops, place);
  const models = toList(links).flatMap((link) => definitionOf(link) ?? []);
  const undirected = models.filter((each) => each.symmetric).length;
  if (undirected && undirected < types.length && direction !== 'both') {
    fail('INVALID_MODEL', `${place} mixes symmetric and directed relationships, so its direction must be 'both'.`);
  }
  const spec: DeclaredAssociation = {
    many,
    types,
    models,
    via: definitionOf(links),
    direction: undirected ? 'both' : direction,
    targets: [...new Set(targets)],
    isUnion: Array.isArray(model),
    hops,
    onDelete: readOnDelete(given.onDelete, hops, place),
  };
  return { [ASSOCIATION]: spec } as never;
}

/**
 * An association that loads as a list. With several targets, `_model` says which each node is.
 *
 * @example
 * ```ts
 * const Film = defineNode('Movie', { title: t.string().key() }, {
 *   associations: () => ({ cast: toMany(ActedIn, 'in', Person), crew: toMany(['DIRECTED', 'WROTE'], 'in', Person) }),
 * });
 * await db.all(Film.findMany({ include: { cast: { orderBy: 'name', limit: 3 } } }));
 * ```
 */
export function toMany<const R extends Link | readonly Link[], const Target extends Targets>(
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
export function toOne<const R extends Link | readonly Link[], const Target extends Targets>(
  relationship: R,
  direction: Direction,
  target: Target,
  options?: AssociationOptions,
): Association<Target, 'one', ViaOf<R>> {
  return associate(false, relationship, direction, target, options);
}

function checkEnds(
  source: Definition,
  name: string,
  target: Definition,
  { models, direction, hops }: DeclaredAssociation,
): void {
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

function resolve(source: Definition, name: string, declared: DeclaredAssociation): AssociationSpec {
  const targets = declared.targets.map((target) => {
    if (typeof target !== 'string') return target;
    fail(
      'INVALID_MODEL',
      `The target of ${source.name}.${name} must be a node model. Only defineAssociations takes a name.`,
    );
  });
  for (const target of targets) checkEnds(source, name, target, declared);
  return { ...declared, targets, target: anyOf(targets) };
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
      specs.set(name, resolve(definition, name, spec));
    }
  }
  resolved.set(definition, specs);
  return specs;
}

/** `doing` is what the caller wanted, such as `Issue.findMany cannot include`. */
export function associationOf(definition: Definition, name: unknown, doing: string): AssociationSpec {
  const associations = associationsOf(definition);
  const spec = typeof name === 'string' ? associations.get(name) : undefined;
  if (spec) return spec;
  const known = [...associations.keys()].join(', ') || 'none';
  fail('INVALID_ARGUMENT', `${doing} \`${String(name)}\`. The associations of ${definition.name} are: ${known}.`);
}
