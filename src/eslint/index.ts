/** @module cypherloom/eslint */

import type { ESLint, Linter } from 'eslint';
import { noExpressionInString, noExpressionTest, noLogicalOperator } from './expressions.js';
import { needsTypes, noAwaitQuery, noUnusedQuery } from './queries.js';

export { fitsModels } from './cypher.js';

const rules = {
  'no-logical-operator': noLogicalOperator,
  'no-expression-test': noExpressionTest,
  'no-expression-in-string': noExpressionInString,
  'no-await-query': noAwaitQuery,
  'no-unused-query': noUnusedQuery,
  'needs-types': needsTypes,
};

/**
 * The plugin's configurations, which a `require` of this entry reaches too. `recommended` goes after a typescript-eslint
 * set-up that has type information.
 *
 * @example
 * ```ts
 * const config = [configs.recommended, { rules: { 'cypherloom/no-await-query': 'warn' } }];
 * ```
 */
export const configs: { readonly recommended: Linter.Config } = {
  recommended: {
    name: 'cypherloom/recommended',
    rules: Object.fromEntries(Object.keys(rules).map((name) => [`cypherloom/${name}`, 'error'])),
  },
};

/**
 * An ESLint plugin for the mistakes that only the source shows, such as `a.eq(1) && b.isNull()`.
 *
 * @example
 * ```ts
 * import cypherloom from 'cypherloom/eslint';
 *
 * export default [cypherloom.configs.recommended];
 * ```
 */
const plugin: Omit<ESLint.Plugin, 'configs'> & { readonly configs: typeof configs } = {
  meta: { name: 'cypherloom' },
  rules,
  configs,
};

configs.recommended.plugins = { cypherloom: plugin };

export default plugin;
