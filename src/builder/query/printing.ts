import type { Query } from '../../ast/clauses.js';
import type { Literal } from '../../ast/expressions.js';
import { holds } from '../../ast/walk.js';
import { checkQuery } from '../../check/index.js';
import type { PrintOptions } from '../../dialects/options.js';
import { printQuery, type CypherText } from '../../print/index.js';
import type { Occasion, Plugin } from '../../print/plugin.js';

export function withPluginsApplied(ast: Query, plugins: readonly Plugin[], occasion: Occasion): Query {
  for (const plugin of plugins.length < 2 ? plugins : [...plugins].sort((a, b) => (a.stage ?? 0) - (b.stage ?? 0)))
    ast = plugin.rewrite(ast, occasion);
  return ast;
}

/** The one way from a tree to text: plugins, checks, and then the dialect. `given` has values by name. */
export function printChecked(
  ast: Query,
  options: PrintOptions | undefined,
  occasion: Occasion,
  given?: Record<string, unknown>,
): CypherText {
  if (options?.plugins) ast = withPluginsApplied(ast, options.plugins, occasion);
  let findings = options?.check === false ? undefined : checkQuery(ast);
  let settle = findings?.vacant;
  if (!findings) holds(ast, (node) => (settle = (node as Literal).vacant));
  if (settle) {
    ast = settle(ast, !!findings);
    findings &&= checkQuery(ast);
  }
  return printQuery(ast, occasion.dialect, options, findings?.imports, given);
}
