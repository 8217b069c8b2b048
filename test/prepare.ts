// Fills the caches that runs side by side would otherwise both write.
import { packedTarball } from './package/install.js';
import { installFalkorDB } from './server/falkordb.js';
import { VERSIONS } from './server/launcher.js';
import { findClasspath } from './server/toolchain.js';

await packedTarball();
await installFalkorDB();
for (const version of VERSIONS) await findClasspath(version);
