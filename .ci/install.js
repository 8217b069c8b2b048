// Usage: node .ci/install.js [folder…]. It runs before anything is installed, so it imports no package.
import { execSync } from 'node:child_process';
import { existsSync, readFileSync, realpathSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));

function readJson(path) {
  return existsSync(path) ? JSON.parse(readFileSync(path, 'utf8')) : undefined;
}

/** npm writes `.package-lock.json` last, so an install that was cut short lacks it. */
function isInstalled(folder) {
  if (!existsSync(join(folder, 'node_modules/.package-lock.json'))) return false;
  const { packages } = readJson(join(folder, 'package-lock.json'));
  return Object.entries(packages).every(([path, { version, optional }]) => {
    // An optional package may be for another platform.
    if (path === '' || optional) return true;
    return readJson(join(folder, path, 'package.json'))?.version === version;
  });
}

/** Installs what a folder's lock file lists, unless it is in place. It gives the folder's `node_modules`. */
export function install(relativeFolder) {
  const folder = resolve(root, relativeFolder);
  if (!isInstalled(folder)) {
    process.stderr.write(`Installing the packages of ${join(relativeFolder, 'package.json')}\n`);
    // No package needs its install script, and ours would build `dist/`, which only packing needs.
    const command = 'npm ci --ignore-scripts --include=dev --include=optional --prefer-offline --no-audit --no-fund';
    // The variables of `npm run` would point the child at the root.
    const variables = Object.entries(process.env).filter(([name]) => !/^npm_config_(?:local_)?prefix$/i.test(name));
    execSync(command, { cwd: folder, env: Object.fromEntries(variables), stdio: ['ignore', 2, 2] });
  }
  return join(folder, 'node_modules');
}

if (process.argv[1] && realpathSync(process.argv[1]) === fileURLToPath(import.meta.url)) {
  const folders = process.argv.slice(2);
  for (const folder of folders.length > 0 ? folders : ['.']) install(folder);
}
