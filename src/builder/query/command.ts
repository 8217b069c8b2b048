import type { CommandNode } from '../../ast/commands.js';
import { freezeTree } from './freeze.js';
import { INSPECT } from '../node.js';
import { DESCRIBE } from './statement.js';
import type { Description, Statement } from './statement.js';
import { printCommand } from '../../dialects/commands.js';
import type { CypherText, PrintOptions } from '../../dialects/options.js';

/**
 * A command that creates or drops an index or a constraint. It is immutable, and runs like a query.
 *
 * @example
 * ```ts
 * const command: SchemaCommand = createIndex({ node: 'Person', properties: ['born'] });
 * command.toCypher({ dialect: 'memgraph' }).text; // CREATE INDEX ON :Person(born)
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

  /** The text for Neo4j, or for Memgraph if only Memgraph has the command. */
  toString(): string {
    const { ast } = this;
    const memgraphOnly =
      ast.kind === 'CreateIndex'
        ? ast.type === 'lookup' && ast.target.labels.length > 0
        : ast.kind !== 'CreateConstraint' && !('name' in ast && ast.name !== undefined);
    return this.toCypher({ dialect: memgraphOnly ? 'memgraph' : 'neo4j' }).text;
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
