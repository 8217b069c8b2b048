import { defineNode, t } from 'cypherloom';
import { expect, it } from 'vitest';
import { differenceOf } from '../../src/cli/models/schema-difference.js';
import { definitionOf } from '../../src/model/definition/definition.js';
import { readCatalog } from '../../src/schema/catalog.js';
import { itemsOf } from '../../src/schema/from-models.js';

// The replies are a mock: only Neo4j Enterprise has type constraints.
it.each([
  ['FLOAT32', 'VECTOR<FLOAT32 NOT NULL>(2)'],
  ['FLOAT64', 'VECTOR<FLOAT NOT NULL>(2)'],
  ['INTEGER64', 'VECTOR<INTEGER NOT NULL>(2)'],
  ['INTEGER8', 'VECTOR<INTEGER8 NOT NULL>(2)'],
])("finds no difference between a vector of %s and the server's %s", async (native, propertyType) => {
  const row = {
    name: 'A_v_type',
    type: 'NODE_PROPERTY_TYPE',
    entityType: 'NODE',
    labelsOrTypes: ['A'],
    properties: ['v'],
  };
  const mock = {
    dialect: 'neo4j',
    all: async (query: { text?: string }) =>
      /CONSTRAINTS/.test(query.text ?? String(query)) ? [{ ...row, propertyType }] : [],
  };
  const model = defineNode('A', { v: t.vector(2, { native: native as 'FLOAT32' }).optional() });
  const options = { enterprise: true, memgraph: false };
  const wanted = itemsOf([definitionOf(model)!], options);
  expect(wanted).toHaveLength(1);
  expect(differenceOf(wanted, await readCatalog(mock as never), options)).toEqual({ changes: [], kept: [] });
});
