import { assign, defineAssociations, defineNode, defineRelationship, t, toMany, toOne } from 'cypherloom';

const User = defineNode('User', {
  id: t.integer().key(),
  mail: t.string().unique().optional(),
  secret: t.string().hidden().optional(),
  joined: t.date().immutable().optional(),
});
const Project = defineNode('Project', { key: t.string().key() });
const Issue = defineNode('Issue', {
  id: t.integer().key(),
  status: t.string().default('open'),
  rank: t.integer().optional(),
});
const Label = defineNode('Label', { name: t.string().key(), colour: t.string().default('grey') });
const Tag = defineNode(
  'Tag',
  { name: t.string().key(), runs: t.integer().default(0), hot: t.boolean().asLabel() },
  {
    hooks: {
      beforeWrite: (values) => ({ ...values, name: values.name?.toLowerCase() }),
      afterWrite: (query, tag) => query.set(assign(tag.runs, tag.runs.plus(1))),
    },
  },
);
const Message = defineNode('Message', { id: t.integer().key() });
const Post = defineNode('Post', { title: t.string(), body: t.integer().optional() }, { extends: Message });
const Comment = defineNode('Comment', { body: t.string() }, { extends: Message });

export const Member = defineRelationship('MEMBER', { from: User, to: Project }, { role: t.string().default('member') });
export const Voted = defineRelationship('VOTED', { from: User, to: Issue }, { weight: t.integer().optional() });
export const Friend = defineRelationship('FRIEND', { from: User, to: User }, {}, { symmetric: true });

export const models = defineAssociations(
  { User, Project, Issue, Label, Tag, Message, Post, Comment },
  {
    User: {
      friends: toMany(Friend, 'both', 'User'),
      projects: toMany(Member, 'out', 'Project', { onDelete: 'restrict' }),
    },
    Project: {
      members: toMany(Member, 'in', 'User'),
      issues: toMany('IN_PROJECT', 'in', 'Issue', { onDelete: 'cascade' }),
    },
    Issue: {
      project: toOne('IN_PROJECT', 'out', 'Project'),
      labels: toMany('LABELLED', 'out', 'Label'),
      tags: toMany('TAGGED', 'out', 'Tag'),
      votes: toMany(Voted, 'in', 'User'),
      comments: toMany('ABOUT', 'in', 'Comment', { onDelete: 'cascade' }),
    },
    Message: { about: toMany('ABOUT', 'out', ['Issue', 'Project']) },
    Comment: { issue: toOne('ABOUT', 'out', 'Issue') },
    Post: { replies: toMany('REPLY', 'in', 'Post', { onDelete: 'cascade' }) },
  },
);

export const GRAPH = `CREATE (a:Project {key: 'A'}), (b:Project {key: 'B'}),
  (bug:Label {name: 'bug', colour: 'red'}), (ui:Label {name: 'ui', colour: 'blue'}),
  (u1:User {id: 1, mail: 'one', secret: 's'}), (u2:User {id: 2}), (u1)-[:MEMBER {role: 'admin'}]->(a),
  (i1:Issue {id: 1, status: 'open', rank: 2})-[:IN_PROJECT]->(a), (i2:Issue {id: 2, status: 'open'})-[:IN_PROJECT]->(a),
  (i3:Issue {id: 3, status: 'done', rank: 1})-[:IN_PROJECT]->(b),
  (i1)-[:LABELLED]->(bug), (i1)-[:LABELLED]->(ui), (i3)-[:LABELLED]->(bug),
  (u1)-[:VOTED {weight: 1}]->(i2), (u1)-[:VOTED {weight: 5}]->(i2), (u2)-[:VOTED]->(i2), (u2)-[:VOTED {weight: 1}]->(i3),
  (:Comment:Message {id: 1, body: 'hi'})-[:ABOUT]->(i1), (p:Post:Message {id: 2, title: 'News', body: 7})-[:ABOUT]->(b),
  (p)<-[:REPLY]-(:Post:Message {id: 3, title: 'Re'})<-[:REPLY]-(:Post:Message {id: 4, title: 'Re re'}), (:Message {id: 5})`;
