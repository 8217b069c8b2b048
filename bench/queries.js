// Three queries, each in every library's own idiom. `i` changes each round, and each function gives [text, parameters].
import * as c from 'cypherloom';
import { cqb, Cypher, neogma } from './peers/index.js';

const { assign, collect, count, exists, match, node, prepare, rel, t, unwind } = c;
const { Query, greaterThan, startsWith, relation } = cqb;
const { Op, QueryBuilder } = neogma;

const ours = ({ text, parameters }) => [text, parameters];
const official = ({ cypher, params }) => [cypher, params];
const fluent = ({ query, params }) => [query, params];
const statement = (builder) => [builder.getStatement(), builder.getBindParam().get()];

export const firstQuery = (year, prefix, size) =>
  match(node('p', 'Person').out('ACTED_IN', node('m', 'Movie')))
    .where(({ p, m }) => p.prop('born').gt(year).and(m.prop('title').startsWith(prefix)))
    .return(({ p, m }) => ({ name: p.prop('name'), movies: count(m) }))
    .orderBy(({ movies }) => movies.desc())
    .limit(size);

export const first = {
  cypherloom: (i, options) => ours(firstQuery(1960 + i, 'The', 10).toCypher(options)),
  '@neo4j/cypher-builder': (i) => {
    const [p, m, movies] = [new Cypher.Node(), new Cypher.Node(), new Cypher.NamedVariable('movies')];
    const pattern = new Cypher.Pattern(p, { labels: ['Person'] })
      .related({ type: 'ACTED_IN' })
      .to(m, { labels: ['Movie'] });
    return official(
      new Cypher.Match(pattern)
        .where(
          Cypher.and(
            Cypher.gt(p.property('born'), new Cypher.Param(1960 + i)),
            Cypher.startsWith(m.property('title'), new Cypher.Param('The')),
          ),
        )
        .return([p.property('name'), 'name'], [Cypher.count(m), movies])
        .orderBy([movies, 'DESC'])
        .limit(new Cypher.Param(10))
        .build(),
    );
  },
  'cypher-query-builder': (i) =>
    fluent(
      new Query()
        .match([cqb.node('p', 'Person'), relation('out', '', 'ACTED_IN'), cqb.node('m', 'Movie')])
        .where({ 'p.born': greaterThan(1960 + i), 'm.title': startsWith('The') })
        .return({ 'p.name': 'name', 'count(m)': 'movies' })
        .orderBy('movies', 'DESC')
        .limit(10)
        .buildQueryObject(),
    ),
  neogma: (i) =>
    statement(
      new QueryBuilder()
        .match({
          related: [
            { identifier: 'p', label: 'Person' },
            { direction: 'out', name: 'ACTED_IN' },
            { identifier: 'm', label: 'Movie' },
          ],
        })
        .where({ p: { born: { [Op.gt]: 1960 + i } }, m: { title: { [Op.contains]: 'The' } } })
        .return(['p.name AS name', 'count(m) AS movies'])
        .orderBy([['movies', 'DESC']])
        .limit(10),
    ),
};

const byYear = prepare({ year: t.integer(), prefix: t.string(), size: t.integer() }, ({ year, prefix, size }) =>
  firstQuery(year, prefix, size),
);

export const prepared = { ...first, cypherloom: (i) => ours(byYear({ year: 1960 + i, prefix: 'The', size: 10 })) };

const rows = (i) => [{ id: i, name: 'Ann', tags: ['a', 'b'] }];

