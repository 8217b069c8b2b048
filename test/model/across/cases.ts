// Calls across relationships, each with its rows and with what it changes in the graph of `models.ts`.
import { match, node, related, type CypherloomError, type Query } from 'cypherloom';
import { Member, models } from './models.js';

const { Comment, Issue, Label, Message, Post, Project, Tag, User } = models;

export interface Case {
  readonly name: string;
  readonly query: Query<unknown, unknown>;
  readonly rows?: unknown[];
  readonly error?: Partial<CypherloomError>;
  /** Nodes as `Issue 1`, and relationships as `1 LABELLED bug`. */
  readonly added?: string[];
  readonly removed?: string[];
}

const ids = (...values: number[]) => values.map((id) => ({ id }));
const finds = (
  name: string,
  where: NonNullable<Parameters<typeof Issue.count>[0]>['where'],
  ...found: number[]
): Case => ({
  name,
  query: Issue.findMany({ where, select: ['id'], orderBy: 'id' }),
  rows: ids(...found),
});
const select = ['id'] as const;
const missing = (field: string, row: number) =>
  ({ code: 'MISSING_ENDPOINT', issues: [{ field, row, message: 'names no node' }] }) as const;

export const READS: Case[] = [
  finds('some', (issue) => related(issue, 'labels').some({ name: 'bug' }), 1, 3),
  finds('none', (issue) => related(issue, 'labels').none(), 2),
  finds(
    'two filters',
    (issue) => [related(issue, 'project').some({ key: 'A' }), related(issue, 'labels').some({ name: 'bug' })],
    1,
  ),
  finds('every holds where there is none', (issue) => related(issue, 'labels').every({ colour: 'red' }), 2, 3),
  finds(
    'every fails where its filter is null',
    (issue) => related(issue, 'votes').every((_, vote) => vote.weight.gt(0)),
    1,
    3,
  ),
  finds('count takes each node once', (issue) => related(issue, 'votes').count().eq(2), 2),
  finds(
    'count with a filter on the relationship',
    (issue) =>
      related(issue, 'votes')
        .count((_, vote) => vote.weight.gt(0))
        .eq(1),
    2,
    3,
  ),
  finds(
    'two levels',
    (issue) => related(issue, 'project').some((project) => related(project, 'members').some({ mail: 'one' })),
    1,
    2,
  ),
  finds(
    'an association inside itself',
    (issue) => related(issue, 'labels').some((a) => related(issue, 'labels').some((b) => a.name.lt(b.name))),
    1,
  ),
  {
    name: 'a sort key and an extra',
    query: Issue.findMany({
      select,
      orderBy: (issue) => related(issue, 'votes').count().desc(),
      extras: (issue) => ({ votes: related(issue, 'votes').count() }),
      limit: 2,
    }),
    rows: [
      { id: 2, votes: 2 },
      { id: 3, votes: 1 },
    ],
  },
  {
    name: 'inside an include',
    query: Project.find(
      { key: 'A' },
      {
        include: {
          issues: {
            select,
            where: (issue) => related(issue, 'votes').none(),
            orderBy: 'id',
            extras: (issue) => ({ labelled: related(issue, 'labels').count() }),
          },
        },
      },
    ),
    rows: [{ key: 'A', issues: [{ id: 1, labelled: 2 }] }],
  },
  {
    name: 'in the builder',
    query: match(node('i', Issue))
      .where(({ i }) => related(i, 'labels').some({ name: 'ui' }))
      .return(({ i }) => ({ id: i.id })),
    rows: ids(1),
  },
  {
    name: 'counts by a field',
    query: Issue.count({ where: (issue) => related(issue, 'labels').some({ name: 'bug' }), by: 'status' }),
    rows: [
      { status: 'done', count: 1 },
      { status: 'open', count: 1 },
    ],
  },
  {
    name: 'a parent as its children, with several kinds of target',
    query: Message.findMany({ as: [Post, Comment], orderBy: 'id', limit: 2, include: { about: true } }),
    rows: [
      { _model: 'Comment', id: 1, body: 'hi', about: [{ _model: 'Issue', id: 1, status: 'open', rank: 2 }] },
      { _model: 'Post', id: 2, title: 'News', body: 7, about: [{ _model: 'Project', key: 'B' }] },
    ],
  },
  {
    name: 'a filter on several kinds',
    query: Message.count({ where: (message) => related(message, 'about').some() }),
    rows: [{ count: 2 }],
  },
  {
    name: 'a hidden field stays out of an include',
    query: Project.find({ key: 'A' }, { include: { members: true } }),
    rows: [{ key: 'A', members: [{ id: 1, mail: 'one', joined: null }] }],
  },
  {
    name: 'a hidden field can be selected',
    query: User.find({ id: 1 }, { select: ['secret'] }),
    rows: [{ secret: 's' }],
  },
  {
    name: 'a page of one project',
    query: Issue.page({ where: (issue) => related(issue, 'project').some({ key: 'A' }), select, total: true }),
    rows: [{ items: ids(1, 2), next: null, previous: null, total: 2 }],
  },
];

