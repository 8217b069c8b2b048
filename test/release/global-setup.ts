import { packedTarball } from '../package/install.js';
import { buildReleased, hasReleasedCommit, RELEASED } from './released.js';

export default async function setup(): Promise<void> {
  if (!(await hasReleasedCommit()))
    throw new Error(`This checkout lacks the released commit, ${RELEASED}. Run: git fetch --unshallow`);
  await Promise.all([buildReleased(), packedTarball()]);
}
