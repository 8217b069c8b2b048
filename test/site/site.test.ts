import { once } from 'node:events';
import * as fs from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { extname, join } from 'node:path';
import { chromium, type Browser, type BrowserContextOptions, type Page } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { deadLinks } from '../../docs/site/links.js';
import { START, toFragment } from '../../docs/site/playground/state.js';
import { browserPath, skipsBrowser } from '../package/browser.js';
import { root, run } from '../package/install.js';
import { serve } from '../../docs/site/serve.js';

const BASE = '/sub/path/';
const DIST = join(root, 'docs/site/dist');
const TYPES = { '.html': 'text/html', '.js': 'text/javascript', '.css': 'text/css', '.svg': 'image/svg+xml' };
const SOON = { timeout: 60_000 };

/** What was asked of the server, and is not in the site. */
const strays: string[] = [];
const server = createServer(({ url }, response) => {
  const path = new URL(url!, 'http://site').pathname.replace(/\/$/, '/index.html');
  const file = join(DIST, path.slice(BASE.length));
  if (path.startsWith(BASE) && fs.existsSync(file))
    return response.writeHead(200, { 'content-type': TYPES[extname(file)] ?? 'text/plain' }).end(fs.readFileSync(file));
  if (path !== '/favicon.ico') strays.push(path);
  response.writeHead(404).end();
}).on('upgrade', ({ url }, socket) => strays.push(url!) && socket.destroy());
let origin: string;

beforeAll(async () => {
  await run('npm', ['run', 'site:build', '--', '--base', BASE], root);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  origin = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}, 900_000);
afterAll(() => void server.close());

it('has a playground that compiles under strict', async () => {
  expect(await run('npx', ['tsc', '-p', 'docs/site'], root)).toBe('');
});

