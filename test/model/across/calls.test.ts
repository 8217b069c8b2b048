import {
  defineAssociations,
  defineNode,
  defineRelationship,
  inputSchema,
  match,
  node,
  related,
  t,
  toMany,
} from 'cypherloom';
import { embedded } from 'cypherloom/embedded';
import { schemaOf } from 'cypherloom/schema';
import { describe, expect, it } from 'vitest';
import { z } from 'zod';
import { closing } from '../../execute/fixtures.js';
import { rejection } from '../database.js';
import { models } from './models.js';

const { Issue, Label, Message, Project, User } = models;
const refusal = (code: string, text: string) =>
  expect.objectContaining({ code, message: expect.stringContaining(text) });

describe('calls across relationships', () => {
  it('prints a filter as a subquery, and starts the tuned text at the key', () => {
    const query = Issue.count({ where: (issue) => related(issue, 'project').some({ key: 'A' }) });
    expect(query.toCypher({ singleLine: true }).text).toBe(
      'MATCH (_n:Issue) WHERE EXISTS { MATCH (_n)-[:IN_PROJECT]->(_related:Project {key: $p1}) } RETURN count(*) AS count',
    );
    expect(query.toCypher({ singleLine: true, tuned: true }).text).toBe(
      'CALL () { MATCH (_n)-[:IN_PROJECT]->(_related:Project {key: $p1}) RETURN DISTINCT _n } MATCH (_n:Issue) RETURN count(*) AS count',
    );
  });

  it('prints the same text for any number of entries', () => {
    const linking = (length: number) => {
      const labels = Array.from({ length }, (_, at) =>
        at % 2 ? Label.ensure({ name: `e${at}` }) : { name: `r${at}` },
      );
      return Issue.create({ id: 1 }, { link: { labels } }).toCypher().text;
    };
    expect(linking(5000)).toBe(linking(2));
  });

  it.each<[string, () => unknown, string, string]>([
    [
      'an unknown association',
      () => Issue.create({ id: 1 }, { link: { lables: [] } }),
      'INVALID_ARGUMENT',
      'project, labels',
    ],
    [
      'one in a filter',
      () => Issue.count({ where: (issue) => related(issue, 'x').some() }),
      'INVALID_ARGUMENT',
      'project, labels',
    ],
    [
      'a variable with no model',
      () => match(node('n')).where(({ n }) => related(n, 'x').some()),
      'INVALID_ARGUMENT',
      'node model',
    ],
    [
      'an undefined filter',
      () => Issue.count({ where: (issue) => related(issue, 'labels').some(undefined) }),
      'UNDEFINED_VALUE',
      'labels',
    ],
    [
      'a filter from JSON that names an association',
      () => Issue.count({ where: JSON.parse('{"labels":{"some":{}}}') }),
      'VALIDATION_FAILED',
      'not a field',
    ],
    [
      'a list for a toOne',
      () => Issue.create({ id: 1 }, { link: { project: [{ key: 'A' }] } }),
      'INVALID_ARGUMENT',
      'one entry',
    ],
    [
      'an entry with no key',
      () => Issue.create({ id: 1 }, { link: { labels: [{ name: 'a' }, {}] } }),
      'VALIDATION_FAILED',
      'link.labels.1.name',
    ],
    [
      'an entry of another model',
      () => Issue.create({ id: 1 }, { link: { labels: [User.ref({ id: 1 })] } }),
      'VALIDATION_FAILED',
      'not a User',
    ],
    [
      'relink beside link',
      () => Issue.update({ id: 1 }, {}, { link: { labels: [] }, relink: { labels: [] } }),
      'INVALID_ARGUMENT',
      'both',
    ],
    [
      'a change of an immutable field',
      () => User.update({ id: 1 }, { joined: '2026-01-05' }),
      'VALIDATION_FAILED',
      'immutable',
    ],
    ['a damaged cursor', () => Issue.page({ after: 'abc' }), 'INVALID_PAGING', 'damaged'],
    ['a cursor that is no string', () => Issue.page({ before: { id: 1 } }), 'INVALID_PAGING', 'damaged'],
    [
      'a page by a hidden field',
      () => User.page({ orderBy: (user) => user.secret.desc() }),
      'INVALID_PAGING',
      'hidden',
    ],
    [
      'an extra with the name of a field',
      () => Issue.findMany({ extras: (issue) => ({ id: issue.rank }) }),
      'INVALID_ARGUMENT',
      '`id`',
    ],
    ['a model that is no child', () => Message.findMany({ as: [Project] }), 'INVALID_ARGUMENT', 'extend Message'],
    [
      'an unknown target',
      () => defineAssociations({ Label }, { Label: { x: toMany('X', 'out', 'Lable') } }),
      'INVALID_MODEL',
      'Lable',
    ],
  ])('refuses %s', (_, call, code, text) => expect(call).toThrow(refusal(code, text)));

  it('refuses a cursor with any one character changed', async () => {
    const db = closing(embedded());
    await db.run(Issue.createMany([{ id: 1 }, { id: 2 }]));
    const cursor = (await db.one(Issue.page({ limit: 1 }))).next!;
    for (let at = 0; at < cursor.length; at++) {
      const after = cursor.slice(0, at) + (cursor[at] === 'a' ? 'b' : 'a') + cursor.slice(at + 1);
      expect(() => Issue.page({ after })).toThrow(refusal('INVALID_PAGING', 'damaged'));
    }
  });

  it('keeps a hidden field out of an end that may be of several models', async () => {
    const db = closing(embedded());
    const Owns = defineRelationship('OWNS', { from: [User, Project], to: Label });
    const ends = { from: User.new({ id: 1, secret: 's' }), to: Label.new({ name: 'a' }) };
    expect((await db.one(Owns.create(ends, {}, { include: { from: true } }))).from.properties).toEqual({ id: 1 });
  });

  it('sets an immutable field once, in a bulk upsert too', async () => {
    const db = closing(embedded());
    for (const joined of ['2026-01-05', '2027-01-05']) await db.run(User.upsertMany([{ id: 1, joined }]));
    expect((await db.one(User.find({ id: 1 }))).joined).toBe('2026-01-05');
  });

  it('names the unique field that clashes', async () => {
    const db = closing(embedded());
    for (const command of schemaOf(User)) await db.run(command);
    await db.run(User.create({ id: 1, mail: 'mail' }));
    const error = await rejection(db.run(User.create({ id: 2, mail: 'mail' })));
    expect(error).toMatchObject({
      code: 'CONSTRAINT_VIOLATION',
      issues: [{ field: 'mail', message: 'is already taken' }],
    });
  });

  it("gives a model's composite and full-text indexes", () => {
    const Note = defineNode(
      'Note',
      { a: t.string().storedAs('x'), b: t.string() },
      {
        indexes: [
          { properties: ['a', 'b'] },
          { type: 'fulltext', name: 'notes', properties: ['b'], analyzer: 'english' },
        ],
      },
    );
    const Child = defineNode('Child', {}, { extends: Note });
    expect(schemaOf([Note, Child]).map(String)).toEqual([
      'CREATE INDEX Note_x_b_index IF NOT EXISTS FOR (n:Note) ON (n.x, n.b)',
      "CREATE FULLTEXT INDEX notes IF NOT EXISTS FOR (n:Note) ON EACH [n.b] OPTIONS {indexConfig: {`fulltext.analyzer`: 'english'}}",
    ]);
  });
});

