// Queries for each query rule of Neo4j's grammar, under a heading that names the rules. Those that start with
// CYPHER 25 need 2026.08; the rest run on both servers. corpus.ts has the graph and the parameters.

// # Prefixes
CYPHER 5 RETURN 1 AS one;
cypher runtime=slotted planner=cost MATCH (s:Stop) RETURN s.name ORDER BY s.name;
EXPLAIN MATCH (s:Stop) DETACH DELETE s;
PROFILE CYPHER 5 runtime=slotted MATCH (s:Stop) RETURN count(*);
CYPHER 25 replan=force EXPLAIN RETURN 1 AS one;

// # nextStatement
CYPHER 25 MATCH (s:Stop) RETURN s NEXT RETURN s.name AS name ORDER BY name;
CYPHER 25 RETURN 1 AS a UNION RETURN 2 AS a NEXT RETURN sum(a) AS total;
CYPHER 25 UNWIND [1, 2] AS a RETURN a NEXT RETURN a + 1 AS b UNION ALL RETURN a * 10 AS b NEXT RETURN collect(b) AS c;
CYPHER 25 CREATE (:Note) FINISH NEXT MATCH (n:Note) RETURN count(n) AS notes;
CYPHER 25 MATCH (s:Stop) CALL (s) { MATCH (s)-->(t) RETURN t NEXT RETURN count(t) AS n } RETURN s.name, n;
CYPHER 25 MATCH (s:Stop) RETURN s NEXT WHEN s.zone = 1 THEN RETURN s.name AS x ELSE RETURN 'far' AS x NEXT RETURN collect(x) AS xs;

// # union
RETURN 1 AS a UNION RETURN 1 AS a UNION RETURN 2 AS a;
RETURN 1 AS a UNION ALL RETURN 1 AS a;
RETURN 1 AS a UNION DISTINCT RETURN 1 AS a;
UNWIND [3, 1] AS a RETURN a ORDER BY a LIMIT 1 UNION UNWIND [4, 2] AS a RETURN a ORDER BY a DESC LIMIT 1;
MATCH (s:Stop) RETURN s.name UNION MATCH (s:Depot) RETURN s.name;
CREATE (:A) UNION CREATE (:B);

// # when, whenBranch, elseBranch
CYPHER 25 WHEN false THEN RETURN 1 AS a WHEN $flag THEN RETURN 2 AS a ELSE RETURN 3 AS a;
CYPHER 25 WHEN 1 < 2 THEN CREATE (:Note);
CYPHER 25 WHEN true THEN { RETURN 1 AS a UNION RETURN 2 AS a } ELSE { WHEN false THEN RETURN 3 AS a ELSE RETURN 4 AS a };
CYPHER 25 MATCH (s:Stop) CALL (s) { WHEN s.zone = 1 THEN SET s.near = true RETURN 'near' AS kind ELSE RETURN 'far' AS kind } RETURN s.name, kind;
CYPHER 25 MATCH (s:Stop) WHERE EXISTS { WHEN s.zone = 1 THEN MATCH (s)-->(t) RETURN t AS x ELSE RETURN 1 AS x } RETURN s.name;

// # singleQuery
CYPHER 25 { RETURN 1 AS a };
CYPHER 25 { RETURN 1 AS a UNION RETURN 1 AS a } UNION ALL RETURN 1 AS a;
CYPHER 25 { WHEN true THEN RETURN 1 AS a } UNION { RETURN 2 AS b NEXT RETURN b AS a };
CYPHER 25 USE neo4j { RETURN 1 AS a UNION RETURN 2 AS a };

// # useClause, graphReference
USE neo4j MATCH (s:Stop) RETURN count(s);
USE GRAPH `neo4j` RETURN 1 AS a;
USE (neo4j) RETURN 1 AS a;
USE neo4j RETURN 1 AS a UNION USE neo4j RETURN 2 AS a;
CALL () { USE neo4j RETURN 1 AS a } RETURN a;

// # finishClause
MATCH (s:Stop) FINISH;
FINISH;

