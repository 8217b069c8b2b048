import { inContext } from '../../ast/context.js';
import { transformTree } from '../../ast/walk.js';
import { checkOptions, type Rule } from '../../builder/options.js';
import { fail } from '../../errors.js';
import type { Plugin } from '../../print/plugin.js';
import { filteredSearch, optionalWhere } from './filters.js';
import {
  droppedVariable,
  emptyLabels,
  labelAsVariable,
  syntaxInName,
  typeAsVariable,
  unknownProperty,
} from './names.js';

const RULES = {
  syntaxInName,
  labelAsVariable,
  typeAsVariable,
  emptyLabels,
  droppedVariable,
  unknownProperty,
  optionalWhere,
  filteredSearch,
};

type RuleName =
  | 'syntaxInName'
  | 'labelAsVariable'
  | 'typeAsVariable'
  | 'emptyLabels'
  | 'droppedVariable'
  | 'unknownProperty'
  | 'optionalWhere'
  | 'filteredSearch';

const NAMES = Object.keys(RULES) as RuleName[];
const RULE_NAMES: Rule = [
  `a list of: ${NAMES.join(', ')}`,
  (value) => Array.isArray(value) && value.every((name) => NAMES.includes(name)),
];

/**
 * Refuses, with `SUSPICIOUS_QUERY`, queries that are legal and were probably not meant, such as `node('Session')`, where
 * `Session` is a variable. `allow` turns rules off, by the names that their messages give.
 *
 * @example
 * ```ts
 * match(node('s', 'Session')).detachDelete('s').toCypher({ plugins: [strict({ allow: ['syntaxInName'] })] });
 * ```
 */
export function strict(options?: { readonly allow?: readonly RuleName[] | undefined }): Plugin {
  const { allow = [] } = checkOptions(options, { allow: RULE_NAMES }, 'strict');
  const active = NAMES.filter((name) => !allow.includes(name));
  const plugin: Plugin = {
    name: 'strict',
    shape: active.join(),
    // It judges what the user wrote, and not what other plugins make of it.
    stage: -1,
    addsNoWrites: true,
    rewrite(query) {
      transformTree(
        query,
        (node, context) => {
          for (const name of active) {
            const slip = RULES[name](node, context);
            if (slip) fail('SUSPICIOUS_QUERY', `${slip} If it is meant, use strict({ allow: ['${name}'] }).`);
          }
        },
        inContext(query, true),
      );
      return query;
    },
  };
  return Object.freeze(plugin);
}
