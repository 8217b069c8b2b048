import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { VERSIONS } from './launcher.js';
import { provisionServers } from './provision.js';
import { findClasspath, ServerUnavailable } from './toolchain.js';

describe('on a machine without Java or Maven', () => {
  beforeEach(() => {
    for (const name of ['PATH', 'JAVA_HOME', 'CYPHERLOOM_TEST_URLS', 'CYPHERLOOM_REQUIRE_SERVERS'])
      vi.stubEnv(name, '');
  });
  afterEach(() => void vi.unstubAllEnvs());

  it("skips each version with its reason, and never takes the application's database instead", async () => {
    for (const name of ['GRAPHDB_URL', 'NEO4J_URI']) vi.stubEnv(name, 'not a URL, so that reading it would fail');
    const { servers, skipped } = await provisionServers();
    expect(servers).toEqual([]);
    expect(skipped).toEqual(
      VERSIONS.map((version) => ({ version, reason: expect.stringMatching(/needs JDK (17|21)/) })),
    );
  });

  it('fails when the servers are required', async () => {
    vi.stubEnv('CYPHERLOOM_REQUIRE_SERVERS', '1');
    await expect(provisionServers()).rejects.toThrow(/5\.26\.30 is required.*JDK 17/);
  });

  it('takes a missing Maven for a reason to skip', async () => {
    await expect(findClasspath('5.0.0')).rejects.toThrow(ServerUnavailable);
  });
});
