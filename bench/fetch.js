import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('..', import.meta.url));
/** The folder from which the other builders can be imported. */
export const peers = join(root, 'bench', 'peers');

/** Installs a package that only a benchmark needs into the cache folder, and gives its folder. */
export function fetchPackage(name, version) {
  const project = join(root, '.cache', 'bench', `${name.replace(/\W/g, '')}-${version}`);
  const installed = join(project, 'node_modules', name);
  if (!existsSync(installed)) {
    mkdirSync(project, { recursive: true });
    writeFileSync(join(project, 'package.json'), '{}');
    execFileSync('npm', ['install', '--prefix', project, '--silent', '--no-audit', '--no-fund', `${name}@${version}`], {
      stdio: 'inherit',
    });
  }
  return installed;
}
