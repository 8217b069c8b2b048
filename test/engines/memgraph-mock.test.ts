import { defineNode, query, t } from 'cypherloom';
import { migrateUp } from 'cypherloom/migrate';
import { connect } from 'cypherloom/neo4j';
import { createIndex } from 'cypherloom/schema';
import { describe, expect, it, onTestFinished } from 'vitest';
import { differenceOf } from '../../src/cli/models/schema-difference.js';
import { kindOf } from '../../src/migrate/reading/statement-kind.js';
import { definitionOf } from '../../src/model/definition/definition.js';
import { readCatalog } from '../../src/schema/catalog.js';
import { itemsOf } from '../../src/schema/from-models.js';
import { folderWith } from '../migrate/project.js';
import { startMemgraphMock } from './bolt-mock.js';

const failure = (kind: string, message: string) => ({
  code: `Memgraph.${kind}Error.MemgraphError.MemgraphError`,
  message,
});
const BUSY = failure(
  'Transient',
  'Cannot get read only access to the storage. Try stopping other queries that are running in parallel.',
);
const CLASH = failure('Client', 'Unable to commit due to unique constraint violation on :Tag(name)');
const Tag = defineNode('Tag', { name: t.string().key() });

async function open(reply: Parameters<typeof startMemgraphMock>[0]) {
  const { url, received } = await startMemgraphMock(reply);
  const db = connect(url, { fetchSize: 2, maxTransactionRetryTime: 3000 });
  onTestFinished(() => db.close());
  return { db, received };
}

describe("on a mock of Memgraph's protocol", () => {
  it('runs a statement inside the loop of a stream', async () => {
    const numbers = Array.from({ length: 9 }, (_, n) => ({ n }));
    const { db, received } = await open((text) => ({ rows: text === 'many' ? numbers : [] }));
    const seen = [];
    await db.transaction(async (tx) => {
      for await (const row of tx.stream({ text: 'many' })) {
        seen.push(row);
        await (seen.length % 2 ? tx.run({ text: 'inner' }) : tx.stream({ text: 'inner' }).next());
      }
    });
    expect([seen, received]).toEqual([numbers, ['many', ...numbers.map(() => 'inner'), 'COMMIT']]);
  });

  it.each([
    ['because of transaction timeout.', 'TIMEOUT'],
    ['by another user.', 'DATABASE_ERROR'],
  ])('does not retry a transaction that was asked to abort %s', async (why, code) => {
    const { db, received } = await open(() => failure('Transient', `Transaction was asked to abort ${why}`));
    await expect(db.run({ text: 'slow' })).rejects.toMatchObject({ code });
    expect(received).toEqual(['slow']);
  });

  it('sends a schema command again while writers are in its way', async () => {
    let busy = 2;
    const { db, received } = await open(() => (busy-- > 0 ? BUSY : undefined));
    await db.run(createIndex({ node: 'A', properties: 'a' }));
    expect(received).toEqual(Array(3).fill('CREATE INDEX ON :A(a)'));
  });

  it('lets a second runner wait for the lock, with no schema command', async () => {
    const constraints = ['SchemaMigration', 'SchemaMigrationState'].map((label) => ({
      'constraint type': 'unique',
      label,
      properties: ['id'],
    }));
    const held = { holder: { owner: 'other', host: 'elsewhere', pid: 1, expires: 2000 }, now: 1000 };
    const { db } = await open((text) =>
      text.startsWith('CREATE')
        ? BUSY
        : { rows: text === 'SHOW CONSTRAINT INFO' ? constraints : text.includes('AS holder') ? [held] : [] },
    );
    const folders = folderWith({ '1_a.cypher': 'CREATE (:A);' });
    await expect(migrateUp(db, { folders, lockTimeout: 0 })).rejects.toMatchObject({ code: 'MIGRATION_LOCKED' });
  });

  it('retries an upsert that lost at its commit, and not a create', async () => {
    let losses = 1;
    const { db, received } = await open((text) =>
      text !== 'COMMIT' ? { rows: [{ name: 'a' }] } : losses-- > 0 ? CLASH : undefined,
    );
    expect(await db.all(Tag.upsert({ name: 'a' }))).toEqual([{ name: 'a' }]);
    losses = 1;
    await expect(db.run(Tag.create({ name: 'a' }))).rejects.toMatchObject({ code: 'CONSTRAINT_VIOLATION' });
    losses = Infinity;
    await expect(db.run(Tag.upsert({ name: 'a' }))).rejects.toMatchObject({ code: 'CONSTRAINT_VIOLATION' });
    expect(received.filter((text) => text !== 'COMMIT').map((text) => text.split(' ')[0])).toEqual([
      'MERGE',
      'MERGE',
      'CREATE',
      ...Array(4).fill('MERGE'),
    ]);
  });

  it('knows the violation of a type constraint', async () => {
    const { db } = await open(() => failure('Client', 'IS TYPED STRING violation on Tag(name)'));
    await expect(db.run(Tag.create({ name: 'a' }))).rejects.toMatchObject({ code: 'CONSTRAINT_VIOLATION' });
  });

  it('refuses bytes and PROFILE before it sends them', async () => {
    const { db, received } = await open(() => undefined);
    const bytes = new Uint8Array(1);
    for (const each of [
      query().return({ bytes }),
      { text: 'RETURN $a', parameters: { a: [{ bytes }] } },
      query().return({ a: 1 }).profile(),
    ])
      await expect(db.run(each)).rejects.toMatchObject({ code: 'UNSUPPORTED_FEATURE' });
    expect(received).toEqual([]);
  });

  it.each(['STORAGE MODE IN_MEMORY_ANALYTICAL', 'ENABLE TTL', 'FREE MEMORY', "SET DATABASE SETTING 'a' TO 'b'"])(
    'runs %s outside a transaction',
    async (text) => {
      const { db, received } = await open((_, inTransaction) =>
        inTransaction ? failure('Client', 'Not in a transaction.') : undefined,
      );
      await db.run({ text });
      expect([received, kindOf(text)]).toEqual([[text], 'command']);
    },
  );

  it("finds no difference in Memgraph's own spelling of a model's schema", async () => {
    const Item = defineNode('Item', { b: t.boolean().key(), a: t.datetime().key(), v: t.vector(2).optional().index() });
    const typed = (properties: string, data_type: string) => ({
      'constraint type': 'data_type',
      label: 'Item',
      properties,
      data_type,
    });
    const exists = (properties: string) => ({ 'constraint type': 'exists', label: 'Item', properties, data_type: '' });
    const rows = {
      'SHOW CONSTRAINT INFO': [
        { 'constraint type': 'unique', label: 'Item', properties: ['a', 'b'], data_type: '' },
        exists('a'),
        exists('b'),
        typed('b', 'BOOL'),
        typed('a', 'ZONED DATE TIME'),
      ],
      'SHOW INDEX INFO': [
        { 'index type': 'label+property', label: 'Item', property: ['b', 'a'] },
        { 'index type': 'label+property_vector', label: ':Item', property: 'v' },
      ],
    };
    const { db } = await open((text) => ({ rows: rows[text] }));
    const wanted = itemsOf([definitionOf(Item)], { enterprise: true, dialect: 'memgraph' });
    expect(differenceOf(wanted, await readCatalog(db), { enterprise: true, indexesConstraints: false })).toEqual({
      changes: [],
      kept: [],
    });
  });
});
