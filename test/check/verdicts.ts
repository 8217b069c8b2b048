import type { ErrorCode } from 'cypherloom';

const lines = (text: string): string[] => text.trim().split(/\n\s*/);

/** Queries that look wrong, and that Neo4j 2026.08 accepts in Cypher 5 or in Cypher 25. */
export const accepted = lines(`
  WITH * RETURN 1
  MATCH (n) WITH n.a AS a LIMIT 1 WHERE n.b > 1 RETURN a
  MATCH (n) RETURN n.a AS a ORDER BY n.b
  MATCH (n) WITH *, 1 AS n RETURN n
  MATCH (n) WITH n {.a} RETURN n
  MATCH (n) WITH DISTINCT n.a AS a ORDER BY n.a.b RETURN a
  MATCH (n) RETURN n AS m, count(*) ORDER BY n.a
  MATCH (n) WITH n, count(*) AS c WHERE count(*) > 1 RETURN c
  MATCH (n) RETURN n.a AS a, count(*) ORDER BY sum(n.b)
  MATCH (n) RETURN DISTINCT n.a AS a ORDER BY count(n.b)
  MATCH (n) RETURN n.a, n.a + count(*)
  MATCH (n) RETURN n, n.a + count(*)
  MATCH (n) RETURN *, n.a + count(*)
  MATCH (n) RETURN [n IN collect(n) | n.a]
  MATCH (n) RETURN reduce(a = count(n), x IN [1] | a)
  MATCH (n) RETURN count(COUNT { MATCH (m) RETURN count(m) })
  MATCH (n) RETURN n.a + count(*) GROUP BY n.a
  MATCH (n) RETURN count(*) GROUP BY n.a ORDER BY n.a
  MATCH (n) RETURN n.a AS a GROUP BY a ORDER BY count(*)
  MATCH (n) CALL (n) { RETURN n.x + count(*) AS c } RETURN c
  MATCH (n) CALL (n) { WITH 1 AS x RETURN n AS m } RETURN m
  MATCH (n) CALL (*) { WITH 1 AS x RETURN n AS m } RETURN m
  MATCH (n) CALL (n) { MATCH (n)-->(m) RETURN * } RETURN m
  MATCH (n) CALL { WITH * RETURN n AS m } RETURN m
  MATCH (n) CALL { USE neo4j WITH n RETURN n AS m } RETURN m
  MATCH (n) CALL { WITH n RETURN n AS m UNION MATCH ()-[n]->() RETURN n AS m } RETURN m
  MATCH (n) CALL (n) { RETURN n AS m UNION RETURN n AS m } RETURN m
  MATCH (n) CALL (n) { SET n.a = 1 }
  MATCH (n) CALL { CALL db.labels() YIELD label } RETURN n
  MATCH (n) CALL (n) { SET n.a = 1 } IN TRANSACTIONS ON ERROR CONTINUE REPORT STATUS AS s RETURN s
  MATCH (n) WHERE EXISTS { MATCH (m) WITH m WHERE m = n } RETURN n
  MATCH (n) WHERE EXISTS { MATCH (m) UNION MATCH (k) } RETURN n
  MATCH p = (a) RETURN [p = (a)-->(b) | p]
  MATCH (a) RETURN [(a)-[r]->(b) | r], [(r)-->() | r]
  MATCH (a WHERE a.x = b.x), (b) RETURN a
  MATCH (a)-[r]->()-[r]->(a) RETURN r
  MATCH ((a)-->(b)-->(a))+ RETURN a
  MATCH ((a)-[r]->(b))+ MATCH ()-[r*]->() RETURN a
  MATCH (x) ((a)-[r]->(b) WHERE EXISTS { (a)-[r]->(x) })+ RETURN a
  WITH null AS a CREATE (a)-[:R]->()
  WITH [] AS r MATCH ()-[r*]->() RETURN r
  CREATE (a {x: b.x}), (b)
  CREATE (a:A&B)-[:$('R')]->()
  CREATE (a) MATCH (b) RETURN b
  MERGE ()-[:A]-()
  MATCH (x) FOREACH (x IN [1] | CREATE ())
  MATCH (x) FOREACH (y IN [1] | CREATE (x:L))
  WITH 1 AS x LOAD CSV FROM 'file:///a' AS x RETURN x
  RETURN 1 AS a, 2 AS b UNION RETURN 2 AS b, 1 AS a
  RETURN 1 UNION RETURN 1
  CREATE () UNION FINISH
  MATCH (n) RETURN n NEXT RETURN * UNION RETURN n
  MATCH (n) RETURN n NEXT WHEN n.a THEN WITH 1 AS x RETURN n AS a ELSE RETURN n AS a
  MATCH (n) CALL (n) { RETURN 1 AS x NEXT RETURN n AS m } RETURN m
  MATCH (n) FINISH NEXT RETURN 1
  MATCH (n) LET a = n.a FILTER a > 1 ORDER BY a LIMIT 0 RETURN n
  RETURN 1 LIMIT size([y IN [1] | y])
  CALL db.labels()
  CALL db.labels() YIELD *
  SHOW INDEXES YIELD name RETURN name
`);

