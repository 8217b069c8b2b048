/** @module cypherloom/schema */

export type { CommandNode } from '../ast/commands.js';
export type { SchemaCommand } from '../builder/query/command.js';
export { createConstraint } from './constraints.js';
export type { ConstraintDefinition } from './constraints.js';
export { dropAllConstraints, dropAllIndexes, dropConstraint, dropIndex, dropSchema } from './drop.js';
export { schemaOf } from './from-models.js';
export { createIndex } from './indexes.js';
export type { IndexDefinition } from './indexes.js';
export { escapeLucene, fulltextSearch, vectorSearch } from './search.js';
export { showConstraints, showIndexes } from './show.js';
export type { ConstraintInfo, IndexInfo } from './show.js';
export { hybridSearch } from './hybrid-search.js';
export { describeModels } from './describe.js';
