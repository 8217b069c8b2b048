// What a request may hold. The bodies come from the models, and the query strings from Zod.
import { inputSchema, t } from 'cypherloom';
import { z } from 'zod';
import { Comment, models } from './models.js';

const { Issue, Project, User } = models;
const names = t.list(t.string()).optional();

export const bodies = {
  newUser: inputSchema(User, 'create', { omit: ['admin'] }),
  newProject: inputSchema(Project, 'create', { extend: { owner: t.string() } }),
  newIssue: inputSchema(Issue, 'create', {
    omit: ['status'],
    extend: { labels: names, comment: t.string().optional() },
  }),
  issueChanges: inputSchema(Issue, 'update', { extend: { labels: names } }),
  move: inputSchema(Project, 'create', { pick: ['key'] }),
  newComment: inputSchema(Comment, 'create'),
};

export const paging = z.object({
  limit: z.coerce.number().int().min(1).max(100).default(20),
  after: z.string().optional(),
  before: z.string().optional(),
});

export const issueSearch = paging.extend({
  status: z.enum(['open', 'closed']).optional(),
  label: z.string().optional(),
  sort: z.string().optional(),
});
