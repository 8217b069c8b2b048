import { defineConfig } from 'vitepress';
import { contents } from '../content.js';
import { LISTED, pageOf } from '../reference.js';
import { miniSearch } from './search.js';

const ICON = `<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 32 32' fill='#5672cd' stroke='#5672cd' stroke-width='3'><path d='M8 24 24 8'/><circle cx='8' cy='24' r='5'/><circle cx='24' cy='8' r='5'/></svg>`;

export default defineConfig({
  title: 'cypherloom',
  description: 'A fluent, typed Cypher query builder for TypeScript',
  srcDir: '.cache/content',
  srcExclude: ['public/**'],
  cacheDir: '.cache/vite',
  head: [['link', { rel: 'icon', href: `data:image/svg+xml,${encodeURIComponent(ICON)}` }]],
  markdown: {
    // Braces are Cypher here, and never attributes or Vue's.
    attrs: { disable: true },
    config(markdown) {
      markdown.renderer.rules.code_inline = (tokens, at) =>
        `<code v-pre>${markdown.utils.escapeHtml(tokens[at].content)}</code>`;
    },
  },
  themeConfig: {
    nav: [
      { text: 'Getting started', link: '/getting-started' },
      { text: 'Playground', link: '/playground' },
      { text: 'API', link: '/api/' },
    ],
    sidebar: [
      ...contents(),
      { text: 'API reference', items: LISTED.map((text) => ({ text, link: `/${pageOf(text)}` })) },
    ],
    search: { provider: 'local', options: { miniSearch } },
  },
  vite: { build: { chunkSizeWarningLimit: 2000 } },
});
