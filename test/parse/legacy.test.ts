import { parse } from 'cypherloom/parse';
import { describe, expect, it } from 'vitest';
import pairs from './legacy.json' with { type: 'json' };

const upgraded = (text: string) => parse(text, {}, { legacy: true }).toCypher({ singleLine: true }).text;
const modern = (text: string) => parse(text).toCypher({ singleLine: true }).text;

describe('legacy syntax', () => {
  it.each(pairs.filter((pair) => pair.modern))('upgrades $what', (pair) => {
    expect(upgraded(pair.old)).toBe(modern(pair.modern!));
  });

  it.each(pairs.filter((pair) => pair.modern))('is refused without the option: $what', ({ old }) => {
    expect(() => parse(old)).toThrow(/Write .+, or parse with \{ legacy: true \}/);
  });

  it.each([
    ['RETURN {name}', '$name'],
    ['RETURN extract(x IN [] | x)', 'a list comprehension'],
    ['MATCH (n) RETURN size((n)--())', 'COUNT { pattern }'],
    ['MATCH (n) RETURN has(n.a)', 'IS NOT NULL'],
    ["RETURN toInt('1')", 'toInteger()'],
    ['RETURN 017', '0o17'],
    ["USING PERIODIC COMMIT LOAD CSV FROM 'a' AS l CREATE ()", 'IN TRANSACTIONS'],
  ])('names the modern form of %s', (text, form) => {
    expect(() => parse(text)).toThrow(new RegExp(`Write .*${form.replace(/[$(){}]/g, '\\$&')}`));
  });

  it.each(pairs.filter((pair) => !pair.modern))('has $what', ({ old, what }) => {
    const suggested = what.split(' ').at(-1)!;
    for (const legacy of [true, false])
      expect(() => parse(old, {}, { legacy })).toThrow(new RegExp(`upgrade.*${suggested}`));
  });

  it.each([
    ['CYPHER 3.5 CREATE (n {props}) SET n += {`more props`}', 'CREATE (n $props) SET n += $`more props`'],
    [
      'MATCH (n) WITH n, 1 AS a RETURN n {a} AS m, {a: {a}} AS b',
      'MATCH (n) WITH n, 1 AS a RETURN n {a} AS m, {a: $a} AS b',
    ],
    ["MATCH (n) WHERE NOT exists(n['a']) RETURN 0X1F AS a", "MATCH (n) WHERE NOT n['a'] IS NOT NULL RETURN 31 AS a"],
    [
      'MATCH (n) RETURN exists((n)--()) AS a, length((n)--()) AS b',
      'MATCH (n) RETURN exists((n)--()) AS a, COUNT { (n)--() } AS b',
    ],
    [
      "USING PERIODIC COMMIT LOAD CSV FROM 'a' AS l WITH DISTINCT l[0] AS id MERGE (:A {id: id})",
      "LOAD CSV FROM 'a' AS l WITH DISTINCT l[0] AS id CALL (id) { MERGE (:A {id: id}) } IN TRANSACTIONS",
    ],
    [
      "USING PERIODIC COMMIT 5 LOAD CSV FROM 'a' AS l MATCH (a {id: l[0]}) CREATE (a)-[r:R]->() RETURN count(r) AS n",
      "LOAD CSV FROM 'a' AS l CALL (l) { MATCH (a {id: l[0]}) CREATE (a)-[r:R]->() RETURN a, r } IN TRANSACTIONS OF 5 ROWS RETURN count(r) AS n",
    ],
  ])('upgrades %s', (old, expected) => {
    expect(upgraded(old)).toBe(modern(expected));
  });

  it('refuses a periodic commit whose batches would change its meaning', () => {
    const text = "USING PERIODIC COMMIT LOAD CSV FROM 'a' AS l CREATE (:A) WITH count(*) AS n CREATE (:Total {n: n})";
    expect(() => upgraded(text)).toThrow('no faithful upgrade');
  });
});