// # returnClause, returnBody, returnItems, orderBy, skip, limit
MATCH (s:Stop) RETURN *;
MATCH (s:Stop) RETURN DISTINCT *, s.zone AS zone;
MATCH (s:Stop) RETURN DISTINCT s.zone ORDER BY s.zone DESCENDING;
MATCH (s:Stop) RETURN s.name AS name ORDER BY s.zone DESC, name ASCENDING SKIP 1 LIMIT 2;
MATCH (s:Stop) RETURN s.name ORDER BY s.name ASC OFFSET $one LIMIT $one + 1;
MATCH (s:Stop) RETURN s.zone + 1, COUNT( * ) ORDER BY s.zone + 1, count(*);
MATCH (s:Stop) RETURN s.name /* kept */ + '!', (s), `s`.zone, 1 AS `2`, 2 AS `1`, 3 AS __proto__;
MATCH (s:Stop) RETURN s {.name} LIMIT toInteger('9');
MATCH (s:Stop) RETURN s.zone AS s ORDER BY s;
CYPHER 25 MATCH (s:Stop) RETURN ALL s.zone;
CYPHER 25 MATCH (s:Stop) WITH ALL * RETURN count(ALL s) AS n;

// # groupBy
CYPHER 25 MATCH (s:Stop) RETURN s.zone AS zone, count(*) AS n GROUP BY s.zone ORDER BY zone;
CYPHER 25 MATCH (s:Stop) WITH count(*) AS n GROUP BY s.zone WHERE n > 0 RETURN n;
CYPHER 25 MATCH (s:Stop) RETURN count(*) AS n GROUP BY ();
CYPHER 25 MATCH (s:Stop) RETURN s.zone AS zone, count(*) AS n GROUP BY ALL;

// # withClause
MATCH (s:Stop) WITH s ORDER BY s.name LIMIT 2 WHERE s.zone = 1 RETURN s.name;
MATCH (s:Stop) WITH s.name AS name WHERE s.zone = 1 RETURN name;
MATCH (s:Stop) WITH DISTINCT s.zone AS zone WITH *, zone * 2 AS twice RETURN twice;
MATCH (s:Stop) WITH s {.name, .zone} RETURN s.name;
WITH 1 AS a, 'b' AS b WITH a AS b, b AS a RETURN a + '!', b + 1;
WITH 1 AS a WITH *, 'x' AS a RETURN toUpper(a);

// # orderBySkipLimitClause
MATCH (s:Stop) ORDER BY s.name SKIP 1 LIMIT 1 RETURN s.name;
MATCH (s:Stop) ORDER BY s.name LIMIT 3 SKIP 1 RETURN s.name;
MATCH (s:Stop) WITH s WHERE s.zone > 0 ORDER BY s.name DESC LIMIT 1 RETURN s.name;
UNWIND [3, 1, 2] AS a WITH a ORDER BY a DESC LIMIT 2 ORDER BY a RETURN a;
UNWIND [3, 1, 2] AS a WITH a ORDER BY a ORDER BY -a LIMIT 2 LIMIT 3 RETURN a;

// # filterClause, letClause, unwindClause, forListClause
CYPHER 25 MATCH (s:Stop) FILTER s.zone = 1 FILTER WHERE s.name <> 'Oak' RETURN s.name;
CYPHER 25 LET a = 1, b = 'x' LET c = a + 1 RETURN a, b, c;
CYPHER 25 FOR a IN [1, 2] FOR b IN range(1, a) RETURN a, b;
UNWIND $rows AS row UNWIND row.tags AS tag RETURN row.id, tag;
UNWIND null AS a UNWIND 5 AS b RETURN a, b;

// # matchClause, matchMode
MATCH (a:Stop), (b:Depot) WHERE a.zone = 1 OPTIONAL MATCH (a)-[r]->(b) WHERE r.minutes > 1 RETURN a.name, r;
OPTIONAL MATCH (n:Nothing) RETURN n, n.name, labels(n);
MATCH (a:Stop)-->(b), (b)-->(c {zone: a.zone}) RETURN c.name;
MATCH ()-[r:LINE]->() WITH r MATCH (a)-[r]->(b) RETURN a.name, b.name;
CYPHER 25 MATCH REPEATABLE ELEMENTS (a:Stop)--{1,2}(b) RETURN count(*) AS n;
CYPHER 25 MATCH REPEATABLE ELEMENT BINDINGS (a)--(b)--(c) RETURN count(*) AS n;
CYPHER 25 OPTIONAL MATCH DIFFERENT RELATIONSHIPS (a)--(b)--(c) RETURN count(*) AS n;
CYPHER 25 MATCH DIFFERENT RELATIONSHIP (a)--(b) RETURN count(*) AS n;