describe('inputSchema', () => {
  const Thing = defineNode('Thing', {
    id: t.bigint().key(),
    at: t.datetime().optional(),
    raw: t.bytes().optional(),
    size: t.enum(['s', 'm']).default('s'),
    name: t.string().validate(
      z
        .string()
        .max(3)
        .transform((name) => `${name}!`),
    ),
    made: t.createdAt(),
  });
  const { validate, jsonSchema } = inputSchema(Thing, 'create')['~standard'];

  it('reads dates, bigints and bytes from JSON, and leaves a transform to the write', () => {
    expect(validate({ id: '9007199254740993', at: '2026-01-05T10:00:00Z', raw: 'AQI=', name: 'a' })).toEqual({
      value: { id: 9007199254740993n, at: new Date('2026-01-05T10:00:00Z'), raw: new Uint8Array([1, 2]), name: 'a' },
    });
  });

  it('lists every field at fault', () => {
    const { issues } = validate(
      JSON.parse('{"__proto__":1,"made":"2026-01-05T10:00:00Z","size":"l","name":"long","at":"x"}'),
    );
    expect(issues!.map(({ path }) => path![0])).toEqual(['__proto__', 'made', 'id', 'at', 'size', 'name']);
    for (const body of [null, [], 'text']) expect(validate(body).issues).toHaveLength(1);
  });

  it('describes the body as JSON Schema', () => {
    expect(jsonSchema.input({ target: 'openapi-3.0' })).toMatchObject({
      properties: { at: { type: 'string', format: 'date-time', nullable: true }, size: { enum: ['s', 'm'] } },
      required: ['id', 'name'],
      additionalProperties: false,
    });
    expect(
      Object.keys(inputSchema(Thing, 'update', { omit: ['raw'] })['~standard'].jsonSchema.input().properties!),
    ).toEqual(['at', 'size', 'name']);
  });
});
