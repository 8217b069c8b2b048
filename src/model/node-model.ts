import { ENTITY } from '../build/entity.js';
import type { Entity, NodeType } from '../build/entity.js';
import type { Definition } from './definition.js';
import type { Values } from './types.js';

export class NodeModel<P = unknown, L extends string = never> implements NodeType<Values<P>, L> {
  readonly [ENTITY]: Entity;
  declare readonly '~node': { readonly properties: Values<P>; readonly labels: (label: L) => void };

  /** @internal */
  constructor(definition: Definition) {
    this[ENTITY] = definition;
  }
}
