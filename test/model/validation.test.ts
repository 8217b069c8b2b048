import { type } from 'arktype';
import { defineNode, defineRelationship, inBatches, t } from 'cypherloom';
import * as v from 'valibot';
import { describe, expect, it } from 'vitest';
import { z } from 'zod';
import { z as z3 } from 'zod/v3';
import { ActedIn, Movie, Person, Post } from './models.js';
import { failedFields, refusal } from './refusal.js';

const sent = (query: { toCypher(): { parameters: object } }) => Object.values(query.toCypher().parameters);

describe('types and required fields', () => {
  it('lists every failing field in one error, and no value', () => {
    const error = refusal(() => Person.create({ born: 'secret', nick: 5 } as never));
    expect(error.message).toBe(
      'Person.create was given values that the model refuses:\n- `name`: is required\n- `born`: must be a whole number\n- `nick`: must be a string',
    );
  });

  it('numbers the rows of a bulk call, and keeps every issue when the message is cut', () => {
    expect(failedFields(() => Person.upsertMany([{ name: 'Ann' }, { born: 0.5 }, null] as never))).toEqual([
      '1:name',
      '1:born',
      '2:',
    ]);
    const error = refusal(() => Person.createMany(Array(200).fill({})));
    expect(error.issues).toHaveLength(200);
    expect(error.message).toContain('and 150 more');
  });

  it('covers both ends of a relationship and its properties', () => {
    expect(
      failedFields(() => ActedIn.create({ from: { name: 1 }, to: Movie.new({} as never) } as never, {} as never)),
    ).toEqual(['from.name', 'to.title', 'roles']);
  });

  it('refuses null for a required field, also one with a default', () => {
    expect(failedFields(() => Post.update({ slug: 'a' }, { slug: null, views: null } as never))).toEqual([
      'slug',
      'views',
    ]);
  });

  it('never writes undeclared fields, methods or read-only fields', () => {
    class Member {
      password = 'secret';
      rank = 1;
      get name() {
        return 'Ann';
      }
      greet() {}
    }
    const Model = defineNode('Member', { name: t.string().key(), rank: t.integer().readonly() });
    expect(sent(Model.create(new Member()))).toEqual(['Ann']);
    expect(sent(Model.upsertMany([new Member()]))).toEqual([[{ name: 'Ann' }]]);
    expect(sent(Model.update({ name: 'Bo' }, new Member()))).toEqual(['Bo', 'Ann']);
  });

  it('calls a default once for each row that needs it, and keeps 0, false and the empty string', () => {
    let calls = 0;
    const Model = defineNode('A', {
      n: t.integer().default(() => ++calls),
      on: t.boolean().default(true),
      s: t.string().default('x'),
    });
    expect(sent(Model.createMany([{}, { n: 0, on: false, s: '' }, {}]))).toEqual([
      [
        { n: 1n, on: true, s: 'x' },
        { n: 0n, on: false, s: '' },
        { n: 2n, on: true, s: 'x' },
      ],
    ]);
  });
});