// # hint
MATCH (s:Stop) USING INDEX s:Stop(name) WHERE s.name = 'Oak' RETURN s;
MATCH (s:Stop) USING RANGE INDEX SEEK s:Stop(name, zone) WHERE s.name = 'Oak' AND s.zone = 1 RETURN s;
MATCH (s:Stop) USING TEXT INDEX s:Stop(name) WHERE s.name CONTAINS 'a' RETURN s;
MATCH (s:Stop) USING POINT INDEX s:Stop(place) WHERE s.place = point({x: 1, y: 1}) RETURN s;
MATCH (a:Stop)-[r:LINE]->(b)-->(c:Stop) USING SCAN r:LINE USING JOIN ON b RETURN count(*);

// # searchClause
CYPHER 25 MATCH (s:Stop) SEARCH s IN (VECTOR INDEX stops FOR [1.0, 0.0] LIMIT 2) SCORE AS score RETURN s.name, score;
CYPHER 25 MATCH (s:Stop) WHERE s.zone > 0 SEARCH s IN (VECTOR INDEX stops FOR $vector LIMIT $one) RETURN s.name;
CYPHER 25 MATCH (s:Stop) SEARCH s IN (VECTOR INDEX stops FOR $vector LIMIT 3) SCORE AS score WHERE score > 0.1 RETURN s.name;
CYPHER 25 EXPLAIN MATCH (d:Depot) SEARCH d IN (VECTOR INDEX depots FOR $vector WHERE d.zone = 1 LIMIT 3) RETURN d;

// # createClause, insertClause
CREATE (a:A:B {x: 1, y: null})-[r:R {z: [1, 2]}]->(b:A:C), (a)<-[:S]-(b) RETURN a, r, b;
CREATE p = (:A $map)-[:R $map]->() RETURN p;
CREATE (a {x: 1}), (b {x: a.x}) RETURN b;
INSERT (a IS A&B {x: 1})-[r IS R]->(:C) RETURN a, r;
CREATE (a:$($label):$(['X', 'Y']))-[r:$($label)]->() RETURN a, r;
CYPHER 25 CREATE (:A) MATCH (a:A) RETURN count(a) AS n;

// # mergeClause, mergeAction
MERGE (s:Stop {name: $name}) ON CREATE SET s.new = true ON MATCH SET s.seen = 1, s:Seen ON CREATE SET s += $map RETURN s;
MATCH (a:Stop {name: 'Oak'}), (b:Depot) MERGE p = (a)-[:SERVES]-(b) RETURN length(p);

// # setClause, removeClause, deleteClause
MATCH (s:Stop) SET s.a = 1, s += {b: 2}, s:A:B, s[$name] = 3, (s).c = s.zone + 1 RETURN s;
MATCH (s:Stop) SET s = $map SET s IS A SET s:$($label) RETURN s;
MATCH (s:Stop), (d:Depot) SET s = d, (CASE WHEN s.zone = 1 THEN s END).x = null RETURN s;
MATCH (s:Stop) REMOVE s.zone, s:Stop:Hub, s[$name] REMOVE s IS A REMOVE s:$($label) RETURN s;
MATCH (s:Stop)-[r]->() DELETE r DETACH DELETE s;
CREATE (a), (b) WITH [a, b] AS both NODETACH DELETE both[0], last(both);
MATCH p = (:Stop)-->() DETACH DELETE p;

// # foreachClause
MATCH p = (:Stop)-->() FOREACH (n IN nodes(p) | SET n.seen = true REMOVE n:Hub);
FOREACH (a IN [1, 2] | CREATE (n:A {a: a}) FOREACH (b IN range(1, a) | MERGE (n)-[:R]->(:B {b: b})));
MATCH (s:Stop) FOREACH (_ IN CASE WHEN s:Hub THEN [1] ELSE [] END | DETACH DELETE s);

// # callClause
CALL db.labels;
CALL db.labels();
CALL db.labels() YIELD *;
CALL db.labels() YIELD label;
CALL db.labels() YIELD label AS name WHERE name STARTS WITH 'S' RETURN name;
MATCH (s:Stop) OPTIONAL CALL db.index.fulltext.queryNodes('words', s.name, {limit: 1}) YIELD node, score RETURN node.name, score > 0;
CALL db.awaitIndexes(10) RETURN 1 AS done;
CALL `db`.`labels`() YIELD `label` RETURN count(label);

