import { spawnSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fetchPackage, root } from './fetch.js';
import { LARGE_PROGRAMS } from './large-programs.js';
import { report } from './report.js';

const compilers = { 5.9: join(root, 'node_modules/typescript'), 7: fetchPackage('typescript', '7') };
const compilerOptions = {
  strict: true,
  noUncheckedIndexedAccess: true,
  module: 'nodenext',
  target: 'es2022',
  noEmit: true,
  skipLibCheck: true,
  types: [],
};
const project = join(root, '.cache', 'bench', 'types');
mkdirSync(project, { recursive: true });
writeFileSync(join(project, 'tsconfig.json'), JSON.stringify({ compilerOptions, files: ['main.ts'] }));

for (const [work, source] of Object.entries(LARGE_PROGRAMS)) {
  writeFileSync(join(project, 'main.ts'), source);
  for (const [version, folder] of Object.entries(compilers)) {
    const { status, stdout } = spawnSync(
      process.execPath,
      [join(folder, 'bin/tsc'), '-p', project, '--extendedDiagnostics'],
      { encoding: 'utf8' },
    );
    const read = (name) => new RegExp(`^${name}: +(\\S+)`, 'm').exec(stdout)?.[1];
    const figure = `${Number(read('Instantiations')).toLocaleString('en')} instantiations, checked in ${read('Check time')}`;
    report(`Compiling ${work} on TypeScript ${version}`, status === 0 ? figure : stdout.slice(0, 400), status === 0);
  }
}
