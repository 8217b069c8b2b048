import type { AstNode } from '../ast/walk.js';
import { fail } from '../errors.js';
import type { Shape } from './scope/shape.js';

/** Every builder object holds its AST node under this key. JSON cannot, so data never passes for one. */
export const NODE: unique symbol = Symbol.for('cypherloom.node');
export const SHAPE: unique symbol = Symbol.for('cypherloom.shape');
/** On a builder object that is not an expression: what to call it in an error. */
export const ROLE: unique symbol = Symbol.for('cypherloom.role');
/** On an object of fields: `ifGiven` left all of them out. It holds what settles that. */
export const EMPTIED: unique symbol = Symbol.for('cypherloom.emptied');
/** On a sort key: `sortBy` chose it. */
export const CHOSEN: unique symbol = Symbol.for('cypherloom.chosen');
/** On a node of the tree that is legal, and was probably not meant. The `strict` plugin reads it. */
export const SLIP: unique symbol = Symbol.for('cypherloom.slip');
/** Node's `console.log` calls the method of this name. */
export const INSPECT: unique symbol = Symbol.for('nodejs.util.inspect.custom');

/** A builder object that only carries a node to the clause that takes it. */
export class Part {
  declare readonly [NODE]: AstNode;
  declare readonly [ROLE]: string;

  constructor(node: AstNode, role: string) {
    this[NODE] = node;
    this[ROLE] = role;
  }

  /** Keeps values out of logs. */
  [INSPECT](): string {
    return `[${this[ROLE]}]`;
  }
}

export function nodeOf(value: unknown): AstNode | undefined {
  return typeof value === 'object' ? (value as { [NODE]?: AstNode } | null)?.[NODE] : undefined;
}

export function shapeOf(value: unknown): Shape | undefined {
  return typeof value === 'object' ? (value as { [SHAPE]?: Shape } | null)?.[SHAPE] : undefined;
}

/** Refuses an argument, by what was wanted in its place. The message never holds the argument. */
export function refuse(value: unknown, place: string, wanted: string): never {
  if (value === undefined) fail('UNDEFINED_VALUE', `${place} got undefined. Give it ${wanted}.`);
  fail('INVALID_ARGUMENT', `${place} takes ${wanted}.`);
}

export function nameFor(value: unknown, place: string): string {
  return typeof value === 'string' ? value : refuse(value, place, 'a name as a string');
}

export function memberOf<const T extends string>(value: unknown, allowed: readonly T[], place: string): NoInfer<T> {
  return allowed.includes(value as T) ? (value as T) : refuse(value, place, `one of ${allowed.join(', ')}`);
}
