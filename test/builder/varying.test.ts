import {
  and,
  assign,
  call,
  caseWhen,
  coalesce,
  count,
  exists,
  fragment,
  ifGiven,
  literal,
  match,
  node,
} from 'cypherloom';
import { not, or, prepare, size, sortBy, sum, t, union, when } from 'cypherloom';
import { embedded } from 'cypherloom/embedded';
import { tenant } from 'cypherloom/plugins';
import { describe, expect, it } from 'vitest';
import { ActedIn, Movie, Person } from '../model/models.js';

const people = match(node('p', Person));
const text = (query) => query.toCypher({ singleLine: true }).text;
const code = (code) => expect.objectContaining({ code });
const named = (p, name) => ifGiven(name, (name) => p.name.eq(name));

describe('ifGiven', () => {
  it.each([
    [({ p }) => [named(p, undefined), named(p, undefined)], ''],
    [({ p }) => [named(p, undefined), p.born.gt(1)], ' WHERE p.born > $p1'],
    [({ p }) => [named(p, ''), ifGiven(0, (n) => p.born.eq(n))], ' WHERE p.name = $p1 AND p.born = $p2'],
    [({ p }) => named(p, null), ' WHERE p.name IS NULL'],
    [({ p }) => ifGiven(1, (n) => [p.born.gt(n), named(p, undefined)]), ' WHERE p.born > $p1'],
    [({ p }) => not(named(p, undefined)), ''],
    [({ p }) => or(named(p, undefined), p.born.gt(1)), ' WHERE p.born > $p1'],
    [({ p }) => or(and(named(p, undefined)), p.born.gt(1)), ' WHERE p.born > $p1'],
    [({ p }) => or(named(p, undefined), named(p, undefined)), ' WHERE false'],
  ])('leaves out only what is undefined: %s', (condition, where) => {
    expect(text(people.where(condition).return('p'))).toBe(`MATCH (p:Person)${where} RETURN p`);
  });

  it('leaves no trace in FILTER, in a pattern, in toString or beside a plugin', () => {
    const none = ({ p }) => named(p, undefined);
    const query = match(node('p', Person, ifGiven({ name: undefined })).where(none))
      .filter(none)
      .return('p');
    expect(text(query)).toBe('MATCH (p:Person) RETURN p');
    expect(String(people.where(none).detachDelete('p'))).toBe('MATCH (p:Person)\nDETACH DELETE p');
    const plugins = [tenant({ property: 'org', value: 'a' })];
    expect(people.where(none).return('p').toCypher({ plugins })).toEqual(people.return('p').toCypher({ plugins }));
  });

  const emptied = people.where(({ p }) => named(p, undefined));
  it.each([
    ['DELETE', () => emptied.detachDelete('p')],
    ['SET after WITH', () => emptied.with('p').set(({ p }) => assign(p.born, 1))],
    ['a subquery', () => emptied.call(['p'], (sub) => sub.delete('p'))],
    ['a procedure', () => emptied.callProcedure('apoc.nodes.delete', ({ p }) => [p, 1])],
    ['a fragment', () => people.append(fragment({ p: Person }).where(({ p }) => named(p, undefined))).delete('p')],
    ['NOT of an empty OR', () => people.where(({ p }) => not(or(named(p, undefined)))).delete('p')],
    ['EXISTS', () => people.where(exists(match(node('q', Person)).where(({ q }) => named(q, undefined)))).delete('p')],
    ['properties', () => match(node('p', Person, ifGiven({ name: undefined }))).delete('p')],
    ["a model's read", () => call(Person.findMany({ where: ifGiven({ name: undefined }) })).create(node('c', 'Copy'))],
    ['deleteMany', () => Person.deleteMany({ where: ifGiven({ name: undefined }) })],
    ['updateMany', () => Person.updateMany({ where: (p) => named(p, undefined) }, { born: 1 })],
    ['a relationship', () => ActedIn.deleteMany({ from: { name: 'a' }, where: ifGiven({ fee: undefined }) })],
    ['prepare', () => ({ toCypher: () => prepare({ n: t.integer() }, () => emptied.delete('p')) })],
  ])('refuses an emptied filter in a write: %s', (_, build) => {
    expect(() => build().toCypher()).toThrow(code('EMPTY_FILTER'));
    expect(() => build().toCypher({ plugins: [tenant({ property: 'org', value: 'a' })] })).toThrow(
      expect.objectContaining({ code: expect.stringMatching(/EMPTY_FILTER|REFUSED_BY_PLUGIN/) }),
    );
  });

  it('lets a write through while a condition is left', () => {
    expect(text(emptied.where(({ p }) => p.born.eq(1)).delete('p'))).toBe(
      'MATCH (p:Person) WHERE p.born = $p1 DELETE p',
    );
    expect(text(emptied.where(literal(true)).delete('p'))).toBe('MATCH (p:Person) WHERE true DELETE p');
  });

  it('refuses a callback that gives no condition', () => {
    expect(() => ifGiven(1, (n) => n === 1)).toThrow(code('INVALID_ARGUMENT'));
    expect(() => ifGiven(1, () => undefined)).toThrow(code('INVALID_ARGUMENT'));
    expect(() => ifGiven('name')).toThrow(code('INVALID_ARGUMENT'));
  });
});

