// npm run site:build -- [--base /sub/path/]      npm run site -- [--port 5173]
import { execFile } from 'node:child_process';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { parseArgs, promisify } from 'node:util';
import { install } from '../../.ci/install.js';
import { writeContent } from './content.js';
import { deadLinks } from './links.js';
import { CONTENT, PUBLIC, ROOT, SITE } from './paths.js';
import { writePlayground } from './playground-assets.js';

const { values } = parseArgs({
  options: {
    base: { type: 'string', default: '/' },
    serve: { type: 'boolean' },
    port: { type: 'string', default: '5173' },
  },
});
const base = `/${values.base}/`.replace(/\/+/g, '/');
const outDir = join(SITE, 'dist');

function writeReference() {
  const typedoc = join(SITE, 'node_modules/typedoc/bin/typedoc');
  const options = ['--out', join(PUBLIC, 'api'), '--titleLink', base];
  return promisify(execFile)(process.execPath, [typedoc, ...options], { cwd: ROOT });
}

install(SITE);
fs.rmSync(CONTENT, { recursive: true, force: true });
writeContent(base);
await Promise.all([writeReference(), writePlayground()]);

const { build } = await import('vitepress');
await build(SITE, { base, outDir });
const dead = deadLinks(outDir, base);
if (dead.length) {
  console.error(`Dead links:\n${dead.join('\n')}`);
  process.exit(1);
}
console.log(`The site is in ${outDir}`);

if (values.serve) {
  // VitePress's own server for a build listens on every interface.
  const { preview } = await import('vite');
  const options = { host: '127.0.0.1', port: Number(values.port) };
  const server = await preview({ configFile: false, root: SITE, base, appType: 'mpa', preview: options });
  console.log(`Serving ${server.resolvedUrls.local[0]}`);
}