describe('validators', () => {
  const User = defineNode('User', {
    email: t.string().key().validate(z.string().trim().toLowerCase().pipe(z.email())),
    age: t
      .integer()
      .optional()
      .validate(v.pipe(v.number(), v.minValue(18))),
    site: t.string().optional().validate(v.pipe(v.string(), v.url())),
    tags: t.list(t.string().validate((tag) => tag.length < 4 || 'is too long')).default([]),
    even: t
      .integer()
      .optional()
      .validate((n) => n % 2 === 0),
  });

  it('runs Zod, Valibot and functions, and quotes no value', () => {
    const error = refusal(() =>
      User.create({ email: 'secret', age: 17, site: 'secret', tags: ['a', 'secret'], even: 1 }),
    );
    expect(error.issues!.map((issue) => issue.field)).toEqual(['email', 'age', 'site', 'tags', 'even']);
    expect(error.message).toContain('`tags`: at 1: is too long');
    expect(error.message).not.toMatch(/secret|17/);
  });

  it("writes a schema's output, and does not validate a filter or null", () => {
    expect(sent(User.upsert({ email: ' Ann@Example.org', age: null }))[0]).toBe('ann@example.org');
    expect(sent(User.count({ where: { age: 17 } }))).toEqual([17n]);
  });

  it('takes a schema that is also a function, as ArkType’s are', () => {
    const schema = Object.assign(() => true, {
      '~standard': { validate: () => ({ issues: [{ message: 'must be long (was "a")' }] }) },
    });
    expect(refusal(() => defineNode('A', { a: t.string().validate(schema) }).create({ a: 'a' })).issues).toEqual([
      { field: 'a', message: 'must be long' },
    ]);
  });

  it('refuses a result that could mean either verdict', () => {
    const Code = defineNode('Code', { a: t.string().validate(((text: string) => text.match(/x/)) as never) });
    for (const a of ['x', 'y']) expect(refusal(() => Code.create({ a })).code).toBe('INVALID_MODEL');
  });

  it('refuses an asynchronous validator or hook', () => {
    const slow = z.string().refine(async () => true);
    expect(refusal(() => defineNode('A', { a: t.string().validate(slow) }).create({ a: '' })).code).toBe(
      'INVALID_MODEL',
    );
    expect(
      refusal(() => defineNode('A', {}, { hooks: { beforeWrite: (async () => ({})) as never } }).create({})).code,
    ).toBe('INVALID_MODEL');
  });

  it('checks a whole model, and in an update only what changes', () => {
    const Trip = defineNode(
      'Trip',
      { id: t.integer().key(), start: t.integer().default(5), end: t.integer() },
      {
        validate: [
          z.object({ id: z.number().positive(), end: z.number().max(9) }),
          ({ start, end }) =>
            start === undefined || end === undefined || start < end || { end: 'must be after the start' },
        ],
      },
    );
    expect(failedFields(() => Trip.create({ id: 0, end: 4 }))).toEqual(['id', 'end']);
    expect(failedFields(() => Trip.createMany([{ id: 1, end: 6 }, { id: 'a', end: 10 } as never]))).toEqual([
      '1:id',
      '1:end',
    ]);
    expect(sent(Trip.update({ id: 1 }, { end: 4 }))).toEqual([1n, 4n]);
    expect(failedFields(() => Trip.update({ id: 1 }, { end: 10 }))).toEqual(['end']);
  });
});

describe('hooks', () => {
  const Page = defineNode(
    'Page',
    {
      title: t.string(),
      slug: t
        .string()
        .readonly()
        .validate((slug) => slug !== ''),
    },
    {
      hooks: { beforeWrite: (values) => void (values.slug = values.title?.toLowerCase()) },
    },
  );

  it('change a copy of the values, may set a read-only field, and are validated', () => {
    const values = { title: 'Home', slug: 'ignored' };
    expect(sent(Page.create(values))).toEqual(['Home', 'home']);
    expect(values.slug).toBe('ignored');
    expect(failedFields(() => Page.create({ title: '' }))).toEqual(['slug']);
  });

  it('never see a value of the wrong type', () => {
    expect(failedFields(() => Page.create({ title: 5 as never }))).toEqual(['title']);
  });

  it('must return a query that returns nothing', () => {
    const withHook = (afterWrite: (query: never) => unknown) => () =>
      defineNode('A', {}, { hooks: { afterWrite: afterWrite as never } }).create({});
    expect(refusal(withHook(() => {})).message).toContain('afterWrite hook of A');
    expect(refusal(withHook((query: ReturnType<typeof Person.count>) => query.return({ a: 1 }))).code).toBe(
      'INVALID_MODEL',
    );
  });
});

describe('inBatches', () => {
  it('reads no further than the batch being written, and closes the source on an error', async () => {
    const events: unknown[] = [];
    function* source() {
      try {
        for (let n = 0; ; n++) yield events.push(n) && n;
      } finally {
        events.push('closed');
      }
    }
    const write = async (batch: number[]) => {
      events.push(batch);
      if (batch.includes(3)) throw new Error('full');
    };
    await expect(inBatches(source(), write, { size: 2 })).rejects.toThrow('full');
    expect(events).toEqual([0, 1, [0, 1], 2, 3, [2, 3], 'closed']);
  });

  it('numbers a refused row by its place in the source', async () => {
    const rows = [{ name: 'a' }, { name: 'b' }, { name: 'c' }, {} as never];
    await expect(
      inBatches(rows, async (batch) => Person.createMany(batch).toCypher(), { size: 2 }),
    ).rejects.toMatchObject({
      message: expect.stringContaining('wrote 2 rows'),
      issues: [{ row: 3, field: 'name' }],
    });
  });

  it('writes nothing for no rows, and refuses a query that nothing ran or a bad size', async () => {
    expect(await inBatches([], () => Promise.reject(new Error('called')))).toEqual({ rows: 0, batches: 0 });
    await expect(inBatches([{ name: 'a' }], async (batch) => Person.createMany(batch))).rejects.toThrow('nothing ran');
    await expect(inBatches([1], async () => {}, { size: 0 })).rejects.toThrow('size');
  });
});

