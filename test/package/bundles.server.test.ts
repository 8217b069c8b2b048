import { mkdirSync, mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { build } from 'esbuild';
import { build as buildWithRolldown } from 'rolldown';
import { describe, expect, it, onTestFinished } from 'vitest';
import { runNode, useInstalled } from '../cli/installed.js';
import { useFalkorDB } from '../server/falkordb-suite.js';
import { describeOnOneServer } from '../server/servers.js';
import { root } from './install.js';

const falkordb = await useFalkorDB();

const BUNDLERS = {
  esbuild: (entry, outfile, format) =>
    build({ entryPoints: [entry], outfile, format, bundle: true, platform: 'node', minify: true, logLevel: 'error' }),
  rolldown: (input, file, format) =>
    buildWithRolldown({ input, platform: 'node', output: { file, format, minify: true, codeSplitting: false } }),
};

const programFor = (entry: string, call: string) => `
  import { defineNode, t } from 'cypherloom';
  import { ${call} } from 'cypherloom/${entry}';
  const Item = defineNode('Item', { id: t.integer().key() });
  async function main() {
    const db = ${call}();
    const row = await db.one(Item.upsert({ id: 1 }));
    const error = await db.all({ text: 'RETRN 1' }).catch((error) => error);
    console.log(row.id, error.code);
    await db.close();
  }
  main();`;

describeOnOneServer('a bundled application, with no node_modules', 'newest', (server) => {
  const installed = useInstalled({ type: 'module', peers: true });

  async function runBundle(bundler: string, format: string, program: string, url?: string) {
    const { folder } = installed.app({ 'main.js': program });
    const host = mkdtempSync(join(tmpdir(), 'cypherloom-host-'));
    onTestFinished(() => rmSync(host, { recursive: true }));
    const file = join(host, format === 'esm' ? 'main.mjs' : 'main.cjs');
    await BUNDLERS[bundler](join(folder, 'main.js'), file, format);
    if (!url) {
      mkdirSync(join(host, 'node_modules'));
      symlinkSync(join(root, 'node_modules/@grafeo-db'), join(host, 'node_modules/@grafeo-db'));
    }
    return runNode(tmpdir(), [file], { env: url ? { GRAPHDB_URL: url } : {} });
  }

  const WORKS = { code: 0, out: '1 SYNTAX_ERROR\n', err: '' };
  describe.each(Object.keys(BUNDLERS).flatMap((bundler) => ['esm', 'cjs'].map((format) => [bundler, format])))(
    'by %s, as %s',
    (bundler, format) => {
      it('runs on Neo4j', async () => {
        expect(await runBundle(bundler, format, programFor('neo4j', 'connect'), server.urlWithCredentials)).toEqual(
          WORKS,
        );
      });

      it.skipIf(!falkordb)('runs on FalkorDB', async () => {
        expect(await runBundle(bundler, format, programFor('falkordb', 'connect'), falkordb!.graph())).toEqual(WORKS);
      });

      it('runs on the embedded engine, with its addon beside it', async () => {
        expect(await runBundle(bundler, format, programFor('embedded', 'embedded'))).toEqual(WORKS);
      });
    },
  );
});
