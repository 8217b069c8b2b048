// Each request is one statement. No handler mentions a tenant, and none can forget to.
import { sValidator } from '@hono/standard-validator';
import { CypherloomError, ifGiven, related, sortBy, type Executor, type Include } from 'cypherloom';
import { tenant, withPlugins } from 'cypherloom/plugins';
import { Hono } from 'hono';
import { HTTPException } from 'hono/http-exception';
import { Comment, models, Move } from './models.js';
import { bodies, issueSearch, paging } from './requests.js';

const { Activity, Issue, Label, Project, User } = models;

const STATUSES = new Map<CypherloomError['code'], 400 | 404 | 409 | 422>([
  ['VALIDATION_FAILED', 400],
  ['INVALID_ARGUMENT', 400],
  ['INVALID_PAGING', 400],
  ['NO_ROWS', 404],
  ['CONSTRAINT_VIOLATION', 409],
  ['MISSING_ENDPOINT', 422],
]);

const include = { project: { select: ['key'] }, labels: { orderBy: 'name' } } satisfies Include<typeof Issue>;
const labelsNamed = (names: readonly string[] | null | undefined) =>
  (names ?? []).map((name) => Label.ensure({ name }));

/** `tenants` gives the tenant of each access token. The tenant itself never comes from the request. */
export function tracker(graph: Executor, tenants: ReadonlyMap<string, string>) {
  const app = new Hono<{ Variables: { db: Executor } }>();

  app.use(async (c, next) => {
    const value = tenants.get(c.req.header('authorization')?.replace('Bearer ', '') ?? '');
    if (value === undefined) return c.json({ error: 'Unknown token.' }, 401);
    c.set('db', withPlugins(graph, tenant({ property: 'org', value, leadsIndexes: true })));
    return next();
  });

  app.onError((error, c) => {
    if (error instanceof HTTPException) return error.getResponse();
    const status = error instanceof CypherloomError && STATUSES.get(error.code);
    if (status) return c.json({ error: error.code, issues: error.issues }, status);
    console.error(error);
    return c.json({ error: 'The request failed.' }, 500);
  });

  app.get('/schemas', (c) => {
    const schemas = Object.entries(bodies).map(([name, body]) => [name, body['~standard'].jsonSchema.input()]);
    return c.json(Object.fromEntries(schemas));
  });

  app.post('/users', sValidator('json', bodies.newUser), async (c) => {
    return c.json(await c.var.db.one(User.create(c.req.valid('json'))), 201);
  });

  app.post('/projects', sValidator('json', bodies.newProject), async (c) => {
    const { owner, ...values } = c.req.valid('json');
    const project = Project.create(values, {
      link: { members: [{ node: { login: owner }, relationship: { role: 'owner' } }] },
      include: { members: { relationship: true } },
    });
    return c.json(await c.var.db.one(project), 201);
  });

  app.delete('/projects/:key', async (c) => c.json(await c.var.db.one(Project.delete(c.req.param()))));

  app.get('/projects/:key/issues', sValidator('query', issueSearch), async (c) => {
    const { status, label, sort, ...position } = c.req.valid('query');
    const page = Issue.page({
      where: (issue) => [
        related(issue, 'project').some(c.req.param()),
        ifGiven({ status }),
        ifGiven(label, (name) => related(issue, 'labels').some({ name })),
      ],
      orderBy: (issue) =>
        sortBy(sort ?? 'created', {
          created: issue.createdAt,
          title: issue.title,
          due: issue.due,
          votes: related(issue, 'voters').count(),
        }),
      extras: (issue) => ({ votes: related(issue, 'voters').count() }),
      include,
      total: true,
      ...position,
    });
    return c.json(await c.var.db.one(page));
  });

  app.get('/projects/:key/counts', async (c) => {
    const counts = Issue.count({ where: (issue) => related(issue, 'project').some(c.req.param()), by: 'status' });
    return c.json(await c.var.db.all(counts));
  });

  app.post('/projects/:key/issues', sValidator('json', bodies.newIssue), async (c) => {
    const { labels, comment, ...values } = c.req.valid('json');
    const issue = Issue.create(values, {
      link: {
        project: c.req.param(),
        labels: labelsNamed(labels),
        comments: comment ? [Comment.new({ text: comment })] : [],
      },
      include: { ...include, comments: true },
    });
    return c.json(await c.var.db.one(issue), 201);
  });

  app.patch('/issues/:id', sValidator('json', bodies.issueChanges), async (c) => {
    const { labels, ...changes } = c.req.valid('json');
    const relink = labels === undefined ? {} : { labels: labelsNamed(labels) };
    return c.json(await c.var.db.one(Issue.update(c.req.param(), changes, { relink, include })));
  });

  app.post('/issues/:id/move', sValidator('json', bodies.move), async (c) => {
    const project = c.req.valid('json');
    const link = { project, activity: [Move.new({ to: project.key })] };
    return c.json(await c.var.db.one(Issue.update(c.req.param(), {}, { link, include })));
  });

  app.post('/issues/:id/comments', sValidator('json', bodies.newComment), async (c) => {
    const link = { comments: [Comment.new(c.req.valid('json'))] };
    const issue = Issue.update(c.req.param(), {}, { link, select: ['id'], include: { comments: { orderBy: 'at' } } });
    return c.json(await c.var.db.one(issue), 201);
  });

  app.put('/issues/:id/voters/:login', async (c) => {
    const { id, login } = c.req.param();
    const vote = Issue.update(
      { id },
      {},
      {
        link: { voters: [{ login }] },
        select: ['id'],
        extras: (issue) => ({ votes: related(issue, 'voters').count() }),
      },
    );
    return c.json(await c.var.db.one(vote));
  });

  app.delete('/labels/:name', async (c) => c.json(await c.var.db.one(Label.delete(c.req.param()))));

  app.get('/activity', sValidator('query', paging), async (c) => {
    const feed = Activity.page({
      as: [Comment, Move],
      orderBy: { at: 'desc' },
      include: { about: true },
      ...c.req.valid('query'),
    });
    return c.json(await c.var.db.one(feed));
  });

  return app;
}
