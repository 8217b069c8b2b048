import type { CommandNode } from '../ast/commands.js';
import type { Expression, Index, Property } from '../ast/expressions.js';
import { BUILT_IN_NAMES } from '../ast/functions.js';
import { toList, type Rule } from '../builder/options.js';
import { fail } from '../errors.js';
import { NAME } from '../execute/options.js';
import type { CypherText } from '../print/index.js';

export interface GuardOptions {
  /**
   * What to let through unseen: the name of a procedure or a function, a namespace such as `apoc.text.*`, `raw` for the
   * `cypher` template, `text` for `{ text, parameters }`, `commands` for schema commands and SHOW, or `dynamicKeys`.
   */
  readonly allow?: readonly string[] | undefined;
}

export const NAMES: Rule = ['a list of names', (value) => Array.isArray(value) && [...value].every(NAME[1])];

export function constantIn(node: Expression): unknown {
  return node.kind === 'Parameter' || node.kind === 'Literal' ? node.value : undefined;
}

/** Refuses what a guard cannot see into, unless its `allow` names that. */
export class Limits {
  readonly allowed: readonly string[];

  constructor(
    private readonly plugin: string,
    allow: readonly string[] = [],
  ) {
    this.allowed = [...allow];
  }

  refuse(what: string, cure: string): never {
    fail('REFUSED_BY_PLUGIN', `The ${this.plugin} plugin refuses ${what}. ${cure}.`);
  }

  /** `otherwise` is the better cure. */
  require(name: string, what: string, otherwise: string): void {
    if (!this.allowed.includes(name)) this.refuse(what, `${otherwise}, or if you trust it, pass allow: ['${name}']`);
  }

  routine(kind: 'procedure' | 'function', name: string): void {
    if (kind === 'function' && BUILT_IN_NAMES.has(String(name).toLowerCase())) return;
    if (this.allowed.some((each) => each.endsWith('.*') && name.startsWith(each.slice(0, -1)))) return;
    // Without a namespace, a name could be one of the words that `allow` takes.
    if (/^(?:raw|text|commands|dynamicKeys)$/.test(name)) this.refuse(`the ${kind} ${name}`, 'Leave it out');
    this.require(name, `the ${kind} ${name}, since it cannot see what that does`, 'Write it in plain Cypher');
  }

  raw(): void {
    this.require('raw', 'raw text, which it cannot see into', 'Use the builder, or `parse` from cypherloom/parse');
  }

  command(what: string): void {
    this.require('commands', what, 'Run it on an executor without this plugin');
  }

  admit(statement: CommandNode | CypherText): void {
    if ('kind' in statement) this.command('schema commands');
    else
      this.require(
        'text',
        '{ text, parameters }, which it cannot see into',
        'Pass it through `parse` from cypherloom/parse',
      );
  }

  /** The key of a property that is written, if it is known. */
  keyOf(target: Property | Index): string | undefined {
    const key = target.kind === 'Property' ? target.key : constantIn(target.index);
    if (typeof key === 'string') return key;
    this.require('dynamicKeys', 'a key that is computed at run time, since that might be its own', 'Set a map with +=');
    return undefined;
  }
}

export const LABELS: Rule = ['a label or a list of labels', (value) => NAMES[1](toList(value))];

export const SEARCH_LIMIT: Rule = [
  'a whole number from 1',
  (value) => typeof value === 'number' && Number.isSafeInteger(value) && value > 0,
];
