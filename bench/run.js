// Usage: npm run bench [-- section…]. Each section runs in a process of its own, on the built package.
import { spawnSync } from 'node:child_process';
import { cpus } from 'node:os';
import { fileURLToPath } from 'node:url';

const SECTIONS = [
  'building',
  'plugins',
  'scaling',
  'parsing',
  'checking',
  'server',
  'server-cost',
  'dumps',
  'falkordb',
  'embedded',
  'size',
  'importing',
  'compiling',
];
const chosen = process.argv.length > 2 ? process.argv.slice(2) : SECTIONS;

console.log(`Node ${process.version}, ${cpus().length} × ${cpus()[0].model}`);
for (const section of chosen) {
  if (!SECTIONS.includes(section))
    throw new Error(`There is no section ${section}. Choose from: ${SECTIONS.join(', ')}.`);
  const file = fileURLToPath(new URL(`${section}.js`, import.meta.url));
  if (spawnSync(process.execPath, ['--expose-gc', file], { stdio: 'inherit' }).status !== 0) process.exitCode = 1;
}
