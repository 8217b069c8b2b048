// The options of `page`.
import { property } from '../../ast/constructors.js';
import { holds, sameTree } from '../../ast/walk.js';
import { readFlag, readOptions } from '../../builder/options.js';
import { fail } from '../../errors.js';
import type { Definition } from '../definition/definition.js';
import { nodeCall, type Call } from './call.js';
import type { SortKey } from './cursor.js';
import { LISTING_OPTIONS, readUnordered, type Listing } from './listing.js';
import { describeOrder, readPosition, type Position } from './page-cursor.js';
import { identityOf, readPage } from './paging.js';
import type { Expression } from '../../ast/expressions.js';

const DEFAULT_LIMIT = 20;
/** The server takes a LIMIT of 32 bits, and one more row is read. */
const MAX_LIMIT = 2 ** 31 - 2;

export interface PageRequest {
  readonly call: Call;
  readonly listing: Listing;
  readonly keys: readonly SortKey[];
  /** What its cursors are made for. */
  readonly order: string;
  readonly limit: number;
  readonly skip: Expression | undefined;
  readonly isBackwards: boolean;
  /** The cursor as it was given, and what it says. */
  readonly from: (Position & { readonly cursor: string }) | undefined;
  readonly hasTotal: boolean;
}

function checkKeys({ definition, variable, place }: Call, keys: readonly SortKey[]): void {
  const refuse = (what: string): never =>
    fail('INVALID_PAGING', `${place} cannot order by ${what}. Order by other fields.`);
  const secrets = definition.fieldList.filter(({ spec }) => spec.hidden);
  for (const { field, item } of keys) {
    if (field && !field.spec.storage.ordered) refuse(`\`${field.name}\`, which has no \`<\``);
    const secret = secrets.find(
      (each) => each === field || holds(item, (node) => sameTree(node, property(variable, each.stored))),
    );
    if (secret) refuse(`\`${secret.name}\`, which is hidden and would show in its cursors`);
  }
}

export function readPageRequest(definition: Definition, given: unknown): PageRequest {
  const options = readOptions(given, [...LISTING_OPTIONS, 'before', 'total'], `${definition.name}.page`);
  const call = nodeCall(definition, 'page', options.include);
  const { place } = call;
  if (identityOf(definition).length === 0)
    fail('INVALID_PAGING', `${place} needs a key to tell rows apart. Declare one, or use findMany with skip.`);
  const { orderBy, limit = DEFAULT_LIMIT } = options;
  const { keys, skip } = readPage(call, { orderBy, limit, skip: options.skip === 0 ? undefined : options.skip }, place);
  if (Number(limit) < 1 || Number(limit) > MAX_LIMIT)
    fail('INVALID_PAGING', `The limit of ${place} must be a whole number from 1 to ${MAX_LIMIT}.`);
  checkKeys(call, keys);

  const [after, before] = [options.after ?? undefined, options.before ?? undefined];
  if (after !== undefined && before !== undefined)
    fail('INVALID_PAGING', `${place} takes after or before, and not both.`);
  const cursor = after ?? before;
  const order = describeOrder(definition.labels, keys);
  return {
    call,
    listing: readUnordered(call, options),
    keys,
    order,
    limit: Number(limit),
    skip,
    isBackwards: before !== undefined,
    from: cursor === undefined ? undefined : { ...readPosition(cursor, order, keys, place), cursor: String(cursor) },
    hasTotal: readFlag(options.total, 'total', place, false),
  };
}
