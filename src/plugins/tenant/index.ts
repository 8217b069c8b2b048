import { binary, isNull, literal, property } from '../../ast/constructors.js';
import type { Expression, Parameter } from '../../ast/expressions.js';
import { checkOptions, FLAG, toList, type Rule } from '../../builder/options.js';
import { fail } from '../../errors.js';
import { NAME } from '../../execute/options.js';
import type { Plugin } from '../../print/plugin.js';
import { toParameter } from '../../values/parameter.js';
import { refuse } from '../../builder/node.js';
import { LABELS, Limits, NAMES, SEARCH_LIMIT, type GuardOptions } from '../limits.js';
import { keepInView } from '../view/index.js';
import { hasAny, requires } from '../view/parts.js';
import type { View } from '../view/view.js';
import { sparingShared } from './shared.js';
import { stamped, type Tenancy } from './stamping.js';

interface TenantOptions extends GuardOptions {
  /** The property, by its stored name, that says whose a node is. */
  readonly property: string;
  readonly value: string | number | bigint | boolean;
  /** The labels of nodes that every tenant can read and link to, and none can change. */
  readonly shared?: string | readonly string[] | undefined;
  /** The most hits that a vector search reads to find this tenant's: 10,000 by default. */
  readonly searchLimit?: number | undefined;
  /** `false` if the vector indexes that SEARCH names lack `property` among their `filterProperties`. */
  readonly filtersIndexes?: boolean | undefined;
  /** `true` if the indexes start with `property`, as `schemaOf` makes them for a tenant. A model's page then walks one. */
  readonly leadsIndexes?: boolean | undefined;
}

/** An empty string is more likely a missing header than a tenant, and a larger number equals several integers. */
function isTenant(value: unknown): boolean {
  if (typeof value === 'number') return Math.abs(value) <= Number.MAX_SAFE_INTEGER;
  return typeof value === 'string' ? value !== '' : typeof value === 'bigint' || typeof value === 'boolean';
}

/** The same view for a database that takes `'01'` for 1. It tests the type too, which a pattern's map cannot. */
function withTypeTest(view: View, { key, own, shared }: Tenancy): View {
  const isOfType = (value: Expression): Expression =>
    isNull(binary(value, 'STARTS WITH', literal('')), typeof own.value === 'string');
  return {
    ...view,
    entry: undefined,
    sees(node, labels) {
      if (requires(labels, shared)) return undefined;
      const isOwn = binary(binary(property(node, key), '=', own), 'AND', isOfType(property(node, key)));
      return shared.length ? binary(isOwn, 'OR', hasAny(node, shared)) : isOwn;
    },
  };
}

const RULES = {
  property: NAME,
  value: ['a string that is not empty, a number within ±2^53, a bigint or a boolean', isTenant] as Rule,
  shared: LABELS,
  allow: NAMES,
  searchLimit: SEARCH_LIMIT,
  filtersIndexes: FLAG,
  leadsIndexes: FLAG,
};

/**
 * Makes every query behave as if the graph held only one tenant's nodes, and stamps the nodes that it creates.
 *
 * @example
 * ```ts
 * const acme = tenant({ property: 'org', value: 'acme' });
 * match(node('p', 'Person')).return('p').toCypher({ plugins: [acme], singleLine: true }).text; // MATCH (p:Person {org: $_tenant_org}) RETURN p
 * ```
 */
export function tenant(options: TenantOptions): Plugin {
  if (options?.value === undefined || options.value === null)
    fail(
      options?.value === null ? 'INVALID_ARGUMENT' : 'UNDEFINED_VALUE',
      'tenant needs a `value`, which says whose nodes to keep to.',
    );
  const checked = checkOptions(options, RULES, 'tenant');
  const {
    property: key = refuse(undefined, 'The `property` of tenant', 'a name'),
    searchLimit = 10_000,
    filtersIndexes = true,
  } = checked;
  const shared = toList(checked.shared).slice() as string[];
  const limits = new Limits('tenant', checked.allow);
  const own: Parameter = { kind: 'Parameter', name: `_tenant_${key}`, value: toParameter(checked.value) };
  const tenancy: Tenancy = { key, own, shared, limits };
  const view: View = {
    limits,
    searchLimit,
    isSecret: true,
    reserved: own,
    // An index can test a property, but no label.
    filtersIndexes: filtersIndexes && !shared.length,
    entry: shared.length ? undefined : { kind: 'MapEntry', key, value: own },
    proof: { kind: 'MapEntry', key, value: own },
    sees(node, labels) {
      const isOwn: Expression = binary(property(node, key), '=', own);
      return !shared.length ? isOwn : requires(labels, shared) ? undefined : binary(isOwn, 'OR', hasAny(node, shared));
    },
    write: (clause, place) => sparingShared(stamped(clause, tenancy, place), tenancy, place),
  };
  const plugin: Plugin = {
    name: 'tenant',
    shape: JSON.stringify([key, shared, limits.allowed, searchLimit, filtersIndexes, checked.leadsIndexes]),
    parameters: { [own.name!]: own.value },
    leadingKey: checked.leadsIndexes ? key : undefined,
    exceptions: checked.leadsIndexes && shared.length ? { labels: shared, own } : undefined,
    stage: 2,
    addsNoWrites: true,
    filters: true,
    separatesTenants: true,
    rewrite(query, occasion) {
      const looksLikeNumber = typeof checked.value !== 'boolean' && /\d|^[+-]?(?:inf|nan)/i.test(String(checked.value));
      const isAmbiguous = occasion.dialect.coercesStrings && looksLikeNumber;
      return keepInView(query, isAmbiguous ? withTypeTest(view, tenancy) : view, occasion);
    },
    admit: (statement) => limits.admit(statement),
  };
  return Object.freeze(plugin);
}
