import { packedTarball } from '../package/install.js';
import { buildReleased, FIRST_RELEASE, hasCommit, RELEASED } from './released.js';

export default async function setup(): Promise<void> {
  if (!(await hasCommit(FIRST_RELEASE)))
    throw new Error(`This checkout lacks the released commit ${FIRST_RELEASE}. Run: git fetch --unshallow`);
  await Promise.all([buildReleased(FIRST_RELEASE), buildReleased(RELEASED), packedTarball()]);
}
