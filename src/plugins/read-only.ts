import { isWrite, traitsOf } from '../ast/traits.js';
import { walkTree, type AstNode } from '../ast/walk.js';
import { checkOptions } from '../builder/options.js';
import { READING_PROCEDURES } from '../ast/access.js';
import type { Plugin } from '../print/plugin.js';
import { Limits, NAMES, type GuardOptions } from './limits.js';

/** The other subjects tell of users, settings and other clients' work. */
const SCHEMA_SUBJECT = /\b(?:INDEX(?:ES)?|CONSTRAINTS?|FUNCTIONS?|PROCEDURES?|GRAPH TYPE)\b/;

function inspect(node: AstNode, limits: Limits): void {
  const { kind } = node;
  const cure = 'Run it on an executor without this plugin';
  if (isWrite(kind) || kind === 'MergeAction' || kind === 'LoadCsv')
    limits.refuse(traitsOf(kind)!.keyword ?? kind.toUpperCase(), cure);
  if (kind === 'InTransactions') limits.refuse('IN TRANSACTIONS', 'Leave it out');
  if (kind === 'Show' && node.terminate) limits.refuse('TERMINATE', cure);
  if (kind === 'Show' && !SCHEMA_SUBJECT.test(node.subject)) limits.command(`SHOW ${node.subject}`);
  if (kind === 'Raw') limits.raw();
  if (kind === 'FunctionCall') limits.routine('function', node.name);
  if (kind === 'CallProcedure' && !READING_PROCEDURES.includes(node.name)) limits.routine('procedure', node.name);
}

/**
 * Refuses whatever may write or administer, and has an executor run in read mode.
 *
 * @example
 * ```ts
 * const reader = withPlugins(db, readOnly({ allow: ['apoc.text.*'] }));
 * await reader.all(parse('MATCH (p:Person) RETURN p.name'));
 * ```
 */
export function readOnly(options?: GuardOptions): Plugin {
  const limits = new Limits('readOnly', checkOptions(options, { allow: NAMES }, 'readOnly').allow);
  const plugin: Plugin = {
    name: 'readOnly',
    shape: JSON.stringify(limits.allowed),
    stage: 3,
    addsNoWrites: true,
    readsOnly: true,
    rewrite: (query) => (walkTree(query, (node) => inspect(node, limits)), query),
    admit: (statement) => limits.admit(statement),
  };
  return Object.freeze(plugin);
}
