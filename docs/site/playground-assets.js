// What the playground loads as it starts: the compiler, our declarations, and the library for the sandbox.
import * as fs from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { PUBLIC, SITE } from './paths.js';

export async function writePlayground(declarations) {
  const outdir = join(PUBLIC, 'playground-assets');
  await build({
    entryPoints: ['language', 'runner'].map((name) => join(SITE, 'playground', `${name}.worker.ts`)),
    outdir,
    bundle: true,
    minify: true,
    target: 'es2022',
    // The compiler asks for these only under Node.
    external: ['fs', 'path', 'os', 'crypto', 'inspector', 'perf_hooks', 'source-map-support'],
  });
  fs.writeFileSync(join(outdir, 'types.json'), JSON.stringify(declarations));
}
