import type { Executor } from 'cypherloom';
import { parse } from 'cypherloom/parse';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { emptyDatabase } from '../model/database.js';
import { useFalkorDB } from '../server/falkordb-suite.js';
import { describeOnServers } from '../server/servers.js';

const falkordb = await useFalkorDB();

const KEYS = ['a', 'b', 'c', 'd'];
const key = fc.constantFrom(...KEYS);
const owner = fc.constantFrom('n', 'n', 'm');
const text = (strings: TemplateStringsArray, ...parts: fc.Arbitrary<unknown>[]) =>
  fc.tuple(...parts).map((values) => String.raw(strings, ...values));
const listOf = (part: fc.Arbitrary<string>, maxLength: number, glue = ', ') =>
  fc.array(part, { minLength: 1, maxLength }).map((all) => all.join(glue));
const mapOf = (value: fc.Arbitrary<string>, minLength = 0) =>
  fc
    .tuple(fc.shuffledSubarray(KEYS, { minLength }), fc.array(value, { minLength: 4, maxLength: 4 }))
    .map(([keys, values]) => `{${keys.map((each, at) => `${each}: ${values[at]}`).join(', ')}}`);

const stored = mapOf(fc.constantFrom('1', '2', "'three'"), 3);
const fixed = fc.constantFrom('null', 'null', '7', "'eight'", 'row.a', 'row.b');
const item = (value: fc.Arbitrary<string>) =>
  fc.oneof(
    { weight: 4, arbitrary: text`${owner}.${key} = ${value}` },
    { weight: 2, arbitrary: text`${owner} += ${fc.oneof(mapOf(fixed), fc.constant('row'))}` },
    text`${owner} = ${mapOf(fixed)}`,
    text`${owner}:Seen`,
  );
const updates = (value: fc.Arbitrary<string>) =>
  listOf(fc.oneof(text`SET ${listOf(item(value), 4)}`, text`REMOVE ${listOf(text`${owner}.${key}`, 3)}`), 3, ' ');
const reading = updates(fc.oneof(fixed, text`${owner}.${key}`));
const statement = fc.oneof(
  reading,
  text`FOREACH (_ IN [1] | ${reading})`,
  text`FOREACH (_ IN [1] | MERGE (:Other) ${updates(fixed)})`,
  text`MERGE (:Other) ON CREATE SET ${listOf(item(fixed), 4)}`,
  text`MERGE (:N) ON MATCH SET ${listOf(item(fixed), 4)}`,
);

// Two names for one node write different keys: for the same key, either may win, as docs/falkordb.md says.
const halves = text`${fc.constantFrom('', 'MERGE (:N) ON MATCH')} SET n.a = ${fixed}, n.b = ${fixed}, m.c = ${fixed}, m.d = ${fixed}`;

describeOnServers('SET and REMOVE on FalkorDB', (server) => {
  const { db } = emptyDatabase(server);

  it.skipIf(!falkordb).each([
    ['with nulls, repeated keys and values that were just set', 'M', statement, 120],
    ['under two names for one node', 'N', halves, 30],
  ])("leave Neo4j's properties, %s", async (_, second, statements, runs) => {
    await using other = falkordb!.open();
    const row = mapOf(fc.constantFrom('null', 'null', '9'));
    await fc.assert(
      fc.asyncProperty(stored, stored, row, statements, async (n, m, row, rest) => {
        const play = async (on: Executor) => {
          await on.run(parse('MATCH (n) DELETE n'));
          await on.run(parse(`CREATE (:N ${n}), (:M ${m})`));
          await on.run(parse(`MATCH (n:N), (m:${second}) WITH n, m, ${row} AS row ${rest}`));
          return on.all(parse('MATCH (n:N), (m:M) RETURN properties(n) AS n, properties(m) AS m, n:Seen, m:Seen'));
        };
        expect(await play(other)).toEqual(await play(db));
      }),
      { seed: 17 + server.turn.at, numRuns: Math.ceil(runs / server.turn.of) },
    );
  });
});
