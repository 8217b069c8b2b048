import { createRequire } from 'node:module';
import { resolve } from 'node:path';

/** A `require` that finds the packages installed beside this code. A CommonJS bundle of it has no `import.meta.url`. */
export function requireBeside(): NodeJS.Require {
  const ownFile = (typeof module === 'object' && module.filename) || resolve(process.argv[1] ?? 'index.js');
  return createRequire(import.meta.url || ownFile);
}