it('lists the manual in llms.txt', async () => {
  const [, link] = /\[Getting started\]\((.*)\)/.exec(await (await fetch(`${origin}${BASE}llms.txt`)).text())!;
  expect(await (await fetch(origin + link)).text()).toMatch(/^# Getting started/);
});

it('finds a link to a missing page, to a missing heading, and out of the sub-path', () => {
  const folder = fs.mkdtempSync(join(tmpdir(), 'cypherloom-links-'));
  onTestFinished(() => fs.rmSync(folder, { recursive: true }));
  const links = ['./#here', 'gone.html', '#gone', '/index.html'].map((target) => `<a href="${target}">`);
  fs.writeFileSync(join(folder, 'index.html'), `<p id="here">${links.join('')}`);
  expect(deadLinks(folder, BASE)).toEqual(['index.html: gone.html', 'index.html: #gone', 'index.html: /index.html']);
});

describe.skipIf(skipsBrowser)('in a browser', () => {
  let browser: Browser;
  beforeAll(async () => void (browser = await chromium.launch({ executablePath: browserPath })));
  afterAll(() => browser.close());

  /** Every test also checks that the page throws nothing, and asks for nothing but the site's own files. */
  async function open(path: string, options: BrowserContextOptions = {}): Promise<Page> {
    const context = await browser.newContext({ permissions: ['clipboard-read', 'clipboard-write'], ...options });
    context.setDefaultTimeout(SOON.timeout);
    const page = await context.newPage();
    const faults: string[] = [];
    page.on('pageerror', (error) => faults.push(error.message));
    context.on(
      'request',
      (request) => /^https?:/.test(request.url()) && !request.url().startsWith(origin) && faults.push(request.url()),
    );
    onTestFinished(async () => {
      await context.close();
      expect([...faults, ...strays.splice(0)]).toEqual([]);
    });
    await page.goto(origin + BASE + path);
    return page;
  }
  const openLink = (state) => open(`playground.html${toFragment({ ...START, ...state })}`);
  const textOf = (page: Page, name: string) => expect.poll(() => page.getByRole('region', { name }).innerText(), SOON);
  const editorOf = (page: Page) => page.getByRole('textbox', { name: 'Builder code' });

  it('searches, switches its theme, and reaches the API reference', async () => {
    const page = await open('');
    await page.waitForLoadState('networkidle');
    await page.getByRole('switch').first().click();
    expect(await page.locator('html').getAttribute('class')).toContain('dark');
    await page.getByRole('button', { name: 'Search' }).click();
    await page.getByRole('searchbox').fill('no direction');
    await page
      .getByRole('link', { name: /A relationship with no direction/ })
      .first()
      .click();
    await page.waitForURL(/relations\.html#a-relationship/);
    await page.getByRole('link', { name: 'API', exact: true }).click();
    await page.getByRole('link', { name: 'cypherloom/plugins' }).first().click();
    await page.getByRole('heading', { name: /^tenant/ }).waitFor();
    expect(await page.locator('html').getAttribute('class')).toContain('dark');
    await page.getByRole('link', { name: 'Moving over', exact: true }).click();
    await page.waitForURL(/moving-over/);
  });

  it('finds an ordinary word, the name of an export, and the section of each error code first', async () => {
    const page = await open('');
    await page.waitForLoadState('networkidle');
    await page.getByRole('button', { name: 'Search' }).click();
    const firstHit = async (words: string) => {
      await page.getByRole('searchbox').fill('');
      await expect.poll(() => page.locator('.results a').count(), SOON).toBe(0);
      await page.getByRole('searchbox').fill(words);
      return page.locator('.results a').first().getAttribute('href');
    };
    expect(await firstHit('pagination')).toContain('/paging.html');
    expect(await firstHit('percentileCont')).toContain('/api/cypherloom.html#percentilecont');
    const codes = /type ErrorCode =([^;]*);/.exec(fs.readFileSync(join(root, 'src/errors.ts'), 'utf8'))![1]!;
    const sections = fs.readFileSync(join(root, 'docs/errors.md'), 'utf8').split(/^#+ /m);
    for (const [, code] of codes.matchAll(/'(\w+)'/g)) {
      const [title] = sections.find((text) => new RegExp(`^\\|[^|]*\`${code}\``, 'm').test(text))!.split('\n');
      expect.soft(await firstHit(code!), code).toBe(`${BASE}errors.html#${title!.toLowerCase().replace(/\W+/g, '-')}`);
    }
  });

  it.each(['cookbook.html', 'relations.html', 'api/cypherloom-schema.html'])(
    'shows whole lines of %s at 1280 px',
    async (path) => {
      const page = await open(path, { viewport: { width: 1280, height: 800 } });
      const clipped = await page
        .locator('.vp-doc pre')
        .evaluateAll((blocks) => blocks.map((each) => each.scrollWidth > each.clientWidth));
      expect(new Set(clipped)).toEqual(new Set([false]));
    },
  );

  it('answers a wrong address with a page that leads home', async () => {
    const own = await serve(BASE, 0);
    onTestFinished(() => own.close());
    const page = await browser.newPage();
    const response = await page.goto(`${own.resolvedUrls.local[0]}no/such.html`);
    expect(response!.status()).toBe(404);
    await page.getByRole('link', { name: /home/ }).click();
    await page.getByRole('heading', { name: /^cypherloom/ }).waitFor();
    await page.close();
  });

  const typed = "import { match, node } from 'cypherloom';\nmatch(node('mine')).return('mine')";

  it('keeps what was typed over a reload, a visit elsewhere, an example and a link', async () => {
    const page = await openLink({});
    await editorOf(page).fill(typed);
    await textOf(page, 'Output').toContain('mine');
    await page.reload();
    await textOf(page, 'Output').toContain('mine');
    await page.getByRole('link', { name: 'Getting started' }).first().click();
    await page.waitForURL(/getting-started/);
    await page.goBack();
    await textOf(page, 'Output').toContain('mine');

    for (const index of [1, 2]) await page.getByLabel('Example').selectOption({ index });
    await textOf(page, 'Output').not.toContain('mine');
    await page.reload();
    await page.getByRole('button', { name: 'Back to my code' }).click();
    await textOf(page, 'Output').toContain('mine');
    await page.goto(`${origin}${BASE}playground.html${toFragment(START)}`);
    await page.getByRole('button', { name: 'Back to my code' }).click();
    await textOf(page, 'Output').toContain('mine');
  });

  it('runs every example that the manual links to', { timeout: 600_000 }, async () => {
    const links = fs
      .readdirSync(DIST)
      .filter((name) => name.endsWith('.html') && name !== 'cookbook.html')
      .flatMap((name) => fs.readFileSync(join(DIST, name), 'utf8').match(/playground\.html#[\w-]{20,}/g) ?? []);
    expect(links.length).toBeGreaterThan(15);
    const page = await open('building.html');
    await page.getByRole('link', { name: 'Open in the playground' }).first().click();
    await textOf(page, 'Output').toContain('MATCH');
    for (const link of links.reverse()) {
      await page.goto(origin + BASE + link);
      await page.locator('[aria-busy=true]').waitFor();
      await page.locator('[aria-busy=false]').waitFor();
      expect.soft(await page.getByRole('alert').allInnerTexts(), await editorOf(page).innerText()).toEqual([]);
    }
  });

  it('prints a prepared query under its dialect and its plugins, and each parameter with its type', async () => {
    const code = `import { float, match, node, prepare, t } from 'cypherloom';
      import { softDelete } from 'cypherloom/plugins';
      const find = prepare(
        { day: t.date() },
        ({ day }) => match(node('n', 'A', { day, raw: new Uint8Array([200]), at: new Date(0), size: float(2) })).return({ day }),
        { dialect: 'cypher25', plugins: [softDelete({ property: 'gone', labels: 'A' })] },
      );
      find({ day: '2026-01-05' })`;
    const page = await openLink({ code, tenant: true });
    await textOf(page, 'Output').toMatch(/^CYPHER 25\n.*org: \$_tenant_org.*\nWHERE n.gone IS NULL/);
    await textOf(page, 'Parameters').toBe(
      [
        'day: 2026-01-05 :: DATE',
        '_tenant_org: "acme" :: STRING',
        'p1: [200] :: BYTES',
        'p2: 1970-01-01T00:00:00.000Z :: ZONED DATETIME',
        'p3: 2.0 :: FLOAT',
      ].join('\n'),
    );
    await textOf(page, 'Row type').toBe('{ day: string; }');
  });

  it('converts several statements, and gives the line of one that is invalid', async () => {
    const page = await openLink({
      direction: 'convert',
      cypher: 'CREATE (:Person {name: $name});\nMATCH (m:Moive) RETURN count(m) AS n;',
    });
    await textOf(page, 'Output').toMatch(/statement1 = [^]*statement2 = /);
    await textOf(page, 'Findings').toMatch(/^Line 2, unknown-label: .*Movie/);
    await page.getByLabel('Cypher to convert').fill('RETURN 1 AS one;\nMATCH (a)\nRETURN b');
    await page.getByRole('alert').getByText('UNDEFINED_VARIABLE: Line 3').waitFor();
    await page.getByLabel('Cypher to convert').fill('CREATE (:A); MATCH (a:A) RETURN a');
    await textOf(page, 'Output').toContain('statement2');
    await page.getByRole('button', { name: 'Edit this code' }).click();
    await textOf(page, 'Output').toBe('MATCH (a:A)\nRETURN a');
    await textOf(page, 'Compiler').toContain('No compiler errors');
  });

  it('skips to the content, copies, and shows the row type and the pattern', async () => {
    const page = await open('playground.html');
    await textOf(page, 'Row type').toBe('{ name: string; movies: number; }');
    await textOf(page, 'Findings').toBe('Nothing found');
    expect(await page.getByRole('img', { name: 'Pattern' }).locator('text').allTextContents()).toEqual([
      ':ACTED_IN',
      'p:Person',
      'm:Movie',
    ]);
    await page.getByRole('link', { name: 'Skip to content' }).press('Enter');
    await expect.poll(() => page.evaluate('document.activeElement.id'), SOON).toBe('VPContent');
    expect(await page.getByRole('status').first().innerText()).toBe('');
    await page.getByRole('button', { name: 'Copy' }).click();
    await page.getByText('Copied.').waitFor();
    expect(await page.evaluate('navigator.clipboard.readText()')).toMatch(/^MATCH \(p:Person\)/);
  });

  it('adds the import of a name that it completes', async () => {
    const page = await openLink({ code: "import { query } from 'cypherloom';\nquery().return({ id: " });
    await editorOf(page).press('Control+End');
    await page.keyboard.type('randomUU');
    await page.getByRole('option', { name: /randomUUID/ }).click();
    await page.keyboard.insertText('() })');
    await textOf(page, 'Output').toBe('RETURN randomUUID() AS id');
    expect(await editorOf(page).innerText()).toContain("import { randomUUID, query } from 'cypherloom';");
  });

  it.each(['language.worker.js', 'types.json', 'runner.worker.js'])(
    'says so when %s does not arrive, and tries again',
    async (file) => {
      const page = await open('');
      await page.context().route(`**/${file}`, (route) => route.abort());
      await page.goto(`${origin}${BASE}playground.html`);
      await page.getByText('could not be downloaded').waitFor();
      await page.context().unroute(`**/${file}`);
      await page.getByRole('button', { name: 'Try again' }).click();
      await textOf(page, 'Output').toContain('LIMIT $p2');
      await textOf(page, 'Compiler').toContain('No compiler errors');
    },
  );

  it.each(['', 'getting-started.html', 'dialects.html', 'playground.html'])('fits /%s on a phone', async (path) => {
    const page = await open(path, { viewport: { width: 360, height: 740 }, isMobile: true });
    await page.getByRole('heading', { level: 1 }).waitFor();
    expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(360);
  });

  it("prints as you type, completes from our types, and shows the compiler's errors, by the keyboard alone", async () => {
    const page = await open('playground.html');
    await textOf(page, 'Parameters').toBe('p1: 1960 :: INTEGER\np2: 10 :: INTEGER');
    const { keyboard } = page;
    const tabTo = async (target, key = 'Tab') => {
      for (let presses = 0; !(await target.evaluate((element) => element === document.activeElement)); presses++) {
        expect(presses).toBeLessThan(30);
        await keyboard.press(key);
      }
    };
    await tabTo(editorOf(page));
    await keyboard.press('Control+End');
    await keyboard.press('Backspace');
    await keyboard.press('Backspace');
    await keyboard.type('.sk');
    await page.getByRole('option', { name: 'skip', selected: true }).waitFor();
    // The list ignores keys for its first 75 ms.
    await page.waitForTimeout(200);
    await keyboard.press('Enter');
    await keyboard.type('(5');
    await textOf(page, 'Output').toContain('SKIP $p2');
    await textOf(page, 'Compiler').toContain('No compiler errors');

    await keyboard.press('Backspace');
    await keyboard.type("'five");
    await textOf(page, 'Compiler').toMatch(/^Line 12: .*string/s);
    await keyboard.press('Control+a');
    await keyboard.insertText("import { match, node } from 'cypherloom';\nmatch(node('Session')).return('Session')");
    await tabTo(page.getByLabel('tenant'), 'Shift+Tab');
    await keyboard.press('Space');
    await textOf(page, 'Output').toBe('MATCH (Session {org: $_tenant_org})\nRETURN Session');
    await tabTo(page.getByLabel('Dialect'), 'Shift+Tab');
    await keyboard.press('ArrowDown');
    await textOf(page, 'Output').toMatch(/^CYPHER 5/);
    await tabTo(page.getByLabel('strict'));
    await keyboard.press('Space');
    await page.getByRole('alert').getByText('SUSPICIOUS_QUERY').waitFor();
  });

  it('turns old Cypher into code, and that code back', async () => {
    const page = await open('playground.html');
    await page.getByLabel('Cypher to code').check();
    await page.getByLabel('Cypher to convert').fill('MATCH (a RETURN a');
    await page.getByRole('alert').getByText('SYNTAX_ERROR: Line 1').waitFor();
    await page.getByLabel('Cypher to convert').fill('MATCH (a {id: {id}}) WHERE has(a.name) RETURN a');
    await textOf(page, 'Output').toContain("a.prop('name').isNotNull()");
    await page.getByRole('button', { name: 'Edit this code' }).click();
    await textOf(page, 'Output').toBe('MATCH (a {id: $id})\nWHERE a.name IS NOT NULL\nRETURN a');
    await textOf(page, 'Compiler').toContain('No compiler errors');
  });

  it('prints each example as the cookbook does, with no error', { timeout: 300_000 }, async () => {
    const page = await open('playground.html');
    const cookbook = fs.readFileSync(join(root, 'docs/cookbook.md'), 'utf8');
    const recipes = [...cookbook.matchAll(/^### (.*)[^]*?```text output\n([^]*?)\n```/gm)];
    expect(recipes.length).toBeGreaterThan(20);
    for (const [, label, text] of recipes) {
      await page.getByLabel('Example').selectOption({ label });
      await textOf(page, 'Output').toBe(text);
      await textOf(page, 'Compiler').toContain('No compiler errors');
    }
  });

  it('shares by a link, and shows its text as text', async () => {
    const markup = '<img src=/planted onerror=alert(1)>é😀';
    const first = await open('playground.html');
    await editorOf(first).fill(`import { create, node } from 'cypherloom';\ncreate(node('a', '${markup}'))`);
    await first.getByLabel('Dialect').selectOption('cypher25');
    await first.getByRole('button', { name: 'Share' }).click();
    await first.getByText('The link is copied.').waitFor();
    const link: string = await first.evaluate('navigator.clipboard.readText()');
    const second = await open(link.slice((origin + BASE).length));
    await textOf(second, 'Output').toBe(`CYPHER 25\nCREATE (a:\`${markup}\`)`);
    expect(await second.locator('.playground img[src]').count()).toBe(0);
    await (await open('playground.html#nonsense')).getByText('This link is damaged').waitFor();
  });

  it("keeps a link's code from the network and from the page", async () => {
    const url = `${origin}/reached`;
    const attempts = [
      `const request = new XMLHttpRequest(); request.open('GET', '${url}', false); request.send()`,
      `importScripts('${url}')`,
      'parent.document.title',
      'localStorage.length',
      "indexedDB.open('a')",
    ];
    const code = `
      const AWAITED = ["fetch('${url}')", "import('${url}')", "new WebSocket('${url.replace('http', 'ws')}')"];
      const failed = ${JSON.stringify(attempts)}.filter((text) => { try { eval(text) } catch { return true } });
      // The answer is held back, so that the requests have the time to leave.
      const answer = postMessage;
      self.postMessage = () => {};
      Promise.allSettled(AWAITED.map(async (text) => eval(text))).then(() => setTimeout(answer, 300, { text: self.origin + ' ' + failed.length }));`;
    await textOf(await openLink({ code }), 'Output').toBe(`null ${attempts.length}`);
    expect(strays).toEqual([]);
  });

  it('stops an endless loop, and goes on working', async () => {
    const page = await openLink({ code: 'for (;;);' });
    await page.getByRole('alert').getByText('Stopped after 2 seconds').waitFor();
    await editorOf(page).fill(START.code);
    await textOf(page, 'Output').toContain('LIMIT $p2');
  });
});
