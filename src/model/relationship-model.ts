import { ENTITY } from '../build/entity.js';
import type { Entity, NodeType, RelationshipType } from '../build/entity.js';
import type { Definition } from './definition.js';
import type { Values } from './types.js';

export class RelationshipModel<P = unknown, From = NodeType, To = NodeType> implements RelationshipType<
  Values<P>,
  From,
  To
> {
  readonly [ENTITY]: Entity;
  declare readonly '~relationship': { readonly properties: Values<P>; readonly from: From; readonly to: To };

  /** @internal */
  constructor(definition: Definition) {
    this[ENTITY] = definition;
  }
}
