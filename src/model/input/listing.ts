import type { Namer } from '../../ast/constructors.js';
import type { Expression, Variable } from '../../ast/expressions.js';
import { failNesting } from '../../ast/nesting.js';
import { uses } from '../../ast/walk.js';
import { isRecord, readFlag, readOptions } from '../../builder/options.js';
import { fail } from '../../errors.js';
import { associationsOf, type AssociationSpec, associationOf } from '../definition/association.js';
import { definitionOf, type Definition } from '../definition/definition.js';
import { isKindOf } from '../definition/ends.js';
import type { ModelField } from '../definition/field.js';
import { nodeCall, type Call } from './call.js';
import { readFilter, readKey, readLooseFilter } from './filter.js';
import { readPage, type Page } from './paging.js';
import { readSelection } from './selection.js';
import { handleOf, type Subject } from './subject.js';
import { readExtras, type Extra } from './extras.js';
import { isOneOf, targetTests } from './steps.js';

/** What a row holds of one node. */
export interface Loading {
  readonly subject: Subject;
  readonly fields: readonly ModelField[];
  readonly includes: readonly Included[];
  readonly extras: readonly Extra[];
  /** The models that the node may be of, each with the fields to fetch, if the row is to say which. */
  readonly variants: ReadonlyMap<Definition, readonly ModelField[]> | undefined;
}

/** Which nodes a read asks for, and what it loads with each. */
export interface Listing extends Loading {
  readonly conditions: readonly Expression[];
  readonly page?: Page | undefined;
}

interface LoadingOptions {
  readonly select?: unknown;
  readonly include?: unknown;
  readonly extras?: unknown;
}

/** One association to load. */
export interface Included extends Listing {
  readonly key: string;
  readonly spec: AssociationSpec;
  readonly page: Page;
  readonly link: Variable;
  readonly withRelationship: boolean;
  /** The variable that takes what was loaded. */
  readonly result: Variable;
}

/** Each level is a subquery, a map and a `collect` deep, of the 500 levels that a query may nest. */
const MAX_DEPTH = 100;

function readIncluded(
  key: string,
  spec: AssociationSpec,
  given: unknown,
  name: Namer,
  place: string,
  depth: number,
): Included {
  const allowed = [
    'where',
    'orderBy',
    'select',
    'include',
    'extras',
    'relationship',
    ...(spec.many ? (['skip', 'limit'] as const) : []),
  ] as const;
  const options = readOptions(given === true ? undefined : given, allowed, place);
  const withRelationship = readFlag(options.relationship, 'relationship', place, false);
  if (withRelationship && spec.hops)
    fail('INVALID_ARGUMENT', `${place} has a variable length, so it has no one relationship to load.`);

  const subject: Subject = { definition: spec.target, variable: name('n') };
  const link = name('r');
  const others = [handleOf(link, spec.hops ? undefined : spec.via)];
  const conditions = [...targetTests(subject.variable, spec), ...readFilter(subject, options.where, place, others)];
  const page = readPage(subject, spec.many ? options : { ...options, limit: 1 }, place, others);
  if (!withRelationship && page.orderBy?.some((key) => uses(key.expression, link))) {
    fail(
      'INVALID_ARGUMENT',
      `${place} is ordered by its relationship, and a node may have several. Add relationship: true.`,
    );
  }
  const loading = readLoading({ ...subject, name, place }, options, spec.isUnion ? spec.targets : undefined, depth + 1);
  return { ...loading, key, spec, link, withRelationship, conditions, page, result: name(spec.many ? 'list' : 'one') };
}

function readIncludes(definition: Definition, include: unknown, name: Namer, place: string, depth = 0): Included[] {
  if (include === undefined) return [];
  if (depth > MAX_DEPTH) failNesting();
  if (!isRecord(include))
    fail('INVALID_ARGUMENT', `The include of ${place} must be an object, such as { friends: true }.`);
  // A wrong association is reported at its model's first include, even an empty one.
  associationsOf(definition);
  return Object.entries(include).flatMap(([key, options]) => {
    const spec = associationOf(definition, key, `${place} cannot include`);
    if (options === false || options === undefined) return [];
    return readIncluded(key, spec, options, name, `the include ${definition.name}.${key}`, depth);
  });
}

/** A narrower model comes first, so that a node is taken for the closest one. */
function variantsOf(models: readonly Definition[], select: unknown, place: string): Loading['variants'] {
  const sorted = models.toSorted((a, b) => b.labels.length - a.labels.length);
  return new Map(sorted.map((model) => [model, readSelection(model, select, place)]));
}

/** The options `select`, `include` and `extras`. With `models`, the node is of one of those. */
export function readLoading(call: Call, options: LoadingOptions, models?: readonly Definition[], depth = 0): Loading {
  const { definition, name, place } = call;
  const includes = readIncludes(definition, options.include, name, place, depth);
  const fieldNames = (models ?? [definition]).flatMap(({ fields }) => [...fields.keys()]);
  return {
    subject: call,
    fields: readSelection(definition, options.select, place),
    includes,
    extras: readExtras(call, options.extras, [...fieldNames, ...includes.map(({ key }) => key)], name, place),
    variants: models && variantsOf(models, options.select, place),
  };
}

/** The arguments of `find`. */
export function readLookup(definition: Definition, key: unknown, given: unknown): Listing {
  const options = readOptions(given, ['select', 'include', 'extras'], `${definition.name}.find`);
  const call = nodeCall(definition, 'find', options.include);
  const conditions = readKey(call, key, call.place);
  return { ...readLoading(call, options), conditions };
}

function readChildren({ definition, place }: Call, given: unknown): Definition[] | undefined {
  if (given === undefined) return undefined;
  const models = Array.isArray(given) ? given.map(definitionOf) : [];
  const isChild = (model: Definition | undefined): model is Definition =>
    model?.kind === 'node' && isKindOf(model, definition);
  if (models.length > 0 && models.every(isChild)) return models;
  fail('INVALID_ARGUMENT', `The option as of ${place} must be a list of models that extend ${definition.name}.`);
}

export const LISTING_OPTIONS = [
  'where',
  'orderBy',
  'skip',
  'limit',
  'after',
  'select',
  'include',
  'extras',
  'as',
] as const;

/** All but the order and the page. */
export function readUnordered(
  call: Call,
  options: LoadingOptions & { readonly where?: unknown; readonly as?: unknown },
): Listing {
  const children = readChildren(call, options.as);
  const conditions = readLooseFilter(call, options.where, call.place);
  if (children) conditions.push(isOneOf(call.variable, children, call.definition));
  return { ...readLoading(call, options, children), conditions };
}

/** The options of `findMany`. */
export function readListing(definition: Definition, given: unknown): Listing {
  const options = readOptions(given, LISTING_OPTIONS, `${definition.name}.findMany`);
  const call = nodeCall(definition, 'findMany', options.include);
  const page = readPage(call, options, call.place);
  return { ...readUnordered(call, options), page };
}
