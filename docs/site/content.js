// Turns the repository's Markdown into the site's pages.
import * as fs from 'node:fs';
import { dirname, join, posix } from 'node:path';
import { CONTENT, PUBLIC, ROOT } from './paths.js';
import { withImports, withPlaygroundLinks } from './examples.js';
import { referencePages } from './reference.js';

const read = (path) => fs.readFileSync(join(ROOT, path), 'utf8');
const titleOf = (path) => /^# (.*)/m.exec(read(path))[1];
const CODE_OR_LINK = /```[^]*?^```|`[^`\n]*`(?!\])|\]\((?!https?:|#)([^)#]+)(#[^)]*)?\)/gm;

function write(path, text) {
  fs.mkdirSync(dirname(path), { recursive: true });
  fs.writeFileSync(path, text);
}

/** The groups of pages, from the README's table of them. */
export function contents() {
  const rows = read('README.md')
    .split('\n## Manual\n')[1]
    .matchAll(/^\| (\w[^|]*) \| (\[.*)\|$/gm);
  return Array.from(rows, ([, text, links]) => ({
    text,
    items: Array.from(links.matchAll(/\[([^\]]+)\]\(docs\/([^)]+)\.md\)/g), ([, text, name]) => ({
      text,
      link: `/${name}`,
    })),
  }));
}

/** The name of the page that shows a file of the repository. */
function pageFor(path) {
  if (path === 'README.md') return 'index.md';
  return /^docs\/[^/]+\.md$/.test(path) ? path.slice(5) : `files/${path.replace(/\W+/g, '-')}.md`;
}

export function writeContent(base, declarations) {
  const manual = fs.readdirSync(join(ROOT, 'docs')).filter((name) => name.endsWith('.md'));
  const groups = contents();
  const listed = groups.flatMap(({ items }) => items.map(({ link }) => `${link.slice(1)}.md`));
  const unlisted = manual.filter((name) => !listed.includes(name));
  if (unlisted.length) throw new Error(`The README's table of the manual lacks ${unlisted.join(', ')}.`);

  // A file that a page links to joins the set, and so gets a page too.
  const paths = new Set(['README.md', ...listed.map((name) => `docs/${name}`)]);
  const texts = [];
  const pages = new Map();
  for (const path of paths) {
    const isSource = !path.endsWith('.md');
    const source = isSource
      ? `# ${path}\n\n\`\`\`\`${posix.extname(path).slice(1) || 'text'}\n${read(path)}\`\`\`\`\n`
      : read(path);
    const text = source.replace(CODE_OR_LINK, (whole, target, anchor = '') => {
      if (!target || isSource) return whole;
      const linked = posix.join(posix.dirname(path), target);
      paths.add(linked);
      return `](${posix.relative(posix.dirname(pageFor(path)), pageFor(linked))}${anchor})`;
    });
    const shown = text.replace(/^```(\w+) file=(\S+)\n([^]*?^```)$/gm, '::: code-group\n```$1 [$2]\n$3\n:::');
    const isManual = !pageFor(path).startsWith('files/');
    pages.set(pageFor(path), isManual ? shown : `---\nsearch: false\n---\n\n${shown}`);
    if (isManual) texts.push(text);
    write(join(PUBLIC, 'text', pageFor(path)), text);
  }

  for (const [path, text] of [...withPlaygroundLinks(pages, declarations, base), ...referencePages(declarations)])
    write(join(CONTENT, path), text);

  const summary = read('README.md').split('\n\n')[1].replaceAll('\n', ' ');
  const lists = groups.map(
    ({ text, items }) =>
      `## ${text}\n\n${items.map(({ link }) => `- [${titleOf(`docs${link}.md`)}](${base}text${link}.md)\n`).join('')}`,
  );
  write(
    join(PUBLIC, 'llms.txt'),
    [`# cypherloom\n\n> ${summary}\n\nThe [whole manual](${base}llms-full.txt) is also one file.\n`, ...lists].join(
      '\n',
    ),
  );
  write(join(PUBLIC, 'llms-full.txt'), texts.join('\n'));
  write(join(CONTENT, 'playground.md'), '---\nlayout: Playground\ntitle: Playground\nsidebar: false\n---\n');
  write(join(CONTENT, 'recipes.json'), JSON.stringify(recipes()));
}

/** The cookbook's recipes, each as a module of its own. */
function recipes() {
  const cookbook = read('docs/cookbook.md');
  const [, ...sections] = cookbook.split(/^### /m);
  return sections.map((section) => {
    const [, block] = /```ts\n([^]*?)```/.exec(section);
    const exporting = block.replace(/^console\.log\((\w+)\.toCypher.*/m, '\nexport default $1;');
    return { title: section.split('\n')[0], code: withImports(exporting, cookbook) };
  });
}
