import { parse } from 'cypherloom/parse';
import type { Plugin } from 'cypherloom/plugins';
import { describe, expect, it } from 'vitest';
import { binary, literal, property } from '../../src/ast/constructors.js';
import { Limits } from '../../src/plugins/limits.js';
import { confineSearches } from '../../src/plugins/view/passes/confine-searches.js';
import { confineWrites } from '../../src/plugins/view/passes/confine-writes.js';
import { expandStar } from '../../src/plugins/view/passes/expand-star.js';
import { filterNodes } from '../../src/plugins/view/passes/filter-nodes.js';
import { filterPaths } from '../../src/plugins/view/passes/filter-paths.js';
import { guardConditions } from '../../src/plugins/view/passes/guard-conditions.js';
import { orderDynamicLabels } from '../../src/plugins/view/passes/order-dynamic-labels.js';
import { recheckAfterLock } from '../../src/plugins/view/passes/recheck-after-lock.js';
import { refuseOpaqueParts } from '../../src/plugins/view/passes/refuse-opaque-parts.js';
import { traverse } from '../../src/plugins/view/traversal/index.js';
import type { Pass, View } from '../../src/plugins/view/view.js';

const view: View = {
  limits: new Limits('tenant', []),
  searchLimit: 100,
  isSecret: true,
  sees: (node) => binary(property(node, 'ok'), '=', literal(true)),
  write: (clause) => ({ clauses: [clause, clause] }),
  afterLock: (clause, [node]) => ({ ...clause, where: view.sees(node!) }) as typeof clause,
};

function after(text: string, ...passes: Pass[]): string {
  const plugin: Plugin = { name: 'view', rewrite: (query, occasion) => traverse(query, view, passes, occasion) };
  return parse(text).toCypher({ plugins: [plugin], singleLine: true }).text;
}

describe('each pass of a view, alone', () => {
  it('changes nothing with no pass', () => {
    const text = 'MATCH (a)-[*1..2]->() WHERE date(a.day) IS NULL SET a.x = 1 RETURN *';
    expect(after(text)).toBe(text);
  });

  it('refuseOpaqueParts refuses what it cannot see into', () => {
    expect(() => after('RETURN apoc.text.join([], 1) AS x', refuseOpaqueParts)).toThrow('apoc.text.join');
    expect(after('RETURN size([]) AS x', refuseOpaqueParts)).toBe('RETURN size([]) AS x');
  });

  it('filterNodes tests each node where it first stands', () => {
    expect(after('MATCH (a) MATCH (a)-->() RETURN a', filterNodes)).toBe(
      'MATCH (a) WHERE a.ok = true MATCH (a)-->(_v1) WHERE _v1.ok = true RETURN a',
    );
  });

  it('filterPaths tests the nodes inside a path, and leaves a single step', () => {
    expect(after('MATCH (a)-[*1..3]->(b)  MATCH (b)-->(c) RETURN c', filterPaths)).toBe(
      'MATCH _v1 = (a)-[*1..3]->(b) WHERE all(x1 IN nodes(_v1) WHERE x1.ok = true) MATCH (b)-->(c) RETURN c',
    );
  });

  it('expandStar keeps an added variable out of the row', () => {
    expect(after('MATCH (a)-->() RETURN *', filterNodes, expandStar)).toMatch(/ RETURN a$/);
  });

  it('guardConditions computes what can fail only for nodes in view', () => {
    expect(after('MATCH (a) WHERE a.x = 1 AND date(a.day) IS NULL RETURN a', guardConditions)).toBe(
      'MATCH (a) WHERE a.x = 1 AND CASE WHEN a IS NULL OR a.ok = true THEN date(a.day) END IS NULL RETURN a',
    );
  });

  it('confineSearches filters the hits of an index', () => {
    const search = "CALL db.index.fulltext.queryNodes('i', 'a') YIELD node RETURN node";
    expect(after(search, confineSearches)).toContain('.ok = true');
  });

  it('confineWrites hands each write to the view', () => {
    expect(after('MATCH (a) FOREACH (x IN [1] | SET a.x = x)', confineWrites)).toBe(
      'MATCH (a) FOREACH (x IN [1] | SET a.x = x SET a.x = x)',
    );
  });

  it('recheckAfterLock tests a node again once it is locked', () => {
    expect(after('MATCH (a) SET a += {} WITH a RETURN a', recheckAfterLock)).toBe(
      'MATCH (a) SET a += {} WITH a WHERE a.ok = true RETURN a',
    );
  });

  it('orderDynamicLabels plans a label after the variable that it reads', () => {
    expect(after('MATCH (a) MATCH (b:$(labels(a))) RETURN b', orderDynamicLabels)).toBe(
      'MATCH (a) WITH * SKIP 0 MATCH (b:$(labels(a))) RETURN b',
    );
  });
});

it('reports an import that is not in scope, under a view too', () => {
  expect(() => after('CALL (a) { MATCH (a)-->(b) RETURN b } RETURN b', filterNodes)).toThrow('`a` is not in scope');
});
