// Fills the caches that runs side by side would otherwise both write, and prints the path of the packed package.
import { install } from '../.ci/install.js';
import { installedPackages, packedTarball } from './package/install.js';
import { FALKORDB_VERSIONS, installFalkorDB } from './server/falkordb-install.js';
import { VERSIONS } from './server/launcher.js';
import { findClasspath } from './server/toolchain.js';

async function download(): Promise<void> {
  for (const version of FALKORDB_VERSIONS) await installFalkorDB(version);
  for (const version of VERSIONS) await findClasspath(version);
}

async function pack(): Promise<string> {
  for (const withPeers of [true, false]) await installedPackages(withPeers);
  return packedTarball();
}

for (const folder of ['test/package/tools', 'test/testing/jest']) install(folder);
const [tarball] = await Promise.all([pack(), download()]);
console.log(tarball);
