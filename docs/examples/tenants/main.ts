// In a clone: npx tsx docs/examples/tenants/main.ts
import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { embedded } from 'cypherloom/embedded';
import { schemaOf } from 'cypherloom/schema';
import { ask } from './ask.js';
import { Note, noteService } from './service.js';

const db = embedded();
for (const command of schemaOf(Note, { tenant: 'org' })) await db.run(command);

const server = noteService(
  db,
  new Map([
    ['token-a', 'acme'],
    ['token-r', 'rival'],
  ]),
);
await once(server.listen(0, '127.0.0.1'), 'listening');
const { port } = server.address() as AddressInfo;

async function request(token: string, method: string, path: string, body?: object) {
  const headers = { authorization: `Bearer ${token}` };
  const response = await fetch(`http://127.0.0.1:${port}${path}`, { method, headers, body: JSON.stringify(body) });
  console.log(token, method, path, response.status, await response.text());
}

await request('token-a', 'POST', '/notes', { slug: 'plan', text: 'Ship it' });
await request('token-a', 'POST', '/notes', { slug: 'todo', text: 'Test it' });
await request('token-r', 'POST', '/notes', { slug: 'plan', text: 'Copy it' });
await request('token-r', 'DELETE', '/notes/todo');
await request('token-r', 'GET', '/notes');
server.close().closeAllConnections();

for (const text of ['MATCH (n) RETURN n.text AS text ORDER BY text', 'MATCH (n) DETACH DELETE n'])
  console.log(JSON.stringify(await ask(db, 'acme', text, { limit: 1 }).catch((error: Error) => error.message)));
await db.close();
