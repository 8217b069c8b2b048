export const PARAMETERS = { name: 'by_parameter', size: 4, options: {} };

/** Each form of the grammar, and what it prints as where that differs. */
export const COMMANDS: [text: string, printed?: string][] = [
  ['CREATE INDEX FOR (p:Person) ON (p.name)'],
  ['create range index i if not exists for (n:A) on n.a;', 'CREATE INDEX i IF NOT EXISTS FOR (n:A) ON (n.a)'],
  ['CREATE INDEX FOR FOR ()<-[r:R]-() ON (r.a, r.b)', 'CREATE INDEX FOR FOR ()-[r:R]-() ON (r.a, r.b)'],
  ['CREATE INDEX IF IF NOT EXISTS FOR (n:A) ON (n.a)'],
  ['CREATE INDEX $name FOR (n:A) ON (n.a) OPTIONS $options'],
  [
    'CREATE TEXT INDEX `a b` FOR ()-[r:R]->() ON (r.a) OPTIONS {}',
    'CREATE TEXT INDEX `a b` FOR ()-[r:R]-() ON (r.a) OPTIONS {}',
  ],
  [
    'CREATE POINT INDEX FOR (n:A) ON (n.a) OPTIONS {indexConfig: {`spatial.cartesian.min`: [-100.0, -100.5], `spatial.cartesian.max`: [100.0, 100.0]}}',
  ],
  ['CREATE LOOKUP INDEX IF NOT EXISTS FOR (n) ON EACH labels(n)'],
  [
    'CREATE LOOKUP INDEX IF NOT EXISTS FOR ()-[x]-() ON TYPE(x)',
    'CREATE LOOKUP INDEX IF NOT EXISTS FOR ()-[x]-() ON EACH type(x)',
  ],
  [
    "CREATE FULLTEXT INDEX f FOR (n:A|B) ON EACH [n.a, n.b] OPTIONS {indexConfig: {`fulltext.analyzer`: 'english', `fulltext.eventually_consistent`: true}}",
  ],
  [
    "CREATE FULLTEXT INDEX f FOR ()-[r:R|S]-() ON EACH [r.a] OPTIONS {indexConfig: {`fulltext.eventually_consistent`: true, `fulltext.analyzer`: 'english'}}",
  ],
  [
    'CREATE VECTOR INDEX v FOR (n:A) ON (n.a) OPTIONS {indexConfig: {`vector.dimensions`: 3, `vector.quantization.enabled`: false, `vector.hnsw.m`: 8}}',
  ],
  [
    "CREATE VECTOR INDEX $name FOR (n:A) ON (n.a) OPTIONS {indexConfig: {`vector.dimensions`: toInteger($size), `vector.similarity_function`: 'COSINE'}}",
  ],
  ['CYPHER 25\nCREATE VECTOR INDEX v FOR (n:A|B) ON (n.a) WITH [n.b, n.c]'],
  [
    'EXPLAIN CYPHER 5 USE neo4j CREATE INDEX FOR (n:A) ON (n.a)',
    'CYPHER 5\nEXPLAIN\nUSE neo4j\nCREATE INDEX FOR (n:A) ON (n.a)',
  ],
  ['CREATE CONSTRAINT FOR (n:A) REQUIRE (n.a) IS NODE UNIQUE', 'CREATE CONSTRAINT FOR (n:A) REQUIRE n.a IS UNIQUE'],
  ['CREATE CONSTRAINT $name IF NOT EXISTS FOR ()-[r:R]-() REQUIRE (r.a, r.b) IS UNIQUE OPTIONS {}'],
  [
    'CREATE CONSTRAINT c FOR (n:A) REQUIRE (n.a, n.b) IS KEY',
    'CREATE CONSTRAINT c FOR (n:A) REQUIRE (n.a, n.b) IS NODE KEY',
  ],
  [
    'CREATE CONSTRAINT FOR ()-[r:R]-() REQUIRE r.a IS REL KEY',
    'CREATE CONSTRAINT FOR ()-[r:R]-() REQUIRE r.a IS RELATIONSHIP KEY',
  ],
  ['CREATE CONSTRAINT FOR (n:A) REQUIRE n.a IS NOT NULL'],
  ['CREATE CONSTRAINT FOR (n:A) REQUIRE n.a :: int', 'CREATE CONSTRAINT FOR (n:A) REQUIRE n.a IS :: INTEGER'],
  [
    'CREATE CONSTRAINT FOR (n:A) REQUIRE n.a IS TYPED STRING | LIST<STRING!>',
    'CREATE CONSTRAINT FOR (n:A) REQUIRE n.a IS :: STRING | LIST<STRING NOT NULL>',
  ],
  ['CYPHER 25\nCREATE CONSTRAINT FOR (n:A) REQUIRE n.a IS :: VECTOR<FLOAT32>(3)'],
  ['DROP INDEX $name IF EXISTS'],
  ['DROP CONSTRAINT `a.b` IF EXISTS'],
];

export const LEGACY_COMMANDS: [old: string, modern: string][] = [
  ['CREATE INDEX ON :Module(id)', 'CREATE INDEX FOR (n:Module) ON (n.id)'],
  ['CREATE INDEX ON :A(a, b)', 'CREATE INDEX FOR (n:A) ON (n.a, n.b)'],
  ['CREATE BTREE INDEX i FOR (n:A) ON (n.a)', 'CREATE INDEX i FOR (n:A) ON (n.a)'],
  [
    'CREATE CONSTRAINT ON (w:Writer) ASSERT w.mail IS UNIQUE',
    'CREATE CONSTRAINT FOR (w:Writer) REQUIRE w.mail IS UNIQUE',
  ],
  [
    'CREATE CONSTRAINT c IF NOT EXISTS ON (n:A) ASSERT exists(n.a)',
    'CREATE CONSTRAINT c IF NOT EXISTS FOR (n:A) REQUIRE n.a IS NOT NULL',
  ],
  ['CREATE CONSTRAINT ON ()-[r:R]-() ASSERT EXISTS r.a', 'CREATE CONSTRAINT FOR ()-[r:R]-() REQUIRE r.a IS NOT NULL'],
  [
    'CREATE CONSTRAINT ON (n:A) ASSERT (n.a, n.b) IS NODE KEY',
    'CREATE CONSTRAINT FOR (n:A) REQUIRE (n.a, n.b) IS NODE KEY',
  ],
];
