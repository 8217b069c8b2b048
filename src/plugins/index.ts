/** @module cypherloom/plugins */

export type { Plugin } from '../print/plugin.js';
export { definePlugin } from './define.js';
export { readOnly } from './read-only.js';
export { softDelete } from './soft-delete/index.js';
export { strict } from './strict/index.js';
export { tenant } from './tenant/index.js';
export { withPlugins } from './with-plugins.js';
