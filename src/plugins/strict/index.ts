import { inContext } from '../../ast/context.js';
import { transformTree } from '../../ast/walk.js';
import { checkOptions, type Rule } from '../../builder/options.js';
import { fail } from '../../errors.js';
import { checkText, withoutIgnored } from '../../analysis/check-text.js';
import { analyse } from '../../analysis/clauses.js';
import type { Finding } from '../../analysis/findings.js';
import { graphOf, type Graph } from '../../analysis/graph.js';
import { definitionsIn, type Models } from '../../model/definition/model-list.js';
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

const MODELS: Rule = ['models, in a list or an object', (value) => typeof value === 'object' && value !== null];

/** Text that does not parse is the server's to judge. */
function findingsIn(text: string, graph: Graph): Finding[] {
  return withoutIgnored(checkText(text, graph), text).filter(({ rule }) => rule !== 'syntax');
}

function refuseErrors(problems: readonly Pick<Finding, 'rule' | 'message'>[]): void {
  const error = problems.find(({ rule }) => rule !== 'unchecked');
  if (error) fail('SUSPICIOUS_QUERY', `${error.message} (${error.rule})`);
}

/**
 * Refuses, with `SUSPICIOUS_QUERY`, queries that are legal and were probably not meant, such as `node('Session')`, where
 * `Session` is a variable. `allow` turns rules off, by the names that their messages give. With `models`, it also refuses
 * each error that `checkCypher` would find.
 *
 * @example
 * ```ts
 * match(node('s', 'Session')).detachDelete('s').toCypher({ plugins: [strict({ allow: ['syntaxInName'] })] });
 * ```
 */
export function strict(options?: {
  readonly allow?: readonly RuleName[] | undefined;
  readonly models?: Models | undefined;
}): Plugin {
  const { allow = [], models } = checkOptions(options, { allow: RULE_NAMES, models: MODELS }, 'strict');
  const graph = models && graphOf(definitionsIn(models, 'strict'));
  const active = NAMES.filter((name) => !allow.includes(name));
  const plugin: Plugin = {
    name: 'strict',
    // The models decide by a query's values too, so no printing stands for another.
    shape: graph ? undefined : active.join(),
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
      if (graph) refuseErrors(analyse(query, graph).problems);
      return query;
    },
    ...(graph && {
      admit: (statement) => void ('text' in statement && refuseErrors(findingsIn(statement.text, graph))),
    }),
  };
  return Object.freeze(plugin);
}
