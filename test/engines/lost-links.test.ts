import { embedded } from 'cypherloom/embedded';
import { parse } from 'cypherloom/parse';
import { expect, it } from 'vitest';

it.each([
  'MATCH ()-[r]->() FOREACH (x IN [y IN [r] WHERE true] | DELETE x)',
  'MATCH p = ()-->() UNWIND [y IN relationships(p) WHERE true] AS x SET x.n = 1',
  'MATCH ()-[r]->() WITH coalesce(r, r) AS x DELETE x',
])('the embedded engine refuses a write that would go to a node in place of a relationship: %s', async (text) => {
  await using db = embedded();
  await db.run(parse('CREATE (:Z), (:A)-[:R]->(:B)'));
  await expect(db.run(parse(text))).rejects.toMatchObject({ code: 'UNSUPPORTED_FEATURE' });
  await db.run(parse('MATCH (b:B) FOREACH (x IN [y IN [b] WHERE true] | DETACH DELETE x)'));
  expect(await db.all(parse('MATCH (n) RETURN labels(n)[0] AS l ORDER BY l'))).toEqual([{ l: 'A' }, { l: 'Z' }]);
});