// # loadCSVClause
EXPLAIN LOAD CSV FROM 'file:///stops.csv' AS line RETURN line[0], toInteger(line[1]) + 1;
EXPLAIN LOAD CSV WITH HEADERS FROM $name AS row FIELDTERMINATOR '\t' MERGE (:Stop {name: row.name, zone: row['the zone']});
EXPLAIN UNWIND ['a'] AS name LOAD CSV FROM 'file:///' + name AS row FIELDTERMINATOR ';' RETURN linenumber(), file();

// # subqueryClause, subqueryScope
MATCH (s:Stop) CALL (s) { MATCH (s)-->(t) RETURN count(t) AS n } RETURN s.name, n;
MATCH (s:Stop) OPTIONAL CALL (*) { MATCH (s)-->(t:Hub) RETURN t } RETURN s.name, t.name;
CALL () { RETURN 1 AS a UNION ALL RETURN 2 AS a } RETURN a ORDER BY a DESC;
MATCH (s:Stop) CALL { WITH s MATCH (s)-->(t) RETURN t UNION WITH s MATCH (s)<--(t) RETURN t } RETURN s.name, t.name;
MATCH (s:Stop) CALL { MATCH (s:Depot) RETURN s AS d } RETURN s.name, d.name;
MATCH (s:Stop) CALL { WITH * SET s.seen = true } RETURN s.seen;
MATCH (s:Stop) CALL (s) { WITH 1 AS one CALL (s, one) { RETURN s.zone + one AS next } RETURN * } RETURN next;

// # subqueryInTransactionsParameters
EXPLAIN UNWIND $rows AS row CALL (row) { CREATE (:A {id: row.id}) } IN TRANSACTIONS;
EXPLAIN UNWIND $rows AS row CALL (row) { CREATE (:A) } IN 3 CONCURRENT TRANSACTIONS OF 1 ROW ON ERROR FAIL;
EXPLAIN UNWIND $rows AS row CALL (row) { CREATE (a:A) RETURN a } IN CONCURRENT TRANSACTIONS REPORT STATUS AS s ON ERROR CONTINUE OF $one ROWS RETURN a, s.committed;
EXPLAIN UNWIND $rows AS row CALL { WITH row CREATE (:A) } IN TRANSACTIONS ON ERROR BREAK;
CYPHER 25 EXPLAIN UNWIND $rows AS row CALL (row) { CREATE (:A) } IN TRANSACTIONS ON ERROR RETRY;
CYPHER 25 EXPLAIN UNWIND $rows AS row CALL (row) { CREATE (:A) } IN TRANSACTIONS ON ERROR RETRY FOR 2.5 SECONDS THEN CONTINUE;
CYPHER 25 EXPLAIN UNWIND $rows AS row CALL (row) { CREATE (:A) } IN TRANSACTIONS ON ERROR RETRY 1 SEC THEN FAIL;
CYPHER 25 EXPLAIN UNWIND $rows AS row CALL (row) { MERGE (:A {id: row.id}) } IN CONCURRENT TRANSACTIONS DISJOINT BY (row.id, row.tags);
CYPHER 25 EXPLAIN UNWIND $rows AS row CALL (row) { CREATE (:A) } IN 2 CONCURRENT TRANSACTIONS DISJOINT BY AUTO;
CYPHER 25 EXPLAIN UNWIND $rows AS row CALL (row) { CREATE (:A) } IN 2 CONCURRENT TRANSACTIONS DISJOINT BY NONE;