export const write = {
  cypherloom: (i, options) =>
    ours(
      unwind(rows(i), 'row')
        .merge(({ row }) => node('u', 'User', { id: row.prop('id') }))
        .onCreateSet(({ u }) => assign(u.prop('created'), i))
        .set(({ u, row }) => assign(u.prop('name'), row.prop('name')))
        .foreach(
          ({ row }) => row.prop('tags'),
          'tag',
          (body) =>
            body.merge(({ tag }) => node('t', 'Tag', { name: tag })).merge(({ u, t }) => node(u).out('LIKES', node(t))),
        )
        .toCypher(options),
    ),
  '@neo4j/cypher-builder': (i) => {
    const [row, tag, u, t] = [new Cypher.Variable(), new Cypher.Variable(), new Cypher.Node(), new Cypher.Node()];
    const user = new Cypher.Merge(new Cypher.Pattern(u, { labels: ['User'], properties: { id: row.property('id') } }))
      .onCreateSet([u.property('created'), new Cypher.Param(i)])
      .set([u.property('name'), row.property('name')]);
    const body = Cypher.utils.concat(
      new Cypher.Merge(new Cypher.Pattern(t, { labels: ['Tag'], properties: { name: tag } })),
      new Cypher.Merge(new Cypher.Pattern(u).related({ type: 'LIKES' }).to(t)),
    );
    const tags = new Cypher.Foreach(tag).in(row.property('tags')).do(body);
    return official(Cypher.utils.concat(new Cypher.Unwind([new Cypher.Param(rows(i)), row]), user, tags).build());
  },
  // The next two have no call for FOREACH or for an expression in a pattern, so those parts are raw text.
  'cypher-query-builder': (i) =>
    fluent(
      new Query()
        .unwind(rows(i), 'row')
        .raw('MERGE (u:User {id: row.id})')
        .onCreate.setValues({ 'u.created': i })
        .setVariables({ 'u.name': 'row.name' })
        .raw('FOREACH (tag IN row.tags | MERGE (t:Tag {name: tag})')
        .merge([cqb.node('u'), relation('out', '', 'LIKES'), cqb.node('t')])
        .raw(')')
        .buildQueryObject(),
    ),
  neogma: (i) =>
    statement(
      new QueryBuilder(new neogma.BindParam({ rows: rows(i) }))
        .unwind({ value: '$rows', as: 'row' })
        .merge({ identifier: 'u', label: 'User', properties: { id: new neogma.Literal('row.id') } })
        .onCreateSet({ identifier: 'u', properties: { created: i } })
        .set({ identifier: 'u', properties: { name: new neogma.Literal('row.name') } })
        .raw('FOREACH (tag IN row.tags |')
        .merge({ identifier: 't', label: 'Tag', properties: { name: new neogma.Literal('tag') } })
        .merge({ related: [{ identifier: 'u' }, { direction: 'out', name: 'LIKES' }, { identifier: 't' }] })
        .raw(')'),
    ),
};