describe('sortBy', () => {
  const sorted = (request) =>
    text(
      people
        .return(({ p }) => ({ name: p.name, born: p.born }))
        .orderBy(({ name, born }) => sortBy(request, { name, born })),
    ).split(' AS born')[1];

  it.each([
    ['name', ' ORDER BY name'],
    ['-born, +name,born', ' ORDER BY born DESC, name'],
    [{ field: 'born', direction: 'DESC' }, ' ORDER BY born DESC'],
    [['-name', { field: 'born' }], ' ORDER BY name DESC, born'],
    [undefined, ''],
    ['', ''],
    [{ field: undefined, direction: 'asc' }, ''],
  ])('reads %j', (request, order) => expect(sorted(request)).toBe(order));

  it.each([
    'secret',
    '__proto__',
    'constructor',
    '-toString',
    'name,',
    '--name',
    'name; DELETE p',
    1,
    { name: 'asc' },
    { field: ['name'] },
    [['name']],
  ])('refuses %j, and lists the choices', (request) =>
    expect(() => sorted(request)).toThrow('Unknown sort field. Choose from: name, born.'),
  );

  it('refuses any other direction', () => {
    expect(() => sorted({ field: 'name', direction: 'desc, p.secret' })).toThrow('Choose from: asc, desc.');
  });
});

describe('select', () => {
  it('fetches only what it names, at any depth', () => {
    const query = Movie.find(
      { title: 'a' },
      { select: [], include: { cast: { select: ['born'], include: { movies: { select: ['title'] } } } } },
    );
    expect(text(query).match(/\w+: _n\d*\.\w+|_n\.\w+ AS/g)).toEqual(['title: _n3.title', 'born: _n2.born']);
    expect(text(Person.findMany({ select: ['born'], limit: 1 }))).toBe(
      'MATCH (_n:Person) RETURN _n.born AS born ORDER BY _n.name LIMIT $p1',
    );
    expect(text(ActedIn.findMany({ select: ['fee'] }))).toMatch(/RETURN _r.fee_usd AS fee$/);
  });

  it.each([['nmae'], ['constructor'], 'name'].map((select) => [select]))('refuses %j', (select) => {
    expect(() => Person.findMany({ select })).toThrow('must be a list of its fields: name, born, nick');
  });

  it('pages by keys that it leaves out, and by those that sortBy chose', async () => {
    await using db = embedded();
    await db.run(Person.createMany([3, 1, 1, null, 2].map((born, at) => ({ name: `n${at}`, born, nick: `k${at}` }))));
    const seen = [];
    for (let after, page; page?.length !== 0; after = page.at(-1)) {
      page = await db.all(
        Person.findMany({ select: ['nick'], orderBy: (p) => sortBy('-born', { born: p.born }), limit: 2, after }),
      );
      seen.push(...page);
    }
    expect(seen).toStrictEqual(['k3', 'k0', 'k4', 'k1', 'k2'].map((nick) => ({ nick })));
    expect(() => Person.findMany({ select: ['nick'], limit: 2, after: { ...seen[0] } })).toThrow('Pass the row itself');
  });
});

