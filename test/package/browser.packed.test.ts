import * as fs from 'node:fs';
import { build } from 'esbuild';
import { chromium } from 'playwright-core';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { browserPath, skipsBrowser } from './browser.js';
import { FIRST_QUERY, FIRST_TEXT } from './first-query.js';
import { installPackage } from './install.js';

let project: string;
beforeAll(async () => void (project = await installPackage({ type: 'module', peers: false })));
afterAll(() => fs.rmSync(project, { recursive: true, force: true }));

function bundle(contents: string) {
  return build({
    stdin: { contents, resolveDir: project },
    absWorkingDir: project,
    bundle: true,
    minify: true,
    write: false,
    metafile: true,
  });
}

const firstQuery = `import { count, match, node } from 'cypherloom'; document.body.textContent = ${FIRST_QUERY}.toCypher().text;`;

it('bundles the whole main entry for a browser, with no other package', async () => {
  const { metafile } = await bundle("import * as all from 'cypherloom'; console.log(all);");
  expect(Object.keys(metafile.inputs).filter((path) => !path.startsWith('node_modules/cypherloom/'))).toEqual([
    '<stdin>',
  ]);
});

it('leaves unused functions and the models out of a bundle', async () => {
  const { text } = (await bundle(firstQuery)).outputFiles[0]!;
  expect(text).toContain('STARTS WITH');
  expect(text).not.toMatch(/"randomUUID"|VALIDATION_FAILED/);
});

it.skipIf(skipsBrowser)('runs the first query in a real browser', async () => {
  expect(browserPath, 'Chromium is not on the PATH').toBeDefined();
  const { outputFiles } = await bundle(firstQuery);
  const running = await chromium.launch({
    executablePath: browserPath,
    args: ['--disable-gpu', '--host-resolver-rules=MAP * ~NOTFOUND'],
  });
  try {
    const page = await running.newPage();
    await page.addScriptTag({ content: outputFiles[0]!.text });
    expect(await page.textContent('body')).toBe(FIRST_TEXT);
  } finally {
    await running.close();
  }
});
