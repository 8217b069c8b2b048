import { defineAssociations, defineNode, defineRelationship, t, toMany, toOne } from 'cypherloom';

const id = t
  .string()
  .key()
  .readonly()
  .default(() => crypto.randomUUID());
const text = t.string().validate((value) => value.trim() !== '' || 'must not be blank');

const User = defineNode('User', {
  login: text.key(),
  name: text,
  email: text.hidden().optional(),
  admin: t.boolean().default(false),
});
const Project = defineNode('Project', { key: text.key(), name: text });
const Label = defineNode('Label', { name: text.key() });
const Issue = defineNode('Issue', {
  id,
  title: text,
  kind: t.enum(['bug', 'feature']).default('bug').immutable(),
  status: t.enum(['open', 'closed']).default('open'),
  due: t.date().optional(),
  createdAt: t.createdAt().index(),
});

const Activity = defineNode('Activity', { id, at: t.createdAt().index() });
export const Comment = defineNode('Comment', { text }, { extends: Activity });
export const Move = defineNode('Move', { to: t.string() }, { extends: Activity });

export const MemberOf = defineRelationship(
  'MEMBER_OF',
  { from: User, to: Project },
  { role: t.enum(['owner', 'member']).default('member') },
);
export const InProject = defineRelationship('IN_PROJECT', { from: Issue, to: Project });
export const Labelled = defineRelationship('LABELLED', { from: Issue, to: Label });
export const VotedFor = defineRelationship('VOTED_FOR', { from: User, to: Issue });
export const About = defineRelationship('ABOUT', { from: Activity, to: [Issue, Project] });

export const models = defineAssociations(
  { User, Project, Label, Issue, Activity },
  {
    Project: {
      members: toMany(MemberOf, 'in', 'User'),
      issues: toMany(InProject, 'in', 'Issue', { onDelete: 'cascade' }),
      activity: toMany(About, 'in', 'Activity', { onDelete: 'cascade' }),
    },
    Label: { issues: toMany(Labelled, 'in', 'Issue', { onDelete: 'restrict' }) },
    Issue: {
      project: toOne(InProject, 'out', 'Project'),
      labels: toMany(Labelled, 'out', 'Label'),
      voters: toMany(VotedFor, 'in', 'User'),
      comments: toMany(About, 'in', Comment),
      activity: toMany(About, 'in', 'Activity', { onDelete: 'cascade' }),
    },
    Activity: { about: toOne(About, 'out', ['Issue', 'Project']) },
  },
);