/** Queries that both servers refuse in every version of Cypher, by the code that the check gives. */
export const refused: Partial<Record<ErrorCode, string[]>> = {
  UNDEFINED_VARIABLE: lines(`
    MATCH (n) WITH n.a AS a RETURN n
    MATCH (n) RETURN n.a AS a, a + 1
    MATCH (n) RETURN DISTINCT n.a ORDER BY n.b
    MATCH (n) RETURN count(n) ORDER BY n.a
    MATCH (n) WITH n.a AS a, count(*) AS c WHERE n.b > 1 RETURN c
    MATCH (a) WHERE (a)-->(b) RETURN a
    MATCH (a) RETURN [(a)-->(b) | b], b
    MATCH (a) WHERE EXISTS { (a)-->(b) } RETURN b
    RETURN [x IN x | 1]
    RETURN m {.a}
    MATCH (n) RETURN n {m}
    MATCH (n:$(label)) RETURN n
    MATCH (n) USING INDEX m:L(p) RETURN n
    MATCH (n) SEARCH m IN (VECTOR INDEX i FOR [1] LIMIT 1) RETURN n
    MATCH (n) CALL () { RETURN n AS m } RETURN m
    MATCH (n) CALL { RETURN n AS m } RETURN m
    MATCH (n) CALL (m) { RETURN 1 AS x } RETURN x
    MATCH (n) CALL { WITH n WITH 1 AS x RETURN n AS m } RETURN m
    MATCH (n) CALL (n) { MATCH (m) RETURN 1 AS x } RETURN m
    FOREACH (y IN [1] | CREATE (z)) RETURN z
    MERGE (n) ON CREATE SET m.a = 1
    MATCH (n) REMOVE m:L
    MATCH (n) DELETE m
    CALL db.labels() RETURN label
    MATCH (n), (m) RETURN n NEXT RETURN m
    CREATE (m) NEXT RETURN m`),
  VARIABLE_ALREADY_BOUND: lines(`
    WITH 1 AS x UNWIND [1] AS x RETURN x
    WITH 1 AS x LET x = 2 RETURN x
    MATCH (p) MATCH p = ()-->() RETURN p
    MATCH (a) MATCH ((a)-->(b))+ RETURN a
    CREATE (a), (a)
    MATCH (a) MERGE (a)
    MATCH (a) CREATE (a:L)-[:R]->()
    MATCH ()-[r]->() CREATE ()-[r:R]->()
    MATCH (n) CALL (n) { RETURN n } RETURN n
    MATCH (n) CALL { MATCH (n) RETURN * } RETURN n
    MATCH (n) CALL db.labels() YIELD label AS n RETURN n
    MATCH (n) SEARCH n IN (VECTOR INDEX i FOR [1] LIMIT 1) SCORE AS n RETURN n`),
  VARIABLE_KIND_CONFLICT: lines(`
    MATCH ()-[r]->() MATCH (r) RETURN r
    MATCH (n)-[n]->() RETURN n
    MATCH p = () WITH p AS n MATCH (n) RETURN n
    MATCH ()-[r*]->() MATCH ()-[r]->() RETURN r
    MATCH ((a)-->(b))+ MATCH (a) RETURN a
    WITH 1 AS n MATCH (n) RETURN n
    CALL () { MATCH ()-[r]->() RETURN r } MATCH (r) RETURN r`),
  CLAUSE_ORDER: lines(`
    RETURN 1 AS a MATCH (n) RETURN n
    FINISH RETURN 1
    MATCH (n) USE neo4j RETURN n
    FOREACH (x IN [1] | WITH x CREATE ())
    MATCH (n) WHERE EXISTS { MATCH (m) SET m.a = 1 } RETURN n`),
  INCOMPLETE_QUERY: lines(`
    MATCH (n)
    CREATE (n) WITH n
    UNWIND [1] AS x
    MATCH (n) SET n.a = 1 LIMIT 1
    USE neo4j
    CALL () { RETURN 1 AS x }
    CALL () { MATCH (n) } RETURN 1
    MATCH (n) UNION MATCH (n)
    MATCH (n) NEXT RETURN 1
    CREATE () RETURN *
    RETURN COLLECT { MATCH (n) RETURN n, 1 AS x }`),
  DUPLICATE_COLUMN: lines(`
    RETURN 1 AS a, 2 AS a
    MATCH (n) WITH n, n RETURN n`),
  MISSING_ALIAS: lines(`
    MATCH (n) WITH n.a RETURN 1
    CALL () { RETURN 1 } RETURN 2
    RETURN 1 NEXT RETURN 2`),
  UNION_COLUMNS: lines(`
    RETURN 1 AS a UNION RETURN 1 AS b
    RETURN 1 AS a UNION ALL RETURN 1 AS a, 2 AS b
    MATCH (a) RETURN * UNION MATCH (b) RETURN *
    CREATE () UNION RETURN 1 AS a
    WHEN true THEN RETURN 1 AS a ELSE RETURN 1 AS b`),
  MISPLACED_AGGREGATE: lines(`
    MATCH (n) WHERE count(n) > 1 RETURN n
    MATCH (n) UNWIND collect(n) AS m RETURN m
    MATCH (n) SET n.a = max(n.b)
    MATCH (n) RETURN max(count(n))
    MATCH (n) RETURN [x IN [1] | count(n)]
    MATCH (n) RETURN n ORDER BY count(*)
    MATCH (n) RETURN n.a + count(*)
    MATCH (n) RETURN n.a, n {.a, total: count(*)}`),
  INVALID_PATTERN: lines(`
    CREATE ()-->()
    CREATE ()-[:A|B]->()
    CREATE ()-[:A]-()
    MERGE ()-[:A*2]->()
    CREATE (()-[:A]->())+
    CREATE (:A|B)
    CREATE (:A&!B)
    CREATE (:$any('A'))
    CREATE (a WHERE a.x = 1)
    MERGE shortestPath((:A)-[:R]->(:B))
    MERGE (a $map)
    MATCH (a $map) RETURN a`),
  INVALID_PAGING: lines(`
    RETURN 1 LIMIT -1
    RETURN 1 SKIP 1.0
    RETURN 1 LIMIT null
    MATCH (n) LIMIT '1' RETURN n`),
};
