import * as fs from 'node:fs';
import { join, sep } from 'node:path';

/** Each link of a built site that leads to no file or to no heading. VitePress checks no headings. */
export function deadLinks(folder, base) {
  const files = fs.readdirSync(folder, { recursive: true }).map((path) => path.replaceAll(sep, '/'));
  const pages = new Map(
    files
      .filter((path) => /\.html$|^llms\.txt$/.test(path))
      .map((path) => [path, fs.readFileSync(join(folder, path), 'utf8')]),
  );
  const known = new Set(files);
  const dead = new Set();
  for (const [path, text] of pages) {
    for (const [, target] of text.matchAll(
      path.endsWith('.html') ? /<[a-z][^<>]*? (?:href|src)="([^"]+)"/g : /\]\(([^)]+)\)/g,
    )) {
      if (/^(?:https?|data|mailto):/.test(target)) continue;
      const { pathname, hash } = new URL(target, `http://site${base}${path}`);
      const file = decodeURIComponent(pathname.slice(base.length)).replace(/(^|\/)$/, '$1index.html');
      // The playground's fragment holds code.
      const lacksHeading =
        hash &&
        file !== 'playground.html' &&
        pages.get(file)?.includes(` id="${decodeURIComponent(hash.slice(1))}"`) === false;
      if (!pathname.startsWith(base) || !known.has(file) || lacksHeading) dead.add(`${path}: ${target}`);
    }
  }
  return [...dead];
}
