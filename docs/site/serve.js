import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { SITE } from './paths.js';

/** Serves the built site on loopback. VitePress's own server for a build listens on every interface. */
export async function serve(base, port) {
  const { preview } = await import('vite');
  const notFound = (_, response) => {
    response.writeHead(404, { 'content-type': 'text/html' }).end(readFileSync(join(SITE, 'dist/404.html')));
  };
  const server = await preview({
    configFile: false,
    root: SITE,
    base,
    appType: 'mpa',
    preview: { host: '127.0.0.1', port },
  });
  // Vite's own last step answers with an empty page.
  server.middlewares.stack.at(-1).handle = notFound;
  return server;
}