// MATCH, WHERE with EXISTS, CALL { MATCH, WHERE, RETURN }, OPTIONAL MATCH, WITH, WHERE, SET, RETURN, ORDER BY, SKIP, LIMIT.
export const long = {
  cypherloom: (i, options) =>
    ours(
      match(node('u', 'User', { id: i }).out('KNOWS', node('f', 'User')))
        .where(({ f }) =>
          f
            .prop('age')
            .gt(18)
            .and(exists(node(f).out('LIKES', node(null, 'Tag')))),
        )
        .call(['f'], (sub) =>
          sub
            .match(({ f }) => node(f).out(rel('r', 'RATED'), node('m', 'Movie')))
            .where(({ r }) => r.prop('stars').gt(3))
            .return(({ m }) => ({ titles: collect(m.prop('title')) })),
        )
        .optionalMatch(({ f }) => node(f).out('WROTE', node('p', 'Post')))
        .with('f', 'titles', ({ p }) => ({ posts: count(p) }))
        .where(({ posts }) => posts.gt(1))
        .set(({ f }) => assign(f.prop('seen'), i))
        .return(({ f }) => ({ name: f.prop('name') }), 'titles', 'posts')
        .orderBy(({ posts }) => posts.desc())
        .skip(20)
        .limit(10)
        .toCypher(options),
    ),
  '@neo4j/cypher-builder': (i) => {
    const [u, f, m, p, r] = [
      new Cypher.Node(),
      new Cypher.Node(),
      new Cypher.Node(),
      new Cypher.Node(),
      new Cypher.Relationship(),
    ];
    const [titles, posts] = [new Cypher.NamedVariable('titles'), new Cypher.NamedVariable('posts')];
    const likes = new Cypher.Exists(new Cypher.Pattern(f).related({ type: 'LIKES' }).to({ labels: ['Tag'] }));
    const rated = new Cypher.Match(new Cypher.Pattern(f).related(r, { type: 'RATED' }).to(m, { labels: ['Movie'] }))
      .where(Cypher.gt(r.property('stars'), new Cypher.Param(3)))
      .return([Cypher.collect(m.property('title')), titles]);
    const friends = new Cypher.Pattern(u, { labels: ['User'], properties: { id: new Cypher.Param(i) } })
      .related({ type: 'KNOWS' })
      .to(f, { labels: ['User'] });
    return official(
      Cypher.utils
        .concat(
          new Cypher.Match(friends).where(Cypher.and(Cypher.gt(f.property('age'), new Cypher.Param(18)), likes)),
          new Cypher.Call(rated, [f]),
          new Cypher.OptionalMatch(new Cypher.Pattern(f).related({ type: 'WROTE' }).to(p, { labels: ['Post'] }))
            .with(f, titles, [Cypher.count(p), posts])
            .where(Cypher.gt(posts, new Cypher.Param(1)))
            .set([f.property('seen'), new Cypher.Param(i)])
            .return([f.property('name'), 'name'], titles, posts)
            .orderBy([posts, 'DESC'])
            .skip(new Cypher.Param(20))
            .limit(new Cypher.Param(10)),
        )
        .build(),
    );
  },
  'cypher-query-builder': (i) =>
    fluent(
      new Query()
        .match([cqb.node('u', 'User', { id: i }), relation('out', '', 'KNOWS'), cqb.node('f', 'User')])
        .where({ 'f.age': greaterThan(18) })
        .raw('AND EXISTS { (f)-[:LIKES]->(:Tag) } CALL (f) {')
        .match([cqb.node('f'), relation('out', 'r', 'RATED'), cqb.node('m', 'Movie')])
        .where({ 'r.stars': greaterThan(3) })
        .return({ 'collect(m.title)': 'titles' })
        .raw('}')
        .optionalMatch([cqb.node('f'), relation('out', '', 'WROTE'), cqb.node('p', 'Post')])
        .with(['f', 'titles', { 'count(p)': 'posts' }])
        .where({ posts: greaterThan(1) })
        .setValues({ 'f.seen': i })
        .return([{ 'f.name': 'name' }, 'titles', 'posts'])
        .orderBy('posts', 'DESC')
        .skip(20)
        .limit(10)
        .buildQueryObject(),
    ),
  neogma: (i) =>
    statement(
      new QueryBuilder()
        .match({
          related: [
            { identifier: 'u', label: 'User', where: { id: i } },
            { direction: 'out', name: 'KNOWS' },
            { identifier: 'f', label: 'User' },
          ],
        })
        .where({ f: { age: { [Op.gt]: 18 } } })
        .raw('AND EXISTS { (f)-[:LIKES]->(:Tag) } CALL (f) {')
        .match({
          related: [
            { identifier: 'f' },
            { direction: 'out', identifier: 'r', name: 'RATED' },
            { identifier: 'm', label: 'Movie' },
          ],
        })
        .where({ r: { stars: { [Op.gt]: 3 } } })
        .return('collect(m.title) AS titles')
        .raw('}')
        .match({
          optional: true,
          related: [{ identifier: 'f' }, { direction: 'out', name: 'WROTE' }, { identifier: 'p', label: 'Post' }],
        })
        .with(['f', 'titles', 'count(p) AS posts'])
        .where('posts > 1')
        .set({ identifier: 'f', properties: { seen: i } })
        .return(['f.name AS name', 'titles', 'posts'])
        .orderBy([['posts', 'DESC']])
        .skip(20)
        .limit(10),
    ),
};
