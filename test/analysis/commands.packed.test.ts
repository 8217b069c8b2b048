import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fitsModels } from 'cypherloom/eslint';
import { Linter } from 'eslint';
import { expect, it } from 'vitest';
import { runNode, useInstalled } from '../cli/installed.js';
import { root } from '../package/install.js';
import * as models from './forum.js';
import { parse } from 'cypherloom/parse';
import { QUERIES } from './queries.js';

const installed = useInstalled({ type: 'module', peers: true });
const project = { 'src/models/forum.ts': readFileSync(new URL('forum.ts', import.meta.url), 'utf8') };
const MISTAKE = 'MATCH (p:Person)\nRETURN p.fristName';

it('check gives the same findings however a file is saved, and goes on after one that does not parse', async () => {
  const saved = [MISTAKE, `\uFEFF${MISTAKE.replace('\n', '\r\n')}`, Buffer.from(`\uFEFF${MISTAKE}`, 'utf16le')];
  const app = installed.app({
    ...project,
    'q/0.js': 'const =',
    ...Object.fromEntries(saved.map((text, at) => [`q/${at + 1}.cypher`, text])),
  });
  const { code, out } = await app.cli('check q --json');
  expect([code, JSON.parse(out).map(({ rule, line, column }) => `${rule} ${line}:${column}`)]).toEqual([
    1,
    ['syntax 1:7', ...saved.map(() => 'unknown-property 2:10')],
  ]);
  expect((await app.cli('check q/1.cypher')).out).toMatch(
    /^q.1.cypher:2:10: error: .*\n {2}RETURN p.fristName\n {11}\^\n$/,
  );
});

it('the lint rule reports the same place', () => {
  const messages = new Linter().verify(`run(\`${MISTAKE}\`);`, [fitsModels(models)], 'a.js');
  expect(messages).toMatchObject([{ ruleId: 'cypherloom-models/fits', line: 2, column: 10 }]);
});

it('generate queries writes a module that compiles, runs, and gives typed rows', async () => {
  const app = installed.app({
    ...project,
    'queries/add-people.cypher':
      'UNWIND $rows AS row CREATE (:Person {id: row.id, firstName: row.name, birthday: row.born})',
    'queries/born-before.cypher': `// @param note: string?
      MATCH (p:Person) WHERE p.birthday < $day OPTIONAL MATCH (p)-[:LOCATED_IN]->(city)
      RETURN p.firstName, p.birthday.year AS year, city, collect(p) AS all, $note AS note, '\${x}*/' AS text LIMIT $limit`,
    'queries/count.cypher': 'MATCH (n) RETURN count(*) AS total',
    'main.ts': `
      import { embedded } from 'cypherloom/embedded';
      import { addPeople, bornBefore, count } from './src/queries.js';
      const db = embedded();
      await db.run(addPeople({ rows: [{ id: 1, name: 'Ann', born: '1990-01-05' }] }));
      const { total }: { total: number } = await db.one(count());
      const row = await db.one(bornBefore({ day: '2000-01-01', limit: 1 }));
      const typed: [string, number, number | undefined, string] = [row['p.firstName'], row.year, row.city?.properties.population, row.all[0]!.properties.birthday];
      // @ts-expect-error: a date is a string.
      void (() => bornBefore({ day: 1, limit: 1 }));
      console.log(total, typed.join(), row.text);`,
  });
  const command = 'generate queries queries --out src/queries.ts';
  expect((await app.cli(`${command} --check`)).code).toBe(1);
  await app.ok(command);
  await app.ok(`${command} --check`);
  await app.compile();
  expect(await runNode(app.folder, [join(root, 'node_modules/tsx/dist/cli.mjs'), 'main.ts'])).toMatchObject({
    out: '1 Ann,1990,,1990-01-05 ${x}*/\n',
  });

  const written = readFileSync(join(app.folder, 'src/queries.ts'), 'utf8');
  writeFileSync(join(app.folder, 'queries/count.cypher'), MISTAKE);
  expect((await app.cli(command)).err).toContain('count.cypher:2:10');
  expect(readFileSync(join(app.folder, 'src/queries.ts'), 'utf8')).toBe(written);
});

it('convert writes models, getters and typed parameters, in code that compiles and prints the same', async () => {
  const texts = [
    'MATCH (p:Person {id: $id})-[k:KNOWS]->(f:Person) WHERE k.since > $year RETURN f.firstName AS name, f.birthday.year AS born',
    'MATCH (m:Message) RETURN m.imageFile AS file',
    'MATCH (c:City:Place)<-[:LOCATED_IN]-(p:Person) WITH c, collect(p) AS all RETURN c.name + c.population AS text, size(all) AS n',
    'MATCH (p:Person) OPTIONAL MATCH (p)-[:LIKES]->(t:Tag) SET p.firstName = t.word, p.role = $role RETURN p {.id} AS person',
    'MATCH (n:Unknown) RETURN n.x AS x',
    ...Object.values(QUERIES).map((query) => query.toCypher({ inline: true, singleLine: true }).text),
  ];
  const app = installed.app({
    ...project,
    'all.cypher': texts.join(';\n'),
  });
  await app.ok('convert all.cypher --out src/all.ts');
  const source = readFileSync(join(app.folder, 'src/all.ts'), 'utf8');
  for (const part of [
    'id: t.integer()',
    "node('f', Person)",
    'f.firstName',
    'k.since.gt(',
    "node('m', 'Message')",
    "'Unknown'",
  ])
    expect(source).toContain(part);
  await app.compile();
  const printing = `import all from './src/all.js';
    const values = { id: 1, year: 2, role: 'admin' };
    console.log(JSON.stringify(all.map((each) => (typeof each === 'function' ? each(values) : each.toCypher()).text)));`;
  writeFileSync(join(app.folder, 'print.ts'), printing);
  const { out } = await runNode(app.folder, [join(root, 'node_modules/tsx/dist/cli.mjs'), 'print.ts']);
  expect(JSON.parse(out)).toEqual(texts.map((text) => parse(text).toCypher().text));
});

it('diagram draws each model, parent and pair of ends', async () => {
  const lines = (await installed.app(project).ok('diagram')).split('\n');
  expect(
    ['flowchart LR', '"City<br>population"', '|extends|', '|"LOCATED_IN"|'].map(
      (part) => lines.filter((line) => line.includes(part)).length,
    ),
  ).toEqual([1, 1, 7, 2]);
});
