import type { NodeContext } from '../../ast/context.js';
import type { AstNode } from '../../ast/walk.js';

/** What the node does and what was probably meant, if it is a slip. */
export type SlipRule = (node: AstNode, context: NodeContext) => string | false | undefined;

/** Models start the names of their variables with an underscore. */
export function isGenerated(name: string): boolean {
  return name.startsWith('_');
}
