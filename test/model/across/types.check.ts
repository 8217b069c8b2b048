// Compiled, never run: each `@ts-expect-error` marks a line that must not compile.
import { defineNode, inputSchema, related, t, toMany } from 'cypherloom';
import type { DialectName, EntityOf, FindOptions, Include, NodeModel, OrderBy, RowOf, Where } from 'cypherloom';
import './cases.js';
import { models } from './models.js';

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
declare function rowOf<Q>(query: Q): { is<T>(...same: Same<RowOf<Q>, T> extends true ? [] : [RowOf<Q>]): void };
declare function same<A, B>(...same: Same<A, B> extends true ? [] : [A, B]): void;

const { Comment, Issue, Label, Message, Post, Project, User } = models;
type IssueRow = { id: number; status: string; rank: number | null };

rowOf(Issue.findMany({ select: ['id'], extras: (issue) => ({ votes: related(issue, 'votes').count() }) })).is<{
  id: number;
  votes: number;
}>();
rowOf(
  Project.find(
    { key: 'A' },
    { include: { issues: { select: ['id'], extras: (issue) => ({ has: related(issue, 'votes').some() }) } } },
  ),
).is<{
  key: string;
  issues: { id: number; has: boolean }[];
}>();
rowOf(Issue.count({ by: ['status', 'rank'] })).is<{ status: string; rank: number | null; count: number }>();
rowOf(Issue.page({ total: true })).is<{
  items: IssueRow[];
  next: string | null;
  previous: string | null;
  total: number;
}>();
rowOf(Issue.create({ id: 1 }, { select: ['id'], include: { project: true } })).is<{
  id: number;
  project: { key: string } | null;
}>();
rowOf(Message.findMany({ as: [Post, Comment] })).is<
  { _model: 'Post'; id: number; title: string; body: number | null } | { _model: 'Comment'; id: number; body: string }
>();
rowOf(Post.find({ id: 1 }, { select: [], include: { about: true } })).is<{
  about: ({ _model: 'Issue'; id: number; status: string; rank: number | null } | { _model: 'Project'; key: string })[];
}>();
same<EntityOf<typeof User>, { id: number; mail: string | null; joined: string | null }>();
rowOf(User.find({ id: 1 }, { select: ['secret'] })).is<{ secret: string | null }>();

// @ts-expect-error No such association.
Issue.count({ where: (issue) => related(issue, 'lables').some() });
// @ts-expect-error No such field of the target.
Issue.count({ where: (issue) => related(issue, 'labels').some({ nam: 'x' }) });
Issue.count({
  // @ts-expect-error Nor two levels down.
  where: (i) => related(i, 'project').some((p) => related(p, 'members').some({ id: 'x' })),
});
// @ts-expect-error A toOne takes no list.
Issue.create({ id: 1 }, { link: { project: [{ key: 'A' }] } });
// @ts-expect-error The wrong model.
Issue.create({ id: 1 }, { link: { project: Label.ensure({ name: 'x' }) } });
// @ts-expect-error unlink creates nothing.
Issue.update({ id: 1 }, {}, { unlink: { labels: [Label.ensure({ name: 'x' })] } });
// @ts-expect-error The wrong type of a relationship's property.
Project.update({ key: 'A' }, {}, { link: { members: [{ node: { id: 1 }, relationship: { role: 1 } }] } });
// @ts-expect-error An immutable field.
User.update({ id: 1 }, { joined: '2026-01-05' });
// @ts-expect-error No child of Message.
Message.findMany({ as: [Issue] });

// The form that names its targets in a function.
const Folder = defineNode(
  'Folder',
  { name: t.string().key() },
  { associations: () => ({ items: toMany('HOLDS', 'out', [Folder, File]) }) },
);
const File = defineNode('File', { name: t.string().key(), size: t.integer() });
rowOf(
  Folder.findMany({ where: (folder) => related(folder, 'items').some({ name: 'a' }), include: { items: true } }),
).is<{
  name: string;
  items: ({ _model: 'Folder'; name: string } | { _model: 'File'; name: string; size: number })[];
}>();

const body = inputSchema(User, 'update', { omit: ['secret'] })['~standard'].validate({});
if (!body.issues) same<typeof body.value, { mail?: string | null }>();

// Generic code
export const countOf = <M extends NodeModel>(model: M) => model.count();
countOf(Issue);
countOf(Post);
countOf(File);
export const where: Where<typeof Issue> = (issue) => [issue.rank.gt(1), related(issue, 'labels').none()];
export const orderBy: OrderBy<typeof Issue> = { rank: 'desc' };
export const include: Include<typeof Issue> = { labels: true };
export const list = (options: FindOptions<typeof Issue>) => [Issue.findMany(options), Issue.page(options)];
Issue.findMany({ where, orderBy, include });
export const dialect: DialectName = 'falkordb';
