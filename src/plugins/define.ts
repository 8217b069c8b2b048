import type { Clause, Query } from '../ast/clauses.js';
import type { Pattern, PatternElement } from '../ast/patterns.js';
import { transformTree, type AstNode } from '../ast/walk.js';
import { checkOptions, FUNCTION, type Rule } from '../builder/options.js';
import { freezeTree } from '../builder/query/freeze.js';
import { transform, type Change } from '../builder/query/inspect.js';
import { fail } from '../errors.js';
import { NAME } from '../execute/options.js';
import type { Plugin } from '../print/plugin.js';
import { refuse } from '../builder/node.js';

interface Definition extends Pick<Plugin, 'name' | 'admit' | 'shape'> {
  /** Sees each node after its children, with its context, and gives a replacement or nothing. */
  readonly visit: Change;
}

const RULES = {
  name: NAME,
  visit: FUNCTION,
  admit: FUNCTION,
  shape: ['a string', (value) => typeof value === 'string'] as Rule,
};

/** A built query in place of a clause stands for its clauses, and a built pattern in place of a node for its elements. */
function spliced(node: AstNode): AstNode | undefined {
  if (node.kind === 'Pattern') {
    const parts = node.elements as readonly (PatternElement | Pattern)[];
    return { ...node, elements: parts.flatMap((part) => (part.kind === 'Pattern' ? part.elements : part)) };
  }
  if (node.kind !== 'Query') return undefined;
  const parts = node.clauses as readonly (Clause | Query)[];
  return { ...node, clauses: parts.flatMap((part) => (part.kind === 'Query' ? part.clauses : part)) };
}

/**
 * A plugin from a visitor, which works as that of `transform` does. It refuses a query by throwing.
 *
 * @example
 * ```ts
 * const renamed = definePlugin({
 *   name: 'renamed',
 *   visit: (node) => (node.kind === 'Label' && node.name === 'Film' ? { ...node, name: 'Movie' } : undefined),
 * });
 * match(node('m', 'Film')).return('m').toCypher({ plugins: [renamed], singleLine: true }).text; // MATCH (m:Movie) RETURN m
 * ```
 */
export function definePlugin(definition: Definition): Plugin {
  const { visit, ...rest } = checkOptions(definition, RULES, 'definePlugin');
  if (!visit || !rest.name) fail('INVALID_ARGUMENT', 'definePlugin needs a `name` and a `visit` function.');
  return Object.freeze({
    ...rest,
    filters: true,
    rewrite(query: Query): Query {
      // The tree is shared with the query that it came from, and with every later call.
      const changed = transformTree(transform(freezeTree(query), visit), spliced);
      return changed.kind === 'Query'
        ? changed
        : refuse(changed, `The plugin ${rest.name}`, 'a query in place of the root');
    },
  });
}
