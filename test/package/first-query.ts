/** The README's first query, as source code for another process or a bundle. */
export const FIRST_QUERY = `match(node('p', 'Person').out('ACTED_IN', node('m', 'Movie')))
  .where(({ p, m }) => p.prop('born').gt(1960).and(m.prop('title').startsWith('The')))
  .return(({ p, m }) => ({ name: p.prop('name'), movies: count(m) }))
  .orderBy(({ movies }) => movies.desc())
  .limit(10)`;

export const FIRST_TEXT = `MATCH (p:Person)-[:ACTED_IN]->(m:Movie)
WHERE p.born > $p1 AND m.title STARTS WITH $p2
RETURN p.name AS name, count(m) AS movies
ORDER BY movies DESC
LIMIT $p3`;
