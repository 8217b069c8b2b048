// A tour on the embedded engine, with nothing to set up: `npm start`.
// For Neo4j, import { connect } from 'cypherloom/neo4j' and write connect(url) in place of embedded().
import { inspect } from 'node:util';
import {
  assign,
  collect,
  count,
  defineNode,
  defineRelationship,
  exists,
  match,
  node,
  not,
  prepare,
  t,
  unwind,
} from 'cypherloom';
import { embedded, type Executor, type Runnable } from 'cypherloom/embedded';

const show = (value: unknown) => inspect(value, { depth: null, breakLength: 100 }).replaceAll('\n', '\n  ');

const db = embedded({
  logParameters: true,
  onQuery: ({ text, parameters }) => console.log(`${text}\n\n  parameters: ${show(parameters)}`),
});

async function step<Row>(title: string, query: Runnable<Row>, on: Executor = db): Promise<Row[]> {
  console.log(`\n── ${title} ${'─'.repeat(76 - title.length)}\n`);
  const rows = await on.all(query);
  console.log(`  rows: ${show(rows)}`);
  return rows;
}

const dishes = [
  { name: 'Dal', minutes: 40, needs: ['lentils', 'onion', 'cumin'] },
  { name: 'Mujaddara', minutes: 55, needs: ['lentils', 'onion', 'rice'] },
  { name: 'Omelette', minutes: 10, needs: ['egg', 'onion'] },
  { name: 'Fried rice', minutes: 20, needs: ['rice', 'egg', 'soy sauce'] },
];

await step(
  'Load a graph with UNWIND, MERGE and FOREACH',
  unwind(dishes, 'row')
    .merge(({ row }) => node('d', 'Dish', { name: row.prop('name') }))
    .set(({ d, row }) => assign(d.prop('minutes'), row.prop('minutes')))
    .foreach(
      ({ row }) => row.prop('needs'),
      'need',
      (body) =>
        body
          .merge(({ need }) => node('i', 'Ingredient', { name: need }))
          .merge(({ d, i }) => node(d).out('NEEDS', node(i))),
    )
    .return(({ d }) => ({ dishes: count(d) })),
);

await step(
  'Match, filter, count and sort',
  match(node('d', 'Dish').out('NEEDS', node('i', 'Ingredient')))
    .where(({ d }) => d.prop('minutes').gt(15))
    .return(({ d, i }) => ({ ingredient: i.prop('name'), dishes: count(d) }))
    .orderBy(({ dishes, ingredient }) => [dishes.desc(), ingredient.asc()])
    .limit(3),
);

// With models, properties are reached by name and the rows have exact types.
const Dish = defineNode('Dish', { name: t.string().key(), minutes: t.integer() });
const Ingredient = defineNode('Ingredient', { name: t.string().key() });
const Needs = defineRelationship('NEEDS', { from: Dish, to: Ingredient });

const pantry = ['egg', 'onion', 'rice', 'lentils'];
await step(
  'Ask with models: what can be cooked from the pantry?',
  match(node('d', Dish))
    .where(({ d }) =>
      not(exists(match(node(d).out(Needs, node('i', Ingredient))).where(({ i }) => not(i.name.in(pantry))))),
    )
    .return(({ d }) => ({ dish: d.name, minutes: d.minutes }))
    .orderBy(({ minutes }) => minutes),
);

const dishesWith = prepare({ ingredient: t.string() }, ({ ingredient }) =>
  match(node('d', Dish).out(Needs, node('i', Ingredient, { name: ingredient })))
    .with(({ d }) => ({ name: d.name }))
    .orderBy(({ name }) => name)
    .return(({ name }) => ({ dishes: collect(name) })),
);
await step('Print a query once, and call it with values', dishesWith({ ingredient: 'egg' }));

await db.transaction(async (tx) => {
  await step('In one transaction: create a node', Dish.create({ name: 'Congee', minutes: 90 }), tx);
  await step('… and link it', Needs.create({ from: { name: 'Congee' }, to: { name: 'rice' } }), tx);
});

await db.close();
