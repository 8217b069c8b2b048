import { createServer, type IncomingMessage, type Server } from 'node:http';
import { json } from 'node:stream/consumers';
import { CypherloomError, defineNode, t, type Executor } from 'cypherloom';
import { tenant, withPlugins } from 'cypherloom/plugins';

export const Note = defineNode('Note', { slug: t.string().key(), text: t.string() });

const STATUSES: Partial<Record<CypherloomError['code'], number>> = {
  VALIDATION_FAILED: 400,
  CONSTRAINT_VIOLATION: 409,
};

/** No handler mentions a tenant, and none can forget to. */
async function handle(db: Executor, request: IncomingMessage): Promise<[status: number, body: unknown]> {
  const [, collection, slug] = request.url!.split('/');
  const route = `${request.method} /${collection}${slug ? '/:slug' : ''}`;
  if (route === 'GET /notes') return [200, await db.all(Note.findMany({ limit: 100 }))];
  if (route === 'POST /notes')
    return [201, await db.one(Note.create((await json(request)) as { slug: string; text: string }))];
  if (route !== 'GET /notes/:slug' && route !== 'DELETE /notes/:slug') return [404, { error: 'No such route.' }];
  const note = await db.first(request.method === 'GET' ? Note.find({ slug: slug! }) : Note.delete({ slug: slug! }));
  return note ? [200, note] : [404, { error: 'No such note.' }];
}

/** `tenants` gives the tenant of each access token. The tenant itself never comes from the request. */
export function noteService(db: Executor, tenants: ReadonlyMap<string, string>): Server {
  return createServer(async (request, response) => {
    const send = (status: number, body: unknown) =>
      response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(body));
    const value = tenants.get(request.headers.authorization?.replace('Bearer ', '') ?? '');
    if (value === undefined) return send(401, { error: 'Unknown token.' });
    try {
      send(...(await handle(withPlugins(db, tenant({ property: 'org', value })), request)));
    } catch (error) {
      const status = error instanceof SyntaxError ? 400 : error instanceof CypherloomError && STATUSES[error.code];
      send(status || 500, { error: status ? (error as Error).message : 'The request failed.' });
    }
  });
}
