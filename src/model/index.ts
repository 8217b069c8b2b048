export type { PropertyType } from '../values/property-type.js';
export { t } from '../values/t.js';
export { defineNode, defineRelationship } from './define.js';
export type { NodeModel } from './node-model.js';
export type { RelationshipModel } from './relationship-model.js';