// # composableCommandClauses, yieldClause
SHOW INDEXES YIELD name, type AS kind ORDER BY name DESC SKIP 1 LIMIT 3 WHERE kind <> 'LOOKUP' RETURN name, kind;
EXPLAIN SHOW RANGE INDEX WHERE entityType = 'NODE';
EXPLAIN SHOW ALL INDEXES YIELD * ORDER BY name RETURN name;
SHOW CONSTRAINTS;
SHOW NODE PROPERTY EXISTENCE CONSTRAINTS YIELD *;
SHOW REL UNIQUE CONSTRAINT;
SHOW RELATIONSHIP KEY CONSTRAINTS;
SHOW PROPERTY TYPE CONSTRAINTS;
SHOW BUILT IN FUNCTIONS EXECUTABLE BY CURRENT USER YIELD name WHERE name STARTS WITH 'to' RETURN count(*);
SHOW USER DEFINED FUNCTIONS;
EXPLAIN SHOW PROCEDURES EXECUTABLE BY tester YIELD name;
SHOW SETTINGS 'server.bolt.enabled', 'db.lock.acquisition.timeout' YIELD name, value;
SHOW SETTING $name;
EXPLAIN SHOW TRANSACTIONS YIELD transactionId AS id, status WHERE status = 'Running' RETURN id;
TERMINATE TRANSACTIONS 'neo4j-transaction-99999999', 'neo4j-transaction-99999998' YIELD message RETURN message;
CYPHER 25 EXPLAIN SHOW TRANSACTIONS YIELD transactionId AS id WHERE id = '' TERMINATE TRANSACTION id YIELD message RETURN id, message;
USE neo4j SHOW TEXT INDEXES YIELD name;
CYPHER 25 SHOW INDEXES YIELD name WITH collect(name) AS names RETURN size(names) AS n;
CYPHER 25 UNWIND ['server.bolt.enabled'] AS key SHOW SETTINGS key YIELD value RETURN key, value;

// # nodePattern, relationshipPattern, pathLength, properties
MATCH (), (:Hub), ({zone: 2}), (a {}) RETURN count(*);
MATCH (a:Stop WHERE a.zone = 1)-[r:LINE WHERE r.minutes > a.zone]->(b WHERE b.zone >= a.zone) RETURN b.name;
MATCH (WHERE true)-[WHERE true]->(b) RETURN count(b);
MATCH (a)<--(b)--(c)<-->(d)-[]->(e) RETURN count(*);
MATCH (a) < - [ : LINE ] - ( b ) RETURN count(*);
MATCH (a)—[:LINE]—⟩(b) RETURN count(*);
MATCH (a)-[*]->(b)-[r*0..1]->(c) RETURN count(*), max(size(r));
MATCH (a)-[:LINE|BUS*2]->(b), (c)-[*..2 {minutes: 3}]-(d), (e)-[*2..]->(f), (g)-[*..]->(h) RETURN count(*);
MATCH (a)-[:LINE|:BUS]->(b) RETURN count(*);
MATCH ()-[r*2]->() WITH r MATCH (a)-[r*]->(b) RETURN a.name, b.name;

// # quantifier, parenthesizedPath
MATCH (a:Stop)-[:LINE]->{1,2}(b)-->{0,1}(c)--{1}(d) RETURN count(*);
MATCH (a:Stop)-[r:LINE WHERE r.minutes > 1]->+(b) RETURN count(*), max(size(r));
MATCH (a:Hub)-->*(b) WITH b MATCH (b)-->{,2}(c) WITH c MATCH (c)--{1,}(d) RETURN count(*);
MATCH (a:Stop {name: 'Oak'}) ((x)-[r]->(y) WHERE r.minutes > x.zone AND y.zone >= a.zone){1,3} (b) RETURN [n IN y | n.name], b.name;
MATCH p = ((x:Stop)-->(y)){2} RETURN length(p), size(x);
MATCH (a)-->(b) ((x)-->(y))+ ((u)<--(v))* (c)-->(d) RETURN count(*);
MATCH p = ((a)-->(b) WHERE a.zone = b.zone) RETURN length(p);
MATCH ((a)-->(b)) RETURN count(*);

// # pathPatternPrefix, pathMode, shortestPathPattern
MATCH p = SHORTEST 2 (:Stop {name: 'Oak'})--+(:Hub) RETURN length(p);
MATCH p = ANY SHORTEST PATH (:Stop {name: 'Oak'})--+(:Hub) RETURN length(p);
MATCH p = ALL SHORTEST PATHS (:Stop {name: 'Oak'})--+(:Hub) RETURN length(p);
MATCH p = SHORTEST 2 PATH GROUPS (:Stop {name: 'Oak'})--+(:Hub) RETURN length(p);
MATCH p = SHORTEST GROUP (:Stop {name: 'Oak'})--+(:Hub) RETURN length(p);
MATCH ANY (:Stop {name: 'Oak'})-->+(b) RETURN b.name;
MATCH ANY 2 PATHS (:Stop {name: 'Oak'})-->+(b) RETURN b.name;
MATCH ALL PATHS (:Stop {name: 'Oak'})-->+(b) RETURN b.name;
MATCH SHORTEST 1 (p = (a:Stop)--+(b:Hub) WHERE length(p) > 1) RETURN a.name, length(p);
MATCH p = shortestPath((:Stop {name: 'Oak'})-[*]-(:Hub)), q = allShortestPaths((:Stop {name: 'Elm'})-[*..4]-(:Depot)) RETURN length(p), length(q);
MATCH (a:Stop {name: 'Oak'}), (b:Hub) RETURN length(shortestPath((a)-[*]-(b))), size(allShortestPaths((a)-[*]-(b)));
CYPHER 25 MATCH p = SHORTEST $one (:Stop {name: 'Oak'})--+(:Hub) RETURN length(p) AS n;
CYPHER 25 MATCH p = ACYCLIC (:Stop)--+(:Hub) RETURN count(p) AS n;
CYPHER 25 MATCH p = ANY SHORTEST TRAIL PATH (:Stop {name: 'Oak'})--+(:Hub) RETURN length(p) AS n;
CYPHER 25 MATCH REPEATABLE ELEMENTS WALK (:Stop)--{1,2}(:Hub) RETURN count(*) AS n;

