import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { inspect } from 'node:util';
import neo4j from 'neo4j-driver';
import { expect, it, onTestFinished, vi } from 'vitest';
import { connect, type ConnectOptions } from 'cypherloom/neo4j';
import { describeOnOneServer } from '../server/servers.js';
import { closing, drain, failure, text } from '../execute/fixtures.js';
import { selfSignedCertificate, startProxy } from './proxy.js';

const ONE = text('RETURN 1 AS n');
const everything = (value: unknown) => inspect(value, { depth: null, showHidden: true, getters: true });

function fileWith(content: string): string {
  const folder = mkdtempSync(join(tmpdir(), 'cypherloom-tls-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, 'file.pem'), content);
  return join(folder, 'file.pem');
}

describeOnOneServer('credentials and certificates', 'newest', (server) => {
  const { user, password } = server;

  it('refuses a wrong password, which appears in no error, log line or console.log', async () => {
    const secret = 'wr0ng-s3cret';
    const seen: unknown[] = [];
    const options: ConnectOptions = {
      logging: { level: 'debug', logger: (_, message) => seen.push(message) },
      onQuery: (event) => seen.push(event),
      logParameters: true,
    };
    for (const db of [
      connect(server.url.replace('://', `://${user}:${secret}@`), options),
      connect(server.url.replace(/^bolt/, 'neo4j'), { ...options, user, password: secret }),
      connect(server.url, { ...options, auth: neo4j.auth.basic(user, secret) }),
    ].map(closing)) {
      for (const call of [
        () => db.all(ONE),
        () => drain(db.stream(ONE)),
        () => db.transaction(() => {}),
        () => db.begin(),
      ]) {
        const error = await failure(call());
        expect(error).toMatchObject({
          code: 'AUTHENTICATION_FAILED',
          serverCode: 'Neo.ClientError.Security.Unauthorized',
        });
        seen.push(error, db, JSON.stringify(db));
      }
    }
    expect(everything(seen.filter((entry) => typeof entry === 'string'))).toContain('LOGON');
    for (const entry of seen) expect(everything(entry)).not.toContain(secret);
  });

  it('shows the right password nowhere either', async () => {
    const db = closing(connect(server.urlWithCredentials));
    const tx = await db.begin();
    expect(everything([db, tx, await tx.run(ONE), await db.transaction(everything)])).not.toContain(password);
  });

  it("passes on the driver's tokens and token managers", async () => {
    const tokenProvider = vi.fn(async () => neo4j.auth.basic(user, password));
    const accepted = [
      neo4j.auth.basic(user, password),
      neo4j.auth.custom(user, password, '', 'basic'),
      neo4j.authTokenManagers.basic({ tokenProvider }),
    ];
    for (const auth of accepted) expect(await closing(connect(server.url, { auth })).one(ONE)).toEqual({ n: 1 });
    expect(tokenProvider).toHaveBeenCalled();
    // Community Edition has neither scheme, and says which one it was offered.
    for (const auth of [neo4j.auth.bearer('dG9rZW4='), neo4j.auth.kerberos('dGlja2V0')]) {
      const error = await failure(closing(connect(server.urlWithCredentials, { auth })).one(ONE));
      expect(error).toMatchObject({ code: 'AUTHENTICATION_FAILED', message: expect.stringContaining(auth.scheme) });
    }
  });

  it('refuses a self-signed certificate under +s and +ssl until it is trusted, and accepts it under +ssc', async () => {
    const tls = selfSignedCertificate();
    const { port } = await startProxy(server, { tls });
    const resolver = () => [`127.0.0.1:${port}`];
    const ask = (scheme: string, options?: ConnectOptions, host = 'localhost') =>
      closing(connect(`${scheme}://${host}:${port}`, { user, password, resolver, ...options })).one(ONE);
    const [trusted, stranger] = [tls.cert, selfSignedCertificate().cert].map((cert) => ({
      trustedCertificates: [fileWith(cert)],
    }));
    const refused = { code: 'CONNECTION_FAILED', message: expect.stringMatching(/certificate is not trusted/) };
    for (const scheme of ['bolt+s', 'bolt+ssl', 'memgraph+s', 'memgraph+ssl']) {
      expect(await failure(ask(scheme))).toMatchObject(refused);
      expect(await failure(ask(scheme, stranger))).toMatchObject(refused);
      expect(await ask(scheme, trusted)).toEqual({ n: 1 });
    }
    expect(await ask('bolt+ssc')).toEqual({ n: 1 });
    expect(await ask('memgraph+ssc')).toEqual({ n: 1 });
    expect(await failure(ask('neo4j+s'))).toMatchObject(refused);
    expect((await failure(ask('bolt'))).code).toBe('CONNECTION_FAILED');
  });

  it('presents a client certificate', async () => {
    const client = selfSignedCertificate();
    const { port } = await startProxy(server, {
      tls: { ...selfSignedCertificate(), requestCert: true, ca: client.cert },
    });
    const ask = (options?: ConnectOptions) =>
      closing(connect(`bolt+ssc://localhost:${port}`, { user, password, ...options })).one(ONE);
    expect((await failure(ask())).code).toBe('CONNECTION_FAILED');
    expect(
      await ask({ clientCertificate: { certfile: fileWith(client.cert), keyfile: fileWith(client.key) } }),
    ).toEqual({ n: 1 });
  });
});
