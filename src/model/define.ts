import type { NodeType } from '../build/entity.js';
import { define, readEndpoints, readLabels } from './definition.js';
import { checkName } from './naming.js';
import type { Naming } from './naming.js';
import { NodeModel } from './node-model.js';
import { RelationshipModel } from './relationship-model.js';
import type { ItemOf, Properties } from './types.js';

type Empty = Record<never, never>;

type EndOf<E> = E extends () => infer Later ? ItemOf<Later> : E extends 'any' ? NodeType : ItemOf<E>;

export function defineNode<const L extends string, P extends Properties = Empty>(
  labels: L | readonly L[],
  properties?: P,
  options?: { naming?: Naming },
): NodeModel<P, L> {
  return new NodeModel(define('node', readLabels(labels, 'defineNode'), properties ?? {}, options));
}

export function defineRelationship<
  const From extends object | 'any' = 'any',
  const To extends object | 'any' = 'any',
  P extends Properties = Empty,
>(
  type: string,
  endpoints?: { readonly from?: From; readonly to?: To },
  properties?: P,
  options?: { naming?: Naming },
): RelationshipModel<P, EndOf<From>, EndOf<To>> {
  const definition = define(
    'relationship',
    [checkName(type, 'The type of defineRelationship')],
    properties ?? {},
    options,
  );
  return new RelationshipModel({ ...definition, endpoints: readEndpoints(type, endpoints) });
}