// # labelExpression
MATCH (a:Stop:Hub) RETURN a.name;
MATCH (a:(Stop&!Hub)|Depot), (b:%), (c:!%|!!Hub), (d IS Stop&(Hub|Depot)) RETURN count(*);
MATCH ()-[r:!LINE]->(), ()-[s IS LINE|BUS]->(), ()-[:%&!BUS]->() RETURN count(*);
MATCH (a:$($label)), (b:$any(['Hub', 'Depot'])), (c:$all(['Stop', 'Hub']))-[:$('LINE')]-() RETURN count(*);
MATCH (n)-[r]->() WHERE n:Stop|Depot AND r:LINE AND NOT n:Hub RETURN n:!Hub, n IS Stop;
CYPHER 25 MATCH (n) WHERE n IS LABELED Stop AND n IS NOT LABELED Hub|Depot AND n:$($label) RETURN n IS NOT Stop AS other;

// # expression to expression3
RETURN true OR false AND false, (true OR false) AND false, true XOR true OR true, NOT NOT true, NOT (true AND null), true AND (false AND true);
RETURN 1 < 2 <= 2 <> 3, (1 < 2) = true, 1 = 1.0, 2 > 1 >= 1, NOT 1 = 2, 'a' = 1, [1] < 'x', null = null;
RETURN 1 + 2 * 3 - 4 / 2 % 3, 1 - (2 - 3), 2 ^ 3 ^ 2, 2 ^ (3 ^ 2), -2 ^ 2, -(2 ^ 2), - -1, +1, -(-$one), 1 - -1, 7 / 2.0;
RETURN 'a' || 'b', [1] || [2], 'a' + 1, 1 + 'a', [1] + 2, 0 + [1], 'a' + ['b'];
RETURN date('2020-01-31') + duration('P1M'), duration('P1D') * 2, datetime('2020-01-01T00:00Z') - duration({hours: 1}), duration('P1D') + date('2020-01-01');

// # comparisonExpression6, normalForm
RETURN 'abc' STARTS WITH 'a', 'abc' ENDS WITH 'c', 'abc' CONTAINS 'b' + 'c', 'abc' =~ '\\w+', '1' =~ '\d', 1 IN [1] = true, 1 IN null, 1 STARTS WITH 'a';
RETURN null IS NULL, 1 + 1 IS NOT NULL, (NOT true) IS NULL, (1 IS NULL) IS NULL;
RETURN 'a' IS NORMALIZED, 'a' IS NOT NFKD NORMALIZED, 1 IS NFC NORMALIZED;

// # type
RETURN 1 IS :: INT, 1 :: SIGNED INTEGER NOT NULL, 1 IS TYPED BOOL, 1 IS NOT TYPED VARCHAR!, 1 IS NOT :: FLOAT | STRING;
RETURN [1] IS :: LIST<INTEGER NOT NULL>, [1] IS :: INT ARRAY LIST NOT NULL, [] IS :: ARRAY<NOTHING>, null IS :: NULL, 1 IS :: ANY<INT | LIST<STRING>>;
RETURN 1 :: DATE, 1 :: LOCAL TIME, 1 :: ZONED DATETIME, 1 :: TIME WITH TIME ZONE, 1 :: TIMESTAMP WITHOUT TIMEZONE, 1 :: DURATION, 1 :: POINT;
RETURN 1 :: ANY NODE, 1 :: VERTEX, 1 :: EDGE, 1 :: ANY RELATIONSHIP, 1 :: ANY MAP, 1 :: PATH, 1 :: PROPERTY VALUE, 1 :: ANY PROPERTY VALUE, 1 :: ANY VALUE, 1 :: ANY;
CYPHER 25 WITH vector([1, 2], 2, INT8) AS v RETURN v :: VECTOR, v :: VECTOR<INTEGER8>, v :: VECTOR(2), v :: VECTOR<FLOAT32 NOT NULL>(2), v :: VECTOR(2, INT8), 1 :: UUID, 1 :: INT64;

