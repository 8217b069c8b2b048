import { bfs, cypher, defineNode, match, node, rel } from 'cypherloom';
import { checkCypher, parse } from 'cypherloom/parse';
import { strict } from 'cypherloom/plugins';
import { describeModels } from 'cypherloom/schema';
import { toFitModels } from 'cypherloom/testing';
import { describe, expect, it } from 'vitest';
import { Graph } from '../../src/analysis/graph.js';
import { definitionsIn } from '../../src/model/definition/model-list.js';
import { checkProgram } from '../../src/source/check-program.js';
import * as models from './forum.js';

const rulesOf = (text: string) => checkCypher(text, models).map(({ rule }) => rule);

describe('checkCypher', () => {
  it('follows a list of models that changes between calls', () => {
    const list = [defineNode('A', {}), defineNode('B', {})];
    const text = 'MATCH (c:C) RETURN c';
    expect(checkCypher(text, list)).toMatchObject([{ rule: 'unknown-label' }]);
    list[1] = defineNode('C', {});
    expect(checkCypher(text, list)).toEqual([]);
    expect(checkCypher(text, list.slice(0, 1))).toMatchObject([{ rule: 'unknown-label' }]);
  });

  it('names each mistake, its place and the nearest name', () => {
    const findings = checkCypher('MATCH (p:Persn)<-[:HAS_CREATR]-()\r\nMATCH (q:Person) RETURN q.fristName', models);
    expect(findings).toMatchObject([
      { rule: 'unknown-label', severity: 'error', line: 1, column: 10, suggestion: 'Person' },
      { rule: 'unknown-type', line: 1, column: 20, suggestion: 'HAS_CREATOR' },
      { rule: 'unknown-property', line: 2, column: 27, suggestion: 'firstName' },
    ]);
  });

  it('suggests the reversed arrow, and names the allowed ends', () => {
    expect(checkCypher('MATCH (:Person)-[:HAS_CREATOR]->(m:Post) RETURN m', models)[0]!.message).toBe(
      'No HAS_CREATOR leads from Person to Post. Reverse the arrow: <-[:HAS_CREATOR]-. HAS_CREATOR joins Message to Person.',
    );
  });

  it.each([
    ['syntax', 'MATCH (p RETURN p'],
    ['scope', 'MATCH (p:Person) WITH p.id AS id RETURN p'],
    ['scope', 'MATCH (r) MATCH ()-[r]-() RETURN r'],
    ['unknown-label', 'MATCH (p) WHERE p:Nobody RETURN p'],
    ['unknown-label', 'CREATE INDEX FOR (n:Nobody) ON (n.id)'],
    ['unknown-property', 'MATCH ()-[:HAS_CREATOR]->(p) RETURN p.imageFile'],
    ['unknown-property', 'MATCH (p:Person) WITH collect({who: p}) AS all UNWIND all AS one RETURN one.who.word'],
    ['unknown-property', 'MATCH path = (:Person)-[:KNOWS*]->() RETURN [n IN nodes(path) | n.word]'],
    ['unknown-property', 'CALL () { MATCH (t:Tag) RETURN t } RETURN t {.id}'],
    ['impossible-pattern', 'MATCH (:Person)-[:LOCATED_IN]->(:Country) RETURN 1'],
    ['impossible-pattern', 'MATCH (:Person)-[:LOCATED_IN]->()<-[:PART_OF]-() RETURN 1'],
    ['impossible-pattern', 'MATCH (:Forum)-[:REPLY_OF*1..3]->() RETURN 1'],
    ['impossible-pattern', 'MATCH (t:Tag) WHERE EXISTS { (t)-->() } RETURN t'],
    ['type-mismatch', "MATCH (p:Person) WHERE p.birthday > '2000-01-01' RETURN p"],
    ['type-mismatch', "MATCH (p:Person) WHERE p.role IN ['admin', 'boss'] RETURN p"],
    ['type-mismatch', "MATCH (p:Person) SET p.id = 'a'"],
    ['missing-property', 'CREATE (:Photo:Post:Message {number: 1, sent: datetime()})'],
    ['unchecked', 'MATCH (n:$($label)) RETURN n.anything'],
  ])('finds %s in %s', (rule, text) => expect(rulesOf(text)).toEqual([rule]));

  it.each([
    'MATCH (m:Message) RETURN m.imageFile',
    'MATCH (m:Message)-[:LOCATED_IN]->(p:Place) RETURN p.code',
    'MATCH (:Forum)-[:REPLY_OF*0..]->(x) RETURN x.topic',
    'MATCH (m:Message) OPTIONAL MATCH (m)-[:REPLY_OF]->() RETURN m.imageFile',
    'MATCH (m:Message) WHERE NOT (m)-[:REPLY_OF]->() RETURN m.imageFile',
    "CREATE (t:Tag) SET t.word = 'a'",
    "MATCH (t:Tag) SET t:Forum, t.topic = 'a'",
    'MATCH (c:Company) WHERE c.revenue > 1 AND c.title = $title SET c.revenue = 2',
    'CALL db.labels() YIELD label RETURN label.anything',
    'MATCH (p:Persn) // cypherloom-ignore unknown-label\n// cypherloom-ignore unknown-type\nMATCH ()-[:NO]->() RETURN p',
  ])('accepts %s', (text) => expect(rulesOf(text)).toEqual([]));

  it('goes on after a statement that does not parse', () => {
    expect(checkCypher('RETURN (;\n  MATCH (p:Persn) RETURN p;', models)).toMatchObject([
      { rule: 'syntax', line: 1 },
      { rule: 'unknown-label', line: 2, column: 12 },
    ]);
  });

  it("knows a built query's values and raw text", () => {
    const query = match(node('p', 'Person', { birthday: 'today' })).return({ raw: cypher`1` });
    expect(checkCypher(query, models).map(({ rule }) => rule)).toEqual(['type-mismatch', 'unchecked']);
  });

  it('gives the place in a program, and warns of an expression', () => {
    const program = "const a = 'MATCH (p:Person)\\n' +\n  `WHERE p.id = ${id} RETURN p.fristName`;";
    expect(checkProgram(program, 'a.ts', new Graph(definitionsIn(models, 'test')))).toMatchObject([
      { rule: 'unchecked', severity: 'warning', line: 2, column: 19 },
      { rule: 'unknown-property', line: 2, column: 32 },
    ]);
  });
});

