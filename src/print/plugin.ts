import type { Query } from '../ast/clauses.js';
import type { CommandNode } from '../ast/commands.js';
import type { Dialect } from './dialect.js';
import type { CypherText } from './index.js';
import type { Expression } from '../ast/expressions.js';

/** One printing of a query. */
export interface Occasion {
  readonly dialect: Dialect;
  /** @internal The text is free to take the form that costs the server least. */
  readonly tuned?: boolean | undefined;
  /** A plugin clears this when its result rests on more than its `shape`. */
  reusable: boolean;
}

/**
 * Rewrites or refuses every query before it is checked. `definePlugin` makes one from a visitor.
 *
 * @example
 * ```ts
 * const guards: Plugin[] = [readOnly(), tenant({ property: 'org', value: 'acme' })];
 * ```
 */
export interface Plugin {
  readonly name: string;
  /** Gives the whole tree as it should run, or throws. */
  rewrite(query: Query, occasion: Occasion): Query;
  /** Sees what has no such tree, a schema command or `{ text, parameters }`, and may refuse it by throwing. */
  admit?(statement: CommandNode | CypherText): void;
  /** Plugins of one name and shape rewrite alike, so a prepared query prints once for all of them. */
  readonly shape?: string | undefined;
  /** @internal The values of the named parameters that it adds, in which plugins of one shape differ. */
  readonly parameters?: Readonly<Record<string, unknown>>;
  /** @internal Plugins run by this, which is 0 by default, and then in their order. A guard has to see what the others made. */
  readonly stage?: number;
  /** @internal It may hide nodes, which the server's own counts include. */
  readonly filters?: boolean;
  /** @internal A property that it fixes to one value, and that comes first in the indexes of nodes. */
  readonly leadingKey?: string | undefined;
  /** @internal With `leadingKey`: the labels of the nodes that it shows whatever their key, and the value for all others. */
  readonly exceptions?: { readonly labels: readonly string[]; readonly own: Expression } | undefined;
  /** @internal It leaves a call that can safely run twice as safe. */
  readonly addsNoWrites?: boolean;
  /** @internal It keeps a query to one tenant, which no migration can be. */
  readonly separatesTenants?: boolean;
  /** @internal An executor opens its transactions for reading. */
  readonly readsOnly?: boolean;
}

/** Under this key, an executor shows the plugins that it applies. */
export const OWN_PLUGINS: unique symbol = /* @__PURE__ */ Symbol.for('cypherloom.plugins');

export function pluginsOf(db: object): readonly Plugin[] {
  return (db as { readonly [OWN_PLUGINS]?: readonly Plugin[] })[OWN_PLUGINS] ?? [];
}