// # postFix
WITH [1, 2, 3] AS l, {a: {b: [4]}} AS m RETURN l[0], l[-1], l[1..], l[..2], l[0..-1], m.a.b[0], m['a']['b'], m.`a`, m.missing, [[1]][0][0], {a: 1}.a, $map.a;
RETURN date('2020-01-02').year, datetime('2020-01-02T00:00Z').epochMillis + 1, point({x: 1, y: 2}).x, duration('P1D').days;

// # literal, numberLiteral, stringLiteral, listLiteral, map, parameter
RETURN 0, 1_000, 0x1F, -0x1f, 0o17, 9223372036854775807, -9223372036854775808, 9007199254740993;
RETURN 1.0, .5, 1e3, 1.5E-3, -0.0, 1e21, 1_0.0_1, Inf, -Infinity, NaN, TRUE, False, nULL;
RETURN 'it\'s', "say \"hi\"", '\\ \b \f \n \r \t', '\u00e9 \uD83D\uDE00', 'C:\\users', '// no comment', '${x} `', '';
RETURN [], [1, 'a', null, [2.0]], {}, {a: 1, `b c`: {d: [true]}, order: 2, __proto__: 4, `a``b`: 5};
RETURN {`1`: 1, `2`: 2, b: 3} AS numbered;
RETURN $one, $`the name`, $0, $ one + $one, $limit;

// # interpolatedStringLiteral
CYPHER 25 MATCH (s:Stop) RETURN s"{s.name} is in zone {s.zone + 1}" AS a, s'\{{ {a: "}"}.a }\} it\'s {s"{$one}"}`$\\' AS b, s"" AS c;

// # caseExpression, extendedCaseExpression
MATCH (s:Stop) RETURN CASE WHEN s.zone = 1 THEN 'near' WHEN s:Hub THEN 2 END, CASE s.zone WHEN 1 THEN 'a' ELSE null END;
MATCH (s:Stop) RETURN CASE s.zone WHEN 1, 2 THEN 'a' WHEN > 5, <= 0, = 4, <> 3 THEN 'b' WHEN IS NULL, IS NOT NULL THEN 'c' END;
MATCH (s:Stop) RETURN CASE s.name WHEN STARTS WITH 'O', ENDS WITH 'm', =~ 'A.*' THEN 1 WHEN IS TYPED INTEGER, IS NOT NORMALIZED THEN 2 WHEN null THEN 3 END;
CYPHER 25 MATCH (s:Stop) RETURN CASE s.name WHEN CONTAINS 'a', IN ['Elm'] THEN 1 END AS a, CASE s WHEN :Hub THEN 1 WHEN IS NOT LABELED Depot THEN 2 END AS b;

// # listComprehension, patternComprehension, reduceExpression, allReduceExpression, listItemsPredicate
RETURN [x IN [1, 2]], [x IN [1, 2] WHERE x > 1], [x IN [1, 2] | x * 2], [x IN [1, 2] WHERE x > 1 | [x IN [x, x] | x + 1]];
WITH 1 AS x, [1] AS l RETURN [x IN l, 2], [(x IN l)], [x IN l | CASE x WHEN 1, 2 THEN 'a' END], [y IN l | [z IN l | x + y + z]];
MATCH p = (:Stop)-->() WITH nodes(p) AS ns, 1 AS B RETURN [n IN ns WHERE n:Hub | n.name], [n IN ns WHERE n:Hub|Depot | n.name], [n IN ns WHERE n:Hub|B], [n IN ns | n:Hub|Depot];
WITH [1, 'a'] AS l RETURN [x IN l WHERE x IS :: INT | x], [x IN l WHERE x IS :: INT | STRING | toString(x)];
MATCH (s:Stop) RETURN [(s)-[r:LINE|BUS]->(t) WHERE t:Stop | t.name + r.minutes], [p = (s)-[*1..2]->() | length(p)], size([(s)<--() | 1]);
RETURN reduce(total = 0, x IN [1, 2] | total + x), reduce(s = '', x IN [1, 2] | s + x), reduce(l = [], x IN [1] | l + [[x]]), reduce(a = null, x IN [1] | x);
RETURN all(x IN [1] WHERE x > 0), any(x IN $rows WHERE x.id = 1), none(x IN [] WHERE true), single(x IN ['a'] WHERE x STARTS WITH 'a');
CYPHER 25 RETURN allReduce(total = 0, x IN [1, 2] | total + x, total < 5) AS small;

