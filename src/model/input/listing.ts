import type { Namer } from '../../ast/constructors.js';
import type { Expression, Variable } from '../../ast/expressions.js';
import { failNesting } from '../../ast/nesting.js';
import { uses } from '../../ast/walk.js';
import { isRecord, readFlag, readOptions } from '../../builder/options.js';
import { fail } from '../../errors.js';
import { associationsOf, type AssociationSpec } from '../definition/association.js';
import type { Definition } from '../definition/definition.js';
import type { ModelField } from '../definition/field.js';
import { nodeCall } from './call.js';
import { readFilter, readKey, readLooseFilter } from './filter.js';
import { readPage, type Page } from './paging.js';
import { readSelection } from './selection.js';
import { handleOf, type Subject } from './subject.js';

/** Which nodes a read asks for, and what it loads with each. */
export interface Listing {
  readonly subject: Subject;
  readonly conditions: readonly Expression[];
  readonly page?: Page | undefined;
  readonly fields: readonly ModelField[];
  readonly includes: readonly Included[];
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
  const conditions = readFilter(subject, options.where, place, others);
  const page = readPage(subject, spec.many ? options : { ...options, limit: 1 }, place, others);
  if (!withRelationship && page.orderBy?.some((key) => uses(key.expression, link))) {
    fail(
      'INVALID_ARGUMENT',
      `${place} is ordered by its relationship, and a node may have several. Add relationship: true.`,
    );
  }
  const includes = readIncludes(spec.target, options.include, name, place, depth + 1);
  return {
    key,
    spec,
    subject,
    link,
    withRelationship,
    conditions,
    page,
    fields: readSelection(spec.target, options.select, place),
    includes,
    result: name(spec.many ? 'list' : 'one'),
  };
}

function readIncludes(definition: Definition, include: unknown, name: Namer, place: string, depth = 0): Included[] {
  if (include === undefined) return [];
  if (depth > MAX_DEPTH) failNesting();
  if (!isRecord(include))
    fail('INVALID_ARGUMENT', `The include of ${place} must be an object, such as { friends: true }.`);
  const associations = associationsOf(definition);
  return Object.entries(include).flatMap(([key, options]) => {
    const spec = associations.get(key);
    if (!spec) {
      fail(
        'INVALID_ARGUMENT',
        `${place} cannot include \`${key}\`. The associations of ${definition.name} are: ${[...associations.keys()].join(', ') || 'none'}.`,
      );
    }
    if (options === false || options === undefined) return [];
    return readIncluded(key, spec, options, name, `the include ${definition.name}.${key}`, depth);
  });
}

/** The arguments of `find`. */
export function readLookup(definition: Definition, key: unknown, given: unknown): Listing {
  const { select, include } = readOptions(given, ['select', 'include'], `${definition.name}.find`);
  const call = nodeCall(definition, 'find', include);
  const conditions = readKey(call, key, call.place);
  const fields = readSelection(definition, select, call.place);
  return { subject: call, conditions, fields, includes: readIncludes(definition, include, call.name, call.place) };
}

/** The options of `findMany`. */
export function readListing(definition: Definition, given: unknown): Listing {
  const options = readOptions(
    given,
    ['where', 'orderBy', 'skip', 'limit', 'after', 'select', 'include'],
    `${definition.name}.findMany`,
  );
  const call = nodeCall(definition, 'findMany', options.include);
  const page = readPage(call, options, call.place);
  const conditions = readLooseFilter(call, options.where, call.place);
  return {
    subject: call,
    conditions,
    page,
    fields: readSelection(definition, options.select, call.place),
    includes: readIncludes(definition, options.include, call.name, call.place),
  };
}
