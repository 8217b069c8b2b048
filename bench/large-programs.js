// Programs that strain the compiler. The type tests compile them too.

const times = (count, line) => Array.from({ length: count }, (_, i) => line(i + 1)).join('\n');

const HEAD = `import { assign, count, defineNode, defineRelationship, match, node, t } from 'cypherloom';
import type { RowOf } from 'cypherloom';
const Person = defineNode('Person', { name: t.string().key(), born: t.integer().optional() });
const Knows = defineRelationship('KNOWS', { from: Person, to: Person });`;

const chain = (clauses, last) => `${HEAD}
const query = match(node('n0', Person))
${clauses}
  .return(({ n0, ${last} }) => ({ first: n0.name, last: ${last}.born }));
export const row: RowOf<typeof query> = { first: 'Ann', last: null };
// @ts-expect-error the row has not decayed to any
export const wrong: RowOf<typeof query> = { first: 1, last: null };`;

export const LARGE_PROGRAMS = {
  '100 MATCH clauses': chain(
    times(100, (i) => `.match(({ n${i - 1} }) => node(n${i - 1}).out(Knows, node('n${i}', Person)))`),
    'n100',
  ),
  '100 WITH clauses': chain(
    times(100, (i) => `.with('n0', ({ n${i - 1} }) => ({ n${i}: n${i - 1} }))`),
    'n100',
  ),
  '100 mixed clauses': chain(
    times(
      20,
      (i) => `.optionalMatch(({ n0 }) => node(n0).out(Knows, node('n${i}', Person)))
  .where(({ n${i} }) => n${i}.born.gt(${i}))
  .call('*', (sub) => sub.return(({ n${i} }) => ({ c${i}: count(n${i}) })))
  .set(({ n${i}, c${i} }) => assign(n${i}.born, c${i}))
  .with('*', ({ c${i} }) => ({ d${i}: c${i}.plus(1) }))`,
    ),
    'n20',
  ),
  '100 models': `${HEAD}
${times(100, (i) => `const M${i} = defineNode('M${i}', { id: t.string().key(), n${i}: t.integer(), at: t.datetime().optional(), tags: t.list(t.string()) });`)}
${times(100, (i) => `const R${i} = defineRelationship('R${i}', { from: M${i}, to: M${(i % 100) + 1} }, { weight: t.float() });`)}
${times(100, (i) => `export const q${i} = [M${i}.findMany({ where: { n${i}: 1 } }), match(node('a', M${i}).out(R${i}, node('b', M${(i % 100) + 1}))).return(({ a, b }) => ({ n: a.n${i}, id: b.id }))] as const;`)}
export const row: RowOf<(typeof q100)[1]> = { n: 1, id: 'a' };`,
};
