// Checked by the compiler, and never run.
import neo4j from 'neo4j-driver';
import neo4j5 from 'neo4j-driver-5';
import { expectTypeOf } from 'vitest';
import { defineNode, match, node, prepare, query, t } from 'cypherloom';
import { connect, type Executor } from 'cypherloom/neo4j';

declare const db: Executor;
const Person = defineNode('Person', { name: t.string().key() });
const names = match(node('p', Person)).return(({ p }) => ({ name: p.name }));
type Row = { name: string };

expectTypeOf(await db.all(names)).toEqualTypeOf<Row[]>();
expectTypeOf(await db.first(names)).toEqualTypeOf<Row | undefined>();
expectTypeOf(await db.one(prepare({}, () => names)())).toEqualTypeOf<Row>();
expectTypeOf(await db.transaction((tx) => tx.one(Person.find({ name: 'Ann' })))).toEqualTypeOf<Row>();
for await (const row of db.stream(names)) expectTypeOf(row).toEqualTypeOf<Row>();
expectTypeOf(await db.one({ text: 'RETURN 1' })).toEqualTypeOf<Record<string, unknown>>();
expectTypeOf(await db.one<Row>({ text: 'RETURN 1' })).toEqualTypeOf<Row>();

// @ts-expect-error Text needs its wrapper.
await db.all('RETURN 1');
// @ts-expect-error The callback's transaction is ended by the executor.
await db.transaction((tx) => tx.commit());

for (const driver of [neo4j.driver(''), neo4j5.driver('')]) {
  connect(driver);
  connect(driver.session());
  connect(driver.session().beginTransaction());
  connect({ read: driver, write: '' }, { fetchSize: 10 });
}
await neo4j5
  .driver('')
  .session()
  .executeRead((tx) => connect(tx).all(names));
connect(process.env.GRAPHDB_URL, { auth: neo4j5.auth.bearer(''), maxConnectionPoolSize: 1 });

const Span = defineNode('Span', { length: t.duration(), tags: t.list(t.string()), note: t.string().optional() });
const compared = match(node('s', Span)).return(({ s }) => ({
  longer: s.length.gt(s.length),
  sameLength: s.length.eq(s.length),
  sameTags: s.tags.eq(['a']),
  withNull: s.tags.eq(['a', s.note]),
  among: s.tags.in([['a', s.note]]),
}));
expectTypeOf(await db.one(compared)).toEqualTypeOf<{
  longer: boolean | null;
  sameLength: boolean;
  sameTags: boolean;
  withNull: boolean | null;
  among: boolean | null;
}>();
const containers = {
  map: new Map([['a', 1]]),
  ints: new Int32Array(1),
  big: new BigInt64Array(1),
  bytes: new Int8Array(1),
};
expectTypeOf(await db.one(query().return(containers))).toEqualTypeOf<{
  map: { [key: string]: number };
  ints: number[];
  big: (number | bigint)[];
  bytes: Uint8Array;
}>();
