import type { Intersect } from '../builder/expressions/types.js';
import type { NodeType } from '../builder/scope/entity.js';
import { isRecord } from '../builder/options.js';
import { fail } from '../errors.js';
import { ASSOCIATION, associationsOf, type Association } from './definition/association.js';
import { definitionOf, type Definition } from './definition/definition.js';
import { isKindOf } from './definition/ends.js';
import { ASSOCIATED } from './definition/model-list.js';
import type { Modelled, NameOf, Naming } from './call-types.js';
import { NodeModel } from './node-model.js';

/** A model of the set, or a list of them, in place of their names. */
type Resolved<Target, Models, Links> = Target extends readonly unknown[]
  ? { [At in keyof Target]: Resolved<Target[At], Models, Links> }
  : Target extends keyof Models
    ? Associated<Models, Links>[Target]
    : Target;

type Declared<Own, Models, Links> = Own extends unknown
  ? {
      [Key in keyof Own]: Own[Key] extends Association<infer Target, infer Count, infer Via>
        ? Association<Resolved<Target, Models, Links>, Count, Via>
        : never;
    }
  : never;

/** The names of the models whose labels are all among `L`: a model itself, and its parents. */
type Ancestors<Models, L> = {
  [Name in keyof Models]: Models[Name] extends Modelled<unknown, L, unknown, unknown> ? Name : never;
}[keyof Models];

/**
 * The associations of one model from `defineAssociations`. A declaration file refers to them by this name.
 *
 * @example
 * ```ts
 * type Nothing = ReturnType<AssociationsOf<{ Person: typeof Person }, { Person: Record<never, never> }, 'Person'>>;
 * ```
 */
export interface AssociationsOf<Models, Links, Name> {
  (): Intersect<Declared<Links[Name & keyof Links], Models, Links>>;
}

/**
 * What `defineAssociations` returns: each model, with its associations.
 *
 * @example
 * ```ts
 * const models: Associated<{ Movie: typeof Movie }, Record<never, never>> = defineAssociations({ Movie }, {});
 * ```
 */
export type Associated<Models, Links> = {
  readonly [Name in keyof Models]: Models[Name] extends Modelled<infer P, infer L extends string, infer A, infer S>
    ? NodeModel<P, L, A | AssociationsOf<Models, Links, Ancestors<Models, L>>, S> & Naming<NameOf<Models[Name], L>, L>
    : never;
};

type LinksAmong<Names extends PropertyKey> = {
  readonly [Name in Names]?: Record<string, Association<Names | readonly Names[] | NodeType | readonly NodeType[]>>;
};

function lookUp<T>(models: ReadonlyMap<string, T>, name: string): T {
  const known = [...models.keys()].join(', ');
  return (
    models.get(name) ?? fail('INVALID_MODEL', `defineAssociations has no model \`${name}\`. It was given: ${known}.`)
  );
}

function withTargets(declared: unknown, models: ReadonlyMap<string, Definition>): unknown {
  if (!isRecord(declared)) fail('INVALID_MODEL', 'defineAssociations takes an object of associations for each model.');
  const entries = Object.entries(declared).map(([key, association]) => {
    const spec = (association as Partial<Association> | null | undefined)?.[ASSOCIATION];
    const targets = spec?.targets.map((target) => (typeof target === 'string' ? lookUp(models, target) : target));
    return [key, spec && { [ASSOCIATION]: { ...spec, targets } }];
  });
  return Object.fromEntries(entries);
}

/**
 * Gives models their associations in one place, where a target is a model's name. It returns new models. Their
 * declaration file grows in line with the source, however they refer to each other.
 *
 * @example
 * ```ts
 * const models = defineAssociations({ Person, Movie }, {
 *   Person: { reviewed: toMany('REVIEWED', 'out', 'Movie') },
 *   Movie: { reviewers: toMany('REVIEWED', 'in', 'Person') },
 * });
 * await db.all(models.Movie.findMany({ include: { reviewers: true } }));
 * ```
 */
export function defineAssociations<Models extends Record<string, NodeType>, Links extends LinksAmong<keyof Models>>(
  models: Models,
  associations: Links & Record<Exclude<keyof Links, keyof Models>, never>,
): Associated<Models, Links> {
  if (!isRecord(models) || !isRecord(associations))
    fail('INVALID_MODEL', 'defineAssociations takes an object of node models, and an object of their associations.');
  const bases = new Map<string, Definition>();
  for (const [name, model] of Object.entries(models)) {
    const definition = definitionOf(model);
    if (definition?.kind !== 'node') fail('INVALID_MODEL', `\`${name}\`, in defineAssociations, must be a node model.`);
    bases.set(name, definition);
  }
  const made = new Map<string, Definition>();
  const declarations = Object.entries(associations).map(([name, declared]) => ({
    owner: lookUp(bases, name),
    declare: () => withTargets(declared, made),
  }));
  for (const [name, base] of bases) {
    const own = declarations.filter(({ owner }) => isKindOf(base, owner)).map(({ declare }) => declare);
    made.set(name, { ...base, associations: [...base.associations, ...own] });
  }
  for (const definition of made.values()) associationsOf(definition);
  const result = Object.fromEntries(Array.from(made, ([name, definition]) => [name, new NodeModel(definition)]));
  return Object.freeze(Object.defineProperty(result, ASSOCIATED, { value: true })) as never;
}
