import type { CommandNode } from '../../ast/commands.js';
import { printCommand, showCommand } from '../../dialects/commands.js';
import type { PrintOptions } from '../../dialects/options.js';
import type { CypherText } from '../../print/index.js';
import { INSPECT } from '../node.js';
import { freezeTree } from './freeze.js';
import { DESCRIBE, type Description, type Statement } from './statement.js';

/**
 * A command that creates or drops an index or a constraint. It is immutable, and runs like a query.
 *
 * @example
 * ```ts
 * const command: SchemaCommand = createIndex({ node: 'Person', properties: ['born'] });
 * command.toCypher().text; // CREATE INDEX FOR (n:Person) ON (n.born)
 * await db.run(command);
 * ```
 */
export class SchemaCommand implements Statement<never> {
  /** Never set: it carries the type. */
  declare readonly '~row'?: never;
  /** The command as frozen data. */
  readonly ast: CommandNode;

  /** @internal */
  constructor(ast: CommandNode) {
    this.ast = freezeTree(ast);
    Object.freeze(this);
  }

  toCypher(options?: PrintOptions): CypherText<never> {
    return printCommand(this.ast, options) as CypherText<never>;
  }

  /** The text in the default dialect, or in the one dialect that has the command. */
  toString(): string {
    return showCommand(this.ast);
  }

  /** @internal */
  [INSPECT](): string {
    return this.toString();
  }

  /** @internal */
  [DESCRIBE](): Description {
    return { command: this.ast };
  }
}
