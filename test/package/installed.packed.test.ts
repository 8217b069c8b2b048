import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import manifest from '../../package.json' with { type: 'json' };
import { FIRST_QUERY, FIRST_TEXT } from './first-query.js';
import { copySources, installPackage, root, run } from './install.js';

const folders: string[] = [];
afterAll(() => folders.forEach((folder) => fs.rmSync(folder, { recursive: true, force: true })));

async function gitUrl(): Promise<string> {
  const repository = fs.mkdtempSync(join(tmpdir(), 'cypherloom-git-'));
  folders.push(repository);
  copySources(repository);
  await run('git', ['init', '-q'], repository);
  await run('git', ['add', '.'], repository);
  const settings = ['user.name=test', 'user.email=test@example.com', 'commit.gpgsign=false'].flatMap((setting) => [
    '-c',
    setting,
  ]);
  await run('git', [...settings, 'commit', '-qm', 'Add the package'], repository);
  return `git+${pathToFileURL(repository)}`;
}

const hasGit = await run('git', ['--version'], root).then(Boolean, () => false);
if (!hasGit) console.warn('SKIPPED: installing from a git URL needs git.');

describe.each(['npm pack', ...(hasGit ? ['a git URL'] : [])])(
  'installed from %s, without the optional peers',
  (source) => {
    let project: string;
    const node = (type: string, code: string) => run(process.execPath, [`--input-type=${type}`, '-e', code], project);

    beforeAll(async () => {
      project = await installPackage({
        type: 'module',
        peers: false,
        from: source === 'npm pack' ? undefined : await gitUrl(),
      });
      folders.push(project);
    }, 1_500_000);

    it('runs the first query through import and through require', async () => {
      expect(
        fs
          .readdirSync(join(project, 'node_modules'))
          .filter((name) => /neo4j|grafeo|falkor|eslint|vitepress/.test(name)),
      ).toEqual([]);
      const print = `console.log(${FIRST_QUERY}.toCypher().text)`;
      expect(await node('module', `import { count, match, node } from 'cypherloom'; ${print}`)).toBe(`${FIRST_TEXT}\n`);
      expect(await node('commonjs', `const { count, match, node } = require('cypherloom'); ${print}`)).toBe(
        `${FIRST_TEXT}\n`,
      );
    });

    it('loads every entry both ways, with the same exports', async () => {
      const entries = Object.keys(manifest.exports)
        .filter((path) => path !== './package.json')
        .map((path) => `cypherloom${path.slice(1)}`);
      const list = (load: string) =>
        `Promise.all(${JSON.stringify(entries)}.map(async (name) => Object.keys(await ${load}(name)).sort())).then((all) => console.log(JSON.stringify(all)))`;
      const imported: string[][] = JSON.parse(await node('module', list('import')));
      expect(imported.map(({ length }) => length > 0)).toEqual(entries.map(() => true));
      expect(JSON.parse(await node('commonjs', list('require')))).toEqual(imported);
    });

    it.each([
      ['neo4j', "connect('bolt://127.0.0.1:1')", 'neo4j-driver'],
      ['falkordb', "connect('falkor://127.0.0.1:1/g')", 'falkordb'],
      ['embedded', 'embedded()', '@grafeo-db/js'],
    ])('names the peer that cypherloom/%s lacks', async (entry, open, peer) => {
      for (const [type, load] of [
        ['module', 'import'],
        ['commonjs', 'require'],
      ]) {
        const code = `(async () => (await ${load}('cypherloom/${entry}')).${open}.all({ text: 'RETURN 1' }))().catch((error) => console.log(error.code, error.message))`;
        expect(await node(type!, code)).toMatch(new RegExp(`^MISSING_DEPENDENCY .*npm install ${peer}\\n$`));
      }
    });

    it('mixes objects from the ESM and the CJS copy', async () => {
      const code = `
      import * as esm from 'cypherloom';
      import { createRequire } from 'node:module';
      const cjs = createRequire(process.cwd() + '/')('cypherloom');
      const Item = cjs.defineNode('Item', { price: esm.t.float() });
      const query = esm.match(cjs.node('i', Item)).append(cjs.fragment({ i: Item }).where(({ i }) => esm.or(i.price.gt(4))));
      const { text, parameters } = cjs.unionAll(query.return('i'), query.return('i')).toCypher({ singleLine: true });
      let recognised;
      try { cjs.query().toCypher(); } catch (error) { recognised = error instanceof esm.CypherloomError; }
      console.log(JSON.stringify([esm.match === cjs.match, text, parameters, recognised]));`;
      const branch = 'MATCH (i:Item) WHERE i.price > $p1 RETURN i';
      expect(JSON.parse(await node('module', code))).toEqual([false, `${branch} UNION ALL ${branch}`, { p1: 4 }, true]);
    });

    it('shares one copy of the core among the entries', async () => {
      const code = `console.log(require('cypherloom/parse').parse('RETURN 1').constructor === require('cypherloom').query().constructor)`;
      expect(await node('commonjs', code)).toBe('true\n');
    });
  },
);