describe('a key that repeats a projection', () => {
  const all = match(node('a'));
  const kind = ({ a }) => coalesce(a.prop('t'), 'none');

  it('shares its parameters where the variables are gone', () => {
    expect(text(all.return((v) => ({ k: kind(v), n: count() })).orderBy(kind))).toBe(
      'MATCH (a) RETURN coalesce(a.t, $p1) AS k, count(*) AS n ORDER BY coalesce(a.t, $p1)',
    );
    expect(
      text(
        all
          .withDistinct((v) => ({ k: kind(v) }))
          .orderBy((v) => size(kind(v)).desc())
          .where((v) => kind(v).neq('x'))
          .return('k'),
      ),
    ).toBe(
      'MATCH (a) WITH DISTINCT coalesce(a.t, $p1) AS k ORDER BY size(coalesce(a.t, $p1)) DESC WHERE coalesce(a.t, $p1) <> $p2 RETURN k',
    );
    const total = ({ a }) => sum(a.prop('n').times(2));
    expect(text(all.return('a', (v) => ({ n: total(v) })).orderBy(total))).toMatch(/ORDER BY sum\(a.n \* \$p1\)$/);
  });

  it('keeps its own where it ran before, or has another value', () => {
    expect(text(all.return((v) => ({ k: kind(v) })).orderBy(kind))).toMatch(/\$p2\)$/);
    expect(text(all.returnDistinct('a', (v) => ({ k: kind(v) })).orderBy(kind))).toMatch(/\$p2\)$/);
    expect(String(all.returnDistinct((v) => ({ k: kind(v) })).orderBy(({ a }) => coalesce(a.prop('t'), 'x')))).toMatch(
      /\$p2\)$/,
    );
  });
});

describe('a long list that is folded one item at a time', () => {
  const numbers = Array.from({ length: 70 }, (_, at) => at + 1);
  const row = (n) => people.return({ n: literal(n) });
  const folds = {
    'CASE branches': [
      caseWhen(true, literal(0)),
      (all, n) => all.when(true, literal(n)),
      (all) => people.return({ all }),
    ],
    'union branches': [row(0), (all, n) => union(all, row(n)), (all) => all],
    'WHEN branches': [when(true, row(0)), (all, n) => all.when(true, row(n)), (all) => all],
    'sort keys': [people.return('p').orderBy(literal(0)), (all, n) => all.orderBy(literal(n)).limit(1), (all) => all],
    'path steps': [
      node('n0', Person),
      (all, n) => all.out(ActedIn, node(`n${n}`, Person)),
      (all) => match(all).finish(),
    ],
  };

  it.each(Object.entries(folds))(
    'keeps its order, and what grew from one base apart: %s',
    (_, [first, add, finish]) => {
      const shown = (all) =>
        text(finish(all))
          .replace(/\$p\d+|CYPHER 25/g, '')
          .match(/\d+/g)
          .map(Number);
      const base = numbers.reduce(add, first);
      const [one, other] = [add(base, 100), add(base, 200)];
      expect([shown(other), shown(base), shown(one)]).toEqual([
        [0, ...numbers, 200],
        [0, ...numbers],
        [0, ...numbers, 100],
      ]);
    },
  );

  it('keeps the model of each step', () => {
    const [first, add] = folds['path steps'];
    expect(text(match(numbers.reduce(add, first)).return(({ n3 }) => ({ n: n3.nick })))).toMatch(
      /n3.`nick name` AS n$/,
    );
  });
});
