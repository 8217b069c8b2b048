import { describe, expect, it } from 'vitest';
import { create, fn, match, node, query, replaceProps } from 'cypherloom';
import { CYPHER_25 } from './version-cases.js';
import { refusal } from '../print/refusal.js';

const plain = match(node('n')).return('n');

describe('the Neo4j dialects', () => {
  it('adds a prefix only where the dialect or the query names a version', () => {
    expect(plain.toCypher({ dialect: 'neo4j' }).text).toBe('MATCH (n)\nRETURN n');
    expect(plain.toCypher({ dialect: 'cypher5' }).text).toBe('CYPHER 5\nMATCH (n)\nRETURN n');
    expect(plain.toCypher({ dialect: 'cypher25' }).text).toBe('CYPHER 25\nMATCH (n)\nRETURN n');
    expect(plain.options({ version: 5, runtime: 'slotted' }).profile().toCypher().text).toBe(
      'CYPHER 5 runtime=slotted\nPROFILE\nMATCH (n)\nRETURN n',
    );
  });

  it.each(CYPHER_25)('$feature needs Cypher 25', ({ feature, query, text, translated }) => {
    expect(query.toCypher({ singleLine: true }).text).toBe(`CYPHER 25 ${text}`);
    expect(query.toCypher({ singleLine: true, dialect: 'cypher25' }).text).toBe(`CYPHER 25 ${text}`);
    const strict = () => query.toCypher({ singleLine: true, dialect: 'cypher5' }).text;
    if (translated) return expect(strict()).toBe(`CYPHER 5 ${translated}`);
    expect(refusal(strict)).toMatch(/^UNSUPPORTED_FEATURE: .* in the cypher5 dialect\. It needs Cypher 25\.$/);
    expect(refusal(strict)).toContain(feature);
  });

  it('marks a Cypher 25 function every time that it is printed', () => {
    const text = () =>
      query()
        .return({ x: fn('coll.sort', [1]) })
        .toCypher().text;
    expect([text(), text()]).toEqual(Array(2).fill('CYPHER 25\nRETURN coll.sort($p1) AS x'));
  });

  it('holds a query to the version that it names', () => {
    expect(refusal(() => plain.next().return('n').options({ version: 5 }).toCypher())).toMatch(/NEXT .* in CYPHER 5/);
    expect(refusal(() => plain.options({ version: 25 }).toCypher({ dialect: 'cypher5' }))).toMatch(
      /^UNSUPPORTED_FEATURE: The prefix CYPHER 25/,
    );
  });

  it('puts WITH between a write and a read, except in strict Cypher 25', () => {
    const statement = create(node('a')).match(node('b')).return('b');
    expect(statement.toCypher().text).toBe('CREATE (a)\nWITH *\nMATCH (b)\nRETURN b');
    expect(statement.toCypher({ dialect: 'cypher25' }).text).toBe('CYPHER 25\nCREATE (a)\nMATCH (b)\nRETURN b');
  });

  it('copies from a node through properties(), except in strict Cypher 5', () => {
    const statement = match(node('a'), node('b')).set(({ a, b }) => replaceProps(a, b));
    expect(statement.toCypher().text).toBe('MATCH (a), (b)\nSET a = properties(b)');
    expect(statement.toCypher({ dialect: 'cypher5' }).text).toBe('CYPHER 5\nMATCH (a), (b)\nSET a = b');
  });
});