// # patternExpression, parenthesizedExpression
MATCH (a:Stop), (b:Stop) WHERE (a)-->(b) OR NOT (a)-[:LINE*1..2]-(:Hub {zone: b.zone})<--() RETURN count(*);
MATCH (a:Stop) RETURN exists((a)-->()), CASE WHEN (a)<--() THEN 1 END;
WITH 1 AS a, 2 AS b RETURN (a)-(b), (a)<-(b), (a)--1, (a)-[1][0]-(b), ((a));

// # existsExpression, countExpression, collectExpression
MATCH (s:Stop) WHERE EXISTS { (s)-->(t) WHERE t.zone = 1 } AND COUNT { p = (s)--(), (s)--(:Stop) } >= 0 RETURN s.name;
MATCH (s:Stop) RETURN EXISTS { MATCH (s)-->(t) WITH t WHERE t.zone > s.zone RETURN t }, COUNT { MATCH (s)-->() }, COLLECT { MATCH (s)-->(t) RETURN t.name ORDER BY t.name };
MATCH (s:Stop) RETURN COUNT { MATCH (s)-->(t) RETURN t UNION MATCH (s)<--(t) RETURN t }, COLLECT { RETURN s.zone AS a UNION ALL RETURN 2 AS a }[0];
CYPHER 25 MATCH (s:Stop) RETURN COUNT { REPEATABLE ELEMENTS (s)--()--() } AS n, EXISTS { ANY SHORTEST (s)-->+(:Hub) } AS reaches;

// # mapProjection
MATCH (s:Stop) WITH s, 1 AS one RETURN s {.name, one, two: one + 1, .`zone`, next: [(s)-->(t) | t {.name}]} AS a, s {.*, zone: 0} AS b, s {} AS c;
WITH {a: 1} AS count RETURN count {.a} AS m;

// # functionInvocation, countStar, trimFunction, normalizeFunction, vectorFunction, propertyExistsPredicate
MATCH (s:Stop) RETURN count(*), count(DISTINCT s.zone), SUM(s.zone), avg(DISTINCT s.zone), percentileCont(s.zone, 0.5), size(collect(DISTINCT s)), max(s.name);
RETURN TOUPPER('a'), toString(1), coalesce(null, 1, 'a'), duration.between(date('2020-01-01'), date('2020-02-01')).months, date.truncate('year', date('2020-05-05')), pi(), `abs`(-1);
RETURN trim(' a '), trim(BOTH FROM ' a '), trim(LEADING 'x' FROM 'xax'), trim(TRAILING FROM 'a '), trim('x' FROM 'xa'), normalize('a'), normalize('a', NFKC);
CYPHER 25 WITH vector([1, 2], 2, FLOAT32) AS v RETURN vector_distance(v, vector($vector, 2, FLOAT), COSINE) AS d, vector_norm(v, MANHATTAN) AS n;
CYPHER 25 MATCH (s:Stop) WHERE property_exists(s, zone) RETURN count(*) AS n;

// # variable, symbolicNameString
MATCH (case:Stop)-[in:LINE]->(end), (order), (`a b`), (match), (名前:Depot) WHERE NOT end.zone = case.zone RETURN DISTINCT case.name, in.minutes, end.name, CASE order.zone WHEN 1 THEN 1 END AS return, count(DISTINCT match);
WITH [1] AS all, 2 AS node, 3 AS count, 4 AS literal, 5 AS class, 6 AS q, 7 AS `await` UNWIND all AS any RETURN all[0], size(`all`), node + count + literal + class + q + `await`, any, all;
WITH 1 AS __proto__, 2 AS constructor, 3 AS then, 4 AS `a``b`, 5 AS \u0061 RETURN __proto__ + constructor + then + `a``b` + a AS toString;
