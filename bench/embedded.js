import { defineNode, t } from 'cypherloom';
import { embedded } from 'cypherloom/embedded';
import { schemaOf } from 'cypherloom/schema';
import { median, report } from './report.js';

const name = t.string();
const KEYS = {
  'one key': { id: t.integer().key(), group: t.integer(), name },
  'a composite key whose last field varies': { group: t.integer().key(), id: t.integer().key(), name },
  'a composite key whose last field has 10 values': { id: t.integer().key(), group: t.integer().key(), name },
};

async function time(Item, call, length) {
  const db = embedded();
  for (const command of schemaOf(Item)) await db.run(command);
  const rows = Array.from({ length }, (_, id) => ({ id, group: id % 10, name: `item ${id}` }));
  const start = performance.now();
  await db.run(Item[call](rows));
  const taken = performance.now() - start;
  await db.close();
  return taken;
}

for (const [key, fields] of Object.entries(KEYS)) {
  for (const call of ['createMany', 'upsertMany']) {
    const Item = defineNode('Item', fields);
    const rounds = [];
    for (let round = 0; round < 5; round++) rounds.push([await time(Item, call, 500), await time(Item, call, 5000)]);
    const [few, many] = [0, 1].map((size) => median(rounds.map((round) => round[size])));
    const figure = `${(many / few).toFixed(1)}× the time for 10× the rows (${few.toFixed(0)} and ${many.toFixed(0)} ms)`;
    report(`Embedded ${call}, with ${key}`, figure, many / few <= 15);
  }
}