it('strict and toFitModels refuse the same errors', () => {
  const plugins = [strict({ models })];
  expect(() => parse('MATCH (p:Persn) RETURN p').toCypher({ plugins })).toThrow(
    expect.objectContaining({ code: 'SUSPICIOUS_QUERY', message: expect.stringContaining('`Person`') }),
  );
  expect(models.Person.findMany().toCypher({ plugins }).text).toContain('Person');
  expect(['Person', 'Persn'].map((label) => toFitModels(match(node('p', label)).return('p'), models).pass)).toEqual([
    true,
    false,
  ]);
});

it('describeModels writes the schema in the notation of patterns', () => {
  expect(describeModels([models.Place, models.City, models.Person, models.LocatedIn]).split('\n').slice(1)).toEqual([
    '(:Place {name: STRING KEY})',
    '(:City:Place {population: INTEGER})',
    "(:Person {id: INTEGER KEY, firstName: STRING, birthday: DATE, role: 'admin' | 'member'?})",
    'Relationships:',
    '(:Person)-[:LOCATED_IN]->(:City)',
    '(:Photo)-[:LOCATED_IN]->(:Country)',
  ]);
});

it('checks a built query that only another dialect can print', () => {
  const query = match(node('a', 'Persn').out(bfs(rel()), node('b'))).return('b');
  expect(checkCypher(query, models)).toMatchObject([{ rule: 'unknown-label', suggestion: 'Person' }]);
});
