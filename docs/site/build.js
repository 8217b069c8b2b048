// npm run site:build -- [--base /sub/path/]      npm run site -- [--port 5173]
import * as fs from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { install } from '../../.ci/install.js';
import { writeContent } from './content.js';
import { deadLinks } from './links.js';
import { CONTENT, SITE } from './paths.js';
import { writePlayground } from './playground-assets.js';
import { declarations } from './declarations.js';
import { serve } from './serve.js';

const { values } = parseArgs({
  options: {
    base: { type: 'string', default: '/' },
    serve: { type: 'boolean' },
    port: { type: 'string', default: '5173' },
  },
});
const base = `/${values.base}/`.replace(/\/+/g, '/');
const outDir = join(SITE, 'dist');

install(SITE);
fs.rmSync(CONTENT, { recursive: true, force: true });
const library = declarations();
writeContent(base, library);
await writePlayground(library);

const { build } = await import('vitepress');
await build(SITE, { base, outDir });
const dead = deadLinks(outDir, base);
if (dead.length) {
  console.error(`Dead links:\n${dead.join('\n')}`);
  process.exit(1);
}
console.log(`The site is in ${outDir}`);

if (values.serve) {
  const server = await serve(base, Number(values.port));
  console.log(`Serving ${server.resolvedUrls.local[0]}`);
}