export const WRITES: Case[] = [
  {
    name: 'create links, ensures and creates',
    query: Issue.create(
      { id: 9 },
      {
        link: {
          project: { key: 'A' },
          labels: [
            { name: 'bug' },
            { name: 'bug' },
            Label.ensure({ name: 'bug' }),
            Label.ensure({ name: 'ui' }),
            Label.ensure({ name: 'new' }),
          ],
          comments: [Comment.new({ id: 9, body: 'x' })],
        },
        select,
        include: { labels: { orderBy: 'name' } },
      },
    ),
    rows: [
      {
        id: 9,
        labels: [
          { name: 'bug', colour: 'red' },
          { name: 'new', colour: 'grey' },
          { name: 'ui', colour: 'blue' },
        ],
      },
    ],
    added: [
      'Issue 9',
      'Label new',
      'Comment 9',
      '9 IN_PROJECT A',
      '9 LABELLED bug',
      '9 LABELLED ui',
      '9 LABELLED new',
      '9 ABOUT 9',
    ],
  },
  {
    name: 'create with one link',
    query: Issue.create({ id: 9 }, { link: { project: { key: 'B' } }, select }),
    rows: ids(9),
    added: ['Issue 9', '9 IN_PROJECT B'],
  },
  {
    name: 'create with a missing end',
    query: Issue.create(
      { id: 9 },
      { link: { project: { key: 'A' }, labels: [Label.ensure({ name: 'new' }), { name: 'bug' }, { name: 'no' }] } },
    ),
    error: missing('labels', 2),
  },
  {
    name: 'update with a missing end',
    query: Issue.update(
      { id: 1 },
      { status: 'done' },
      { link: { project: { key: 'NO' } }, unlink: { labels: [{ name: 'ui' }] } },
    ),
    error: missing('project', 0),
  },
  {
    name: 'upsert with a missing end',
    query: Issue.upsert({ id: 9 }, { link: { votes: [{ mail: 'no' }] } }),
    error: missing('votes', 0),
  },
  {
    name: 'update of no node',
    query: Issue.update({ id: 9 }, {}, { link: { labels: [Label.ensure({ name: 'new' })] } }),
    rows: [],
  },
  {
    name: 'link replaces a toOne',
    query: Issue.update(
      { id: 1 },
      { status: 'moved' },
      { link: { project: { key: 'B' } }, select: ['status'], include: { project: true } },
    ),
    rows: [{ status: 'moved', project: { key: 'B' } }],
    added: ['1 IN_PROJECT B'],
    removed: ['1 IN_PROJECT A'],
  },
  {
    name: 'unlink',
    query: Issue.update({ id: 1 }, {}, { unlink: { project: true, labels: [{ name: 'ui' }] }, select }),
    rows: ids(1),
    removed: ['1 IN_PROJECT A', '1 LABELLED ui'],
  },
  {
    name: 'relink keeps the properties of one that stays',
    query: Project.update(
      { key: 'A' },
      {},
      {
        relink: {
          members: [{ mail: 'one' }, { node: { id: 2 }, relationship: { role: 'guest' } }],
          issues: [{ id: 2 }],
        },
        include: { members: { relationship: true, select, orderBy: 'id' } },
      },
    ),
    rows: [
      {
        key: 'A',
        members: [
          { relationship: { role: 'admin' }, node: { id: 1 } },
          { relationship: { role: 'guest' }, node: { id: 2 } },
        ],
      },
    ],
    added: ['2 MEMBER A'],
    removed: ['1 IN_PROJECT A'],
  },
  {
    name: 'relink to none',
    query: Issue.update({ id: 1 }, {}, { relink: { labels: [], project: null }, select }),
    rows: ids(1),
    removed: ['1 IN_PROJECT A', '1 LABELLED bug', '1 LABELLED ui'],
  },
  {
    name: 'upsert of a node that exists',
    query: Issue.upsert({ id: 3 }, { link: { project: { key: 'A' }, labels: [{ name: 'bug' }] } }),
    rows: [{ id: 3, status: 'done', rank: 1 }],
    added: ['3 IN_PROJECT A'],
    removed: ['3 IN_PROJECT B'],
  },
  {
    name: 'ensure runs hooks and sets labels on a new node, once',
    query: Issue.update(
      { id: 1 },
      {},
      {
        link: { tags: [Tag.ensure({ name: 'X', hot: true }), Tag.ensure({ name: 'x' })] },
        select,
        include: { tags: true },
      },
    ),
    rows: [{ id: 1, tags: [{ name: 'x', runs: 1, hot: true }] }],
    added: ['Tag x', '1 TAGGED x'],
  },
  {
    name: 'a symmetric link',
    query: User.update({ id: 1 }, {}, { link: { friends: [{ id: 2 }] }, select }),
    rows: ids(1),
    added: ['1 FRIEND 2'],
  },
  {
    name: 'a link to one of several kinds',
    query: Comment.update({ id: 1 }, {}, { relink: { about: [Project.ref({ key: 'A' })] }, select }),
    rows: ids(1),
    added: ['1 ABOUT A'],
    removed: ['1 ABOUT 1'],
  },
  {
    name: 'a conditional write',
    query: Issue.updateMany(
      { where: (issue) => related(issue, 'labels').some({ name: 'bug' }), returning: 'count' },
      { rank: 0 },
    ),
    rows: [{ count: 2 }],
  },
  {
    name: 'a cascade of two levels',
    query: Project.delete({ key: 'A' }),
    rows: [{ key: 'A' }],
    removed: [
      'Project A',
      'Issue 1',
      'Issue 2',
      'Comment 1',
      '1 MEMBER A',
      '1 IN_PROJECT A',
      '2 IN_PROJECT A',
      '1 LABELLED bug',
      '1 LABELLED ui',
      '1 VOTED 2',
      '1 VOTED 2',
      '2 VOTED 2',
      '1 ABOUT 1',
    ],
  },
  {
    name: 'a cascade that repeats itself',
    query: Post.deleteMany({ where: { id: [3, 4] }, returning: 'count' }),
    rows: [{ count: 2 }],
    removed: ['Post 3', 'Post 4', '3 REPLY 2', '4 REPLY 3'],
  },
  {
    name: 'a cascade down a chain',
    query: Post.delete({ id: 2 }),
    rows: [{ id: 2, title: 'News', body: 7 }],
    removed: ['Post 2', 'Post 3', 'Post 4', '2 ABOUT B', '3 REPLY 2', '4 REPLY 3'],
  },
  { name: 'restrict stops every row', query: User.deleteAll(), error: { code: 'CONSTRAINT_VIOLATION' } },
  {
    name: 'restrict lets a node with none go',
    query: User.delete({ id: 2 }),
    rows: [{ id: 2, mail: null, joined: null }],
    removed: ['User 2', '2 VOTED 2', '2 VOTED 3'],
  },
  {
    name: 'upsert leaves an immutable field',
    query: User.upsert({ id: 2, joined: '2026-01-05' }, { select: ['joined'] }),
    rows: [{ joined: null }],
  },
];

/** Only an executor can read again to say which rows lack an end. */
export const BULK: Case = {
  name: 'a bulk link with missing ends',
  query: Member.createMany([
    { from: { id: 2 }, to: { key: 'A' } },
    { from: { id: 2 }, to: { key: 'NO' } },
    { from: { id: 8 }, to: { key: 'B' } },
  ]),
  error: {
    code: 'MISSING_ENDPOINT',
    issues: [
      { field: 'to', row: 1, message: 'names no node' },
      { field: 'from', row: 2, message: 'names no node' },
    ],
  },
};
