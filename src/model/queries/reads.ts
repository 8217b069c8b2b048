import { match, nodePattern, path, project, namer } from '../../ast/constructors.js';
import type { Listing } from '../input/listing.js';
import { identityOf } from '../input/paging.js';
import { cursorGuard, pastCursor } from './cursor.js';
import { select } from './include.js';
import { returning, type Plan } from './plan.js';
import { readGuard } from './read-guards.js';
import { withSortKeys } from './unselected.js';
import type { RowRules } from '../../builder/query/statement.js';
import { withNamedKeys } from './sort-keys.js';
import { readsRelated } from '../input/related.js';
import type { Clause } from '../../ast/clauses.js';

/** The query of a node model's `find` or `findMany`. */
export function listing(wanted: Listing): Plan {
  const { subject, conditions, page } = wanted;
  const { definition, variable } = subject;
  const { cursor, skip, limit } = page ?? {};
  const named = page?.orderBy?.some(readsRelated) ? withNamedKeys(variable, page.keys, namer()) : undefined;
  const orderBy = named?.keys.map(({ item }) => item) ?? page?.orderBy;
  const past = cursor && pastCursor(cursor);
  const place = `${definition.name}.findMany`;
  const guard = readGuard(past && cursorGuard(cursor, past, { identity: identityOf(definition), place }));
  const rules: RowRules = wanted.variants ? { guard, mapRow: (row) => row.node } : { guard };
  const found: Clause[] = [
    match(path(nodePattern(variable, definition.labels)), past ? [...conditions, past] : conditions),
  ];
  if (named?.naming) found.push(named.naming);
  const { clauses, columns } = select(wanted);
  const paging = page && { orderBy, skip, limit };
  const plan =
    clauses.length && (skip || limit)
      ? // The page is cut first, so that associations are loaded for it alone.
        returning(
          [...found, project('With', [variable, ...(named?.variables ?? [])], paging), ...clauses],
          columns,
          rules,
          { orderBy },
        )
      : returning([...found, ...clauses], columns, rules, paging);
  return page || clauses.length ? { ...withSortKeys(plan, subject, page), about: { subject, page } } : plan;
}