describe("a schema's rule on the whole object, in an update", () => {
  type Span = { start: number; end: number };
  const inOrder = (span: Span) => span.start <= span.end;
  const zodFields = { id: z.number(), title: z.email(), start: z.number(), end: z.number() };
  const valibotFields = { id: v.number(), title: v.string(), start: v.number(), end: v.number() };
  const arkFields = { id: 'number', title: 'string', start: 'number', end: 'number' } as const;

  describe.each([
    ['Zod', z.object(zodFields).refine(inOrder)],
    [
      'Zod, with a path and a transform',
      z
        .object(zodFields)
        .refine(inOrder, { path: ['end'] })
        .transform((all) => all.title.length),
    ],
    [
      'Zod, with superRefine',
      z.strictObject(zodFields).superRefine((span, context) => void (inOrder(span) || context.addIssue('no'))),
    ],
    ['Zod, in an intersection', z.object({ title: z.string() }).and(z.object(zodFields).refine(inOrder))],
    ['Zod 3', z3.object({ id: z3.number(), title: z3.string(), start: z3.number(), end: z3.number() }).refine(inOrder)],
    [
      'Valibot',
      v.pipe(
        v.object(valibotFields),
        v.check((span) => inOrder(span)),
      ),
    ],
    [
      'Valibot, forwarded',
      v.pipe(
        v.pipe(
          v.object(valibotFields),
          v.forward(
            v.check((span) => inOrder(span)),
            ['end'],
          ),
        ),
      ),
    ],
    ['ArkType', type(arkFields).narrow(inOrder)],
    [
      'ArkType, with a message and a morph',
      type(arkFields)
        .narrow((span, context) => inOrder(span) || context.mustBe('in order'))
        .pipe((all) => all.title),
    ],
  ])('from %s', (_, validate) => {
    const fields = { id: t.integer().key(), title: t.string(), start: t.integer(), end: t.integer() };
    const Booking = defineNode('Booking', fields, { validate });
    const Stay = defineRelationship('STAY', {}, fields, { validate });

    it('refuses the fields that it compares', () => {
      const wrong = { start: 5, end: 1 };
      for (const update of [
        () => Booking.update({ id: 1 }, wrong),
        () => Booking.updateEach([{ id: 1, ...wrong }]),
        () => Stay.updateAll(wrong),
      ]) {
        expect(failedFields(update)).toHaveLength(1);
      }
    });

    it('lets them pass when they are right, or when one is left out', () => {
      expect(sent(Booking.update({ id: 1 }, { start: 1, end: 5 }))).toEqual([1n, 1n, 5n]);
      expect(sent(Booking.update({ id: 1 }, { start: 5 }))).toEqual([1n, 5n]);
    });
  });
});

describe('a schema that throws', () => {
  const href = (text: string) => new URL(text).href;

  it.each([
    ['Zod', z.string().transform(href)],
    ['Zod 3', z3.string().transform(href)],
    ['Valibot', v.pipe(v.string(), v.transform(href))],
    ['ArkType', type('string').pipe(href)],
  ])('from %s fails validation, with its error as the cause', (_, schema) => {
    const Link = defineNode('Link', { url: t.string().validate(schema), all: t.list(t.string().validate(schema)) });
    const error = refusal(() => Link.create({ url: 'secret', all: ['secret'] }));
    expect([error.code, error.issues!.map((issue) => issue.field)]).toEqual(['VALIDATION_FAILED', ['url', 'all']]);
    expect([error.message.includes('secret'), error.cause]).toEqual([false, expect.any(TypeError)]);
  });
});

describe('a fixed default', () => {
  it('is refused by its validator when it is used, and only then', () => {
    const Item = defineNode('Item', {
      id: t.integer().key(),
      stock: t
        .integer()
        .default(-1)
        .validate((n) => n >= 0),
    });
    expect(failedFields(() => Item.create({ id: 1 }))).toEqual(['stock']);
    expect(failedFields(() => Item.upsertMany([{ id: 1, stock: 1 }, { id: 2 }]))).toEqual(['1:stock']);
    expect(sent(Item.create({ id: 1, stock: 2 }))).toEqual([1n, 2n]);
  });

  it("is written as its schema's output", () => {
    const Item = defineNode('Item', {
      id: t.integer().key(),
      name: t.string().default(' a ').validate(z.string().trim()),
    });
    expect([sent(Item.create({ id: 1 })), sent(Item.upsert({ id: 1 }))]).toEqual([
      [1n, 'a'],
      [1n, 'a'],
    ]);
  });
});
