import { defineGroup, defineNode, defineRelationship, match, node, t, toMany } from 'cypherloom';
import { expect, it } from 'vitest';
import { ActedIn, Movie, Person, Stamped } from './models.js';
import { refusal } from './refusal.js';

it('stores names by a rule, unless storedAs or a parent says otherwise', () => {
  const Base = defineNode('Base', { baseID: t.string() });
  const Named = defineGroup('Named', { fullName: t.string() });
  const Page = defineNode(
    'Page',
    { HTMLBody: t.string(), line2Text: t.string(), keptName: t.string().storedAs('KEPT') },
    { extends: [Base, Named], naming: 'snake_case' },
  );
  const Wiki = defineNode('Wiki', { editCount: t.integer() }, { extends: Page });
  expect(String(Wiki.findMany())).toBe(
    'MATCH (_n:Wiki:Page:Base:Named)\nRETURN _n.baseID AS baseID, _n.full_name AS fullName, _n.html_body AS HTMLBody, _n.line2_text AS line2Text, _n.KEPT AS keptName, _n.edit_count AS editCount',
  );
  expect(String(defineNode('A', { b: t.string() }, { naming: (name) => name.toUpperCase() }).findMany())).toContain(
    '_n.B AS b',
  );
});

it('takes a shared ancestor once, with its hook', () => {
  let calls = 0;
  const Root = defineNode('Root', {}, { extends: Stamped, hooks: { beforeWrite: () => void calls++ } });
  const parents = [
    defineNode('Left', {}, { extends: Root }),
    defineNode('Right', {}, { extends: [Root, Stamped] }),
  ] as const;
  expect(String(defineNode('Leaf', {}, { extends: parents }).create({}))).toContain(
    '(_n:Leaf:Left:Root:Stamped:Right {createdAt: datetime(), updatedAt: datetime()})',
  );
  expect(calls).toBe(1);
});

it('resolves an end that is defined later', () => {
  const Early = defineRelationship('EARLY', { from: () => Late, to: () => [Late, Person] });
  const Late = defineNode('Late', { id: t.integer().key() });
  expect(String(Early.count())).toBe(
    'MATCH (_from:Late)-[_r:EARLY]->(_to)\nWHERE _to:Late OR _to:Person\nRETURN count(*) AS count',
  );
});

it('gives scopes that the builder takes too', () => {
  const query = match(node('p', Person)).where(({ p }) => [
    Person.scopes.bornAfter(1960)(p),
    Person.scopes.unborn()(p),
  ]);
  expect(String(query)).toBe('MATCH (p:Person)\nWHERE p.born > $p1 AND p.born IS NULL');
});

const including = (associations: () => object) => () =>
  defineNode('A', { name: t.string() }, { associations }).findMany({ include: {} });

it.each([
  ['needs a label', () => defineNode([])],
  ['not empty', () => defineNode('')],
  ['with its brackets', () => defineNode('A', { a: t.string as never })],
  ['cannot be t.unknown()', () => defineNode('A', { a: t.unknown() as never })],
  ['no option `extend`', () => defineNode('A', {}, { extend: Person } as never)],
  ['cannot be optional', () => defineNode('A', { a: t.string().key().optional() })],
  ['The default of A.a must be a whole number', () => defineNode('A', { a: t.integer().default(0.5) })],
  ['cannot be stored', () => defineNode('A', { a: t.list(t.list(t.string())) })],
  ['cannot be stored', () => defineNode('A', { a: t.list(t.string().optional()) })],
  ['cannot be stored', () => defineNode('A', { a: t.list(t.bytes()) })],
  [
    'both use the stored name `a_b`',
    () => defineNode('A', { aB: t.string(), a_b: t.string() }, { naming: 'snake_case' }),
  ],
  ['both use the label A', () => defineNode('A', { a: t.boolean().asLabel() })],
  ['both use the label B', () => defineNode('A', { b: t.boolean().asLabel(), c: t.enum(['b']).asLabel() })],
  ['cannot take key', () => defineNode('A', { b: t.boolean().asLabel().key() })],
  ['Only t.boolean() and t.enum()', () => t.string().asLabel()],
  ['a relationship has none', () => defineRelationship('R', {}, { b: t.boolean().asLabel() })],
  ['declared twice', () => defineNode('A', { name: t.integer() }, { extends: Person })],
  ['already defined', () => defineNode('A', {}, { extends: [undefined as never] })],
  ['write () => Model', () => defineRelationship('R', { from: undefined, to: Person })],
  ['must be a function', () => defineNode('A', {}, { associations: {} })],
  ['toMany or toOne', including(() => ({ b: Movie }))],
  ['A.name is declared twice', including(() => ({ name: toMany('R', 'out', Movie) }))],
  ['does not join A to Movie', including(() => ({ b: toMany(ActedIn, 'out', Movie) }))],
  ['rising order', () => toMany('R', 'out', Movie, { hops: [3, 1] })],
])('refuses a model that cannot work: %s', (words, define) => {
  expect(refusal(define)).toMatchObject({ code: 'INVALID_MODEL', message: expect.stringContaining(words) });
});
