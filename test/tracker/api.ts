import type { Executor } from 'cypherloom';
import { schemaOf } from 'cypherloom/schema';
import { beforeEach, expect, it } from 'vitest';
import { tracker } from '../../docs/examples/tracker/app.js';
import { ask, cypherFor } from '../../docs/examples/tracker/ask.js';
import * as models from '../../docs/examples/tracker/models.js';

/** `open` gives an executor on an empty graph, which calls `onQuery`. */
export function trackerTests(
  open: (options: { onQuery(event: { attempt: number }): void }) => Promise<Executor> | Executor,
) {
  let db: Executor;
  let app: ReturnType<typeof tracker>;
  let statements = 0;

  async function send(route: string, body?: object, token = 'a') {
    const [method, path] = route.split(' ');
    const headers = { authorization: `Bearer ${token}`, 'content-type': 'application/json' };
    statements = 0;
    const response = await app.request(path!, { method, headers, body: body && JSON.stringify(body) });
    expect(statements).toBeLessThanOrEqual(1);
    return { status: response.status, body: await response.json() };
  }
  const ok = async (...request: Parameters<typeof send>) => {
    const { status, body } = await send(...request);
    expect(status, JSON.stringify(body)).toBeLessThan(300);
    return body;
  };
  const titles = (page) => page.items.map(({ title }) => title);

  beforeEach(async () => {
    db = await open({ onQuery: ({ attempt }) => void (statements += Number(attempt === 1)) });
    for (const command of schemaOf(models, { tenant: 'org' })) await db.run(command);
    app = tracker(
      db,
      new Map([
        ['a', 'acme'],
        ['r', 'rival'],
      ]),
    );
    for (const token of ['a', 'r']) {
      await ok('POST /users', { login: 'ann', name: 'Ann', email: 'ann@example.org' }, token);
      await ok('POST /projects', { key: 'CORE', name: 'Core', owner: 'ann' }, token);
    }
    return () => db.close();
  });

  it('creates a project with its owner, and shows no hidden field', async () => {
    expect(await ok('POST /projects', { key: 'WEB', name: 'Web', owner: 'ann' })).toEqual({
      key: 'WEB',
      name: 'Web',
      members: [{ relationship: { role: 'owner' }, node: { login: 'ann', name: 'Ann', admin: false } }],
    });
  });

  it('refuses a body that sets what it may not', async () => {
    const { id } = await ok('POST /projects/CORE/issues', { title: 'One' });
    const refused = async (route: string, body: object) =>
      (await send(route, body)).body.error.map(({ path }) => path[0]);
    expect(await refused('POST /users', { login: 'bo', name: 'Bo', admin: true })).toEqual(['admin']);
    expect(await refused(`PATCH /issues/${id}`, { id: 'x', kind: 'feature', org: 'rival', title: ' ' })).toEqual([
      'id',
      'kind',
      'org',
      'title',
    ]);
    expect((await send('GET /activity', undefined, 'nobody')).status).toBe(401);
    expect((await ok('GET /schemas')).move).toMatchObject({ required: ['key'], additionalProperties: false });
  });

  it('names the field that clashes, and the link that is missing', async () => {
    expect(await send('POST /users', { login: 'ann', name: 'Other' })).toEqual({
      status: 409,
      body: { error: 'CONSTRAINT_VIOLATION', issues: [{ field: 'login', message: 'is already taken' }] },
    });
    expect(await send('POST /projects/NOPE/issues', { title: 'One', labels: ['ui'] })).toMatchObject({
      status: 422,
      body: { issues: [{ field: 'project', row: 0 }] },
    });
    expect((await send('DELETE /labels/ui')).status).toBe(404);
  });

  it('filters, sorts and pages the issues of a project', async () => {
    const ids: string[] = [];
    for (const title of 'ABCDE')
      ids.push((await ok('POST /projects/CORE/issues', { title, labels: title < 'D' ? ['bug'] : [] })).id);
    await ok('POST /projects/CORE/issues', { title: 'Theirs', labels: ['bug'] }, 'r');
    await ok(`PATCH /issues/${ids[0]}`, { status: 'closed' });
    expect(await ok(`PUT /issues/${ids[3]}/voters/ann`)).toEqual({ id: ids[3], votes: 1 });
    expect(await ok(`PUT /issues/${ids[3]}/voters/ann`)).toEqual({ id: ids[3], votes: 1 });

    expect(titles(await ok('GET /projects/CORE/issues?label=bug&status=open&sort=-title'))).toEqual(['C', 'B']);
    const list = 'GET /projects/CORE/issues?sort=-votes,title&limit=2';
    const first = await ok(list);
    const second = await ok(`${list}&after=${first.next}`);
    expect([titles(first), titles(second), first.total, first.previous]).toEqual([['D', 'A'], ['B', 'C'], 5, null]);
    expect(await ok(`${list}&before=${second.previous}`)).toEqual(first);
    const byAge = await ok('GET /projects/CORE/issues?limit=3');
    const rest = await ok(`GET /projects/CORE/issues?after=${byAge.next}`);
    expect([...titles(byAge), ...titles(rest)].sort()).toEqual([...'ABCDE']);
    expect((await send(`GET /projects/CORE/issues?after=${first.next}`)).status).toBe(400);
    expect(await ok('GET /projects/CORE/counts')).toEqual([
      { status: 'closed', count: 1 },
      { status: 'open', count: 4 },
    ]);
  });

  it('creates an issue with its links, moves it, and shows both in the feed', async () => {
    await ok('POST /projects', { key: 'WEB', name: 'Web', owner: 'ann' });
    const issue = await ok('POST /projects/CORE/issues', { title: 'One', labels: ['ui', 'bug'], comment: 'Look' });
    expect(issue).toMatchObject({
      project: { key: 'CORE' },
      labels: [{ name: 'bug' }, { name: 'ui' }],
      comments: [{ text: 'Look' }],
    });
    expect((await ok(`PATCH /issues/${issue.id}`, { labels: ['ui', 'docs'] })).labels).toEqual([
      { name: 'docs' },
      { name: 'ui' },
    ]);
    expect((await ok(`POST /issues/${issue.id}/move`, { key: 'WEB' })).project).toEqual({ key: 'WEB' });
    expect((await ok('GET /projects/CORE/issues')).total).toBe(0);
    expect((await ok(`POST /issues/${issue.id}/comments`, { text: 'Again' })).comments).toHaveLength(2);

    const { items } = await ok('GET /activity');
    expect(
      items.map((item) => `${item._model} ${item.text ?? item.to} ${item.about._model} ${item.about.title}`).sort(),
    ).toEqual(['Comment Again Issue One', 'Comment Look Issue One', 'Move WEB Issue One']);
    expect((await ok('GET /activity', undefined, 'r')).items).toEqual([]);
    expect((await send(`POST /issues/${issue.id}/move`, { key: 'CORE' }, 'r')).status).toBe(404);
  });

  it('deletes a project with all below it, and keeps a label that is in use', async () => {
    for (const token of ['a', 'r'])
      await ok('POST /projects/CORE/issues', { title: 'One', labels: ['ui'], comment: 'Look' }, token);
    expect((await send('DELETE /labels/ui')).status).toBe(409);
    await ok('DELETE /projects/CORE');
    await ok('DELETE /labels/ui');
    const left = await db.all({ text: 'MATCH (n) RETURN n.org AS org, count(*) AS nodes ORDER BY org' });
    expect(left).toEqual([
      { org: 'acme', nodes: 1 },
      { org: 'rival', nodes: 5 },
    ]);
  });

  it("gives a mock writer's mistakes back to it, and runs its query as a reader", async () => {
    const prompts: string[] = [];
    const answers = ['MATCH (p:Projct) RETURN p.key AS key', 'MATCH (p:Project) RETURN p.key AS key'];
    const text = await cypherFor('Which projects are there?', async (prompt) => answers[prompts.push(prompt) - 1]!);
    expect(prompts[0]).toContain('(:Issue)-[:IN_PROJECT]->(:Project)');
    expect(prompts[1]).toMatch(/Projct[^]*Project/);
    expect(await ask(db, 'acme', text)).toEqual({ rows: [{ key: 'CORE' }], isCut: false });
    await expect(ask(db, 'acme', 'MATCH (n) DETACH DELETE n')).rejects.toThrow('readOnly');
  });
}
