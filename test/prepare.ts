// Fills the caches that runs side by side would otherwise both write, and prints the path of the packed package.
import { packedTarball } from './package/install.js';
import { FALKORDB_VERSIONS, installFalkorDB } from './server/falkordb-install.js';
import { VERSIONS } from './server/launcher.js';
import { findClasspath } from './server/toolchain.js';

async function download(): Promise<void> {
  for (const version of FALKORDB_VERSIONS) await installFalkorDB(version);
  for (const version of VERSIONS) await findClasspath(version);
}

const [tarball] = await Promise.all([packedTarball(), download()]);
console.log(tarball);
