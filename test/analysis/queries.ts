// Analytical queries over the forum's schema, with no cast. `queries.check.ts` holds their row types.
import {
  avg,
  collect,
  count,
  countOf,
  distinct,
  exists,
  head,
  labelOr,
  last,
  length,
  listComprehension,
  match,
  max,
  min,
  narrow,
  node,
  nodes,
  not,
  rel,
  relationships,
  shortestPath,
  size,
  sum,
} from 'cypherloom';
import * as F from './forum.js';

export const QUERIES = {
  messagesByYear: match(node('m', F.Message)).return(({ m }) => ({ year: m.sent.prop('year'), messages: count() })),
  filesOfMessages: match(node('m', F.Message)).return(({ m }) => ({
    number: m.number,
    file: narrow(m, F.Photo).imageFile,
  })),
  languagesOfPosts: match(node('m', F.Message).out(F.HasCreator, node('p', F.Person)))
    .match(({ m }) => node(m, F.Post))
    .return(({ m, p }) => ({ language: m.language, sent: m.sent, author: p.firstName })),
  friendsOfFriends: match(node('p', F.Person).out(rel(F.Knows).hops(1, 2), node('f', F.Person))).return(({ p, f }) => ({
    id: p.id,
    friends: count(distinct(f)),
  })),
  chainsOfFriends: match(shortestPath(node('a', F.Person).out(rel(F.Knows).hops(1, 3), node('b', F.Person))).as('path'))
    .where(({ a, b }) => a.neq(b))
    .return(({ path }) => ({
      names: listComprehension(nodes(path), 'n', (n) => n.firstName),
      years: listComprehension(relationships(path), 'r', (r) => r.since),
      steps: length(path),
    })),
  threadRoots: match(node(F.Comment).out(rel(F.ReplyOf).hops(1, 2), node(F.Post)).as('path')).return(({ path }) => ({
    root: last(nodes(path)).prop('number'),
  })),
  employers: match(node('o', labelOr(F.Company, F.University))).return(({ o }) => ({ title: o.title })),
  ties: match(node('p', F.Person).out(rel('r', [F.Knows, F.Likes]), node())).return(({ p, r }) => ({
    id: p.id,
    since: min(r.since),
  })),
  populations: match(node('c', F.City).out(F.PartOf, node('k', F.Country))).return(({ c, k }) => ({
    code: k.code,
    people: sum(c.population),
    largest: max(c.population),
  })),
  residents: match(node('c', F.City))
    .optionalMatch(({ c }) => node(c).in(F.LocatedIn, node('p', F.Person)))
    .return(({ c, p }) => ({ city: c.name, born: p.birthday.prop('month'), role: p.role })),
  photosByCountry: match(node('ph', F.Photo).out(F.LocatedIn, node('k', F.Country))).return(({ ph, k }) => ({
    country: k.name,
    files: collect(ph.imageFile),
  })),
  revenues: match(node(F.Person).out(F.MemberOf, node('c', F.Company))).return(({ c }) => ({ mean: avg(c.revenue) })),
  popularTags: match(node('t', F.Tag))
    .return(({ t }) => ({ word: t.word, uses: countOf(node(t).in(F.HasTag, node(F.Message))) }))
    .orderBy(({ uses }) => uses.desc()),
  quietForums: match(node('f', F.Forum)).return(({ f }) => ({
    topic: f.topic,
    isQuiet: not(exists(node(f).out(F.ContainerOf, node(F.Photo)))),
  })),
  firstReplies: match(node('c', F.Comment).out(F.ReplyOf, node('m', F.Message)))
    .with('m', ({ c }) => ({ replies: collect(c) }))
    .return(({ m, replies }) => ({ number: m.number, text: head(replies).prop('text'), replies: size(replies) })),
};

/** The kinds of value that each column may hold. The compiler holds these to the rows' types, and Neo4j's rows to these. */
export const COLUMNS = {
  messagesByYear: { year: 'number', messages: 'number' },
  filesOfMessages: { number: 'number', file: 'string?' },
  languagesOfPosts: { language: 'string?', sent: 'Date', author: 'string' },
  friendsOfFriends: { id: 'number', friends: 'number' },
  chainsOfFriends: { names: 'string[]', years: 'number[]', steps: 'number' },
  threadRoots: { root: 'number?' },
  employers: { title: 'string' },
  ties: { id: 'number', since: 'number?' },
  populations: { code: 'string', people: 'number', largest: 'number?' },
  residents: { city: 'string', born: 'number?', role: 'string?' },
  photosByCountry: { country: 'string', files: 'string[]' },
  revenues: { mean: 'number?' },
  popularTags: { word: 'string', uses: 'number' },
  quietForums: { topic: 'string', isQuiet: 'boolean' },
  firstReplies: { number: 'number', text: 'string?', replies: 'number' },
} as const;
