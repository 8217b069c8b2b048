import { assign, create, exists, mapProjection, match, node, rel, t, defineNode } from 'cypherloom';
import { parse } from 'cypherloom/parse';
import { strict, tenant } from 'cypherloom/plugins';
import { fulltextSearch, vectorSearch } from 'cypherloom/schema';
import { describe, expect, it } from 'vitest';
import recipes from '../cookbook/recipes.json' with { type: 'json' };
import { ActedIn, Movie, Person } from '../model/models.js';

const people = match(node('p', Person));
const hits = vectorSearch('plots', [1, 0], { node: Movie, as: 'm', limit: 5 });
const isNew = ({ m }) => m.releaseYear.gt(2000);

describe('strict', () => {
  it.each([
    ['labelAsVariable', match(node('Session')).detachDelete('Session'), "node('s', 'Session')"],
    ['labelAsVariable', create(node('Tag', { name: 'a' })), "node('t', 'Tag')"],
    ['labelAsVariable', match(node('Person', 'p')).finish(), "node('p', 'Person')"],
    [
      'labelAsVariable',
      people.where(({ p }) => exists(node(p).out('A', node('Movie')))).finish(),
      "node('m', 'Movie')",
    ],
    ['typeAsVariable', match(node('a').out(rel('DIRECTED'), node('b'))).finish(), "rel('r', 'DIRECTED')"],
    ['syntaxInName', match(node('p:Person')).finish(), "node('p', 'Person')"],
    ['syntaxInName', match(node('p', ':Person')).finish(), "mean 'Person'"],
    ['syntaxInName', match(node('p', 'Person:Actor')).finish(), "['Person', 'Actor']"],
    ['syntaxInName', match(node('p', 'A|B')).finish(), "labelOr('A', 'B')"],
    ['syntaxInName', match(node().out('ACTED_IN|DIRECTED')).finish(), "['ACTED_IN', 'DIRECTED']"],
    ['syntaxInName', match(node().out('KNOWS*1..3')).finish(), "'KNOWS', with .hops()"],
    ['syntaxInName', people.where(({ p }) => p.hasLabel(':Admin')).finish(), "mean 'Admin'"],
    ['emptyLabels', match(node('u', [])).finish(), 'matches every node'],
    [
      'optionalWhere',
      people
        .optionalMatch(({ p }) => node(p).out('A', node('m')))
        .where(({ m }) => m.prop('a').eq(1))
        .where(({ p }) => p.born.eq(1))
        .finish(),
      'condition on `p`',
    ],
    [
      'droppedVariable',
      people
        .with(({ p }) => ({ name: p.name }))
        .match(node('p').out('A'))
        .finish(),
      "Add 'p'",
    ],
    ['droppedVariable', people.call([], (sub) => sub.match(node('p')).detachDelete('p')), 'did not import'],
    ['unknownProperty', people.return(({ p }) => ({ name: p.prop('nmae') })), 'mean `name`'],
    ['unknownProperty', people.set(({ p }) => assign(p.prop('borne'), 1)), 'mean `born`'],
    ['unknownProperty', people.return(({ p }) => ({ p: mapProjection(p, 'nmae') })), 'mean `name`'],
    ['unknownProperty', Person.findMany({ where: (p) => p.prop('zzz').eq(1) }), 'It has: name, born, nick'],
    ['filteredSearch', hits.where(isNew).return('m'), 'larger limit'],
    ['filteredSearch', hits.with('m').where(isNew).return('m').limit(5), 'larger limit'],
    [
      'filteredSearch',
      fulltextSearch('titles', 'a', { node: Movie, as: 'm', limit: 5 }).filter(isNew).return('m'),
      'larger limit',
    ],
  ])('%s: %s', (rule, query, meant) => {
    const refusal = (part) =>
      expect.objectContaining({ code: 'SUSPICIOUS_QUERY', message: expect.stringContaining(part) });
    const plugins = [tenant({ property: 'org', value: 'a' }), strict()];
    expect(() => query.toCypher({ plugins })).toThrow(refusal(meant));
    expect(() => query.toCypher({ plugins })).toThrow(refusal(`allow: ['${rule}']`));
    expect(query.toCypher({ plugins: [strict({ allow: [rule] })] })).toEqual(query.toCypher());
  });

  const Thing = defineNode('ex:Thing', { id: t.string().key() });
  it.each([
    parse('MATCH (Person:Person), (Person)-->(m) RETURN m'),
    parse('MATCH (n) RETURN n UNION MATCH (n) RETURN n'),
    parse('MATCH (n:A) WITH count(n) AS c MATCH (n:B) RETURN c, n'),
    parse('MATCH (n:`ex:Thing`) OPTIONAL MATCH (n)-->(m) WHERE m.a = n.a AND $flag RETURN m'),
    people.return(({ p }) => ({ nick: p.prop('nick name') })),
    hits.where(({ score }) => score.gt(0.5)).return('m'),
    hits.where(isNew).return('m').limit(2),
    fulltextSearch('titles', 'a', { node: Movie, as: 'm' }).where(isNew).return('m'),
    match(node('n', Thing)).return('n'),
    Thing.find({ id: 'a' }),
    ActedIn.updateMany({ from: { name: 'a' }, where: (_, from) => from.born.gt(1) }, { fee: 1 }),
    ...recipes.map(({ query }) => parse(query)),
  ])('passes %s', (query) => {
    expect(query.toCypher({ plugins: [strict()] })).toEqual(query.toCypher());
  });

  it('refuses the name of a rule that it does not have', () => {
    expect(() => strict({ allow: ['labels'] })).toThrow('a list of: syntaxInName, labelAsVariable');
  });
});
