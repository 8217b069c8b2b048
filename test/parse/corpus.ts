import { readFileSync } from 'node:fs';
import { readScript } from '../../src/parse/scripts/reader.js';

const script = readFileSync(new URL('corpus.cypher', import.meta.url), 'utf8');
const lines = script.split('\n');

export const corpus = readScript(script)
  .filter((item) => item.kind === 'statement')
  .map(({ text, line }) => ({
    text,
    rules: lines.findLast((heading, at) => at < line && heading.startsWith('// # '))!.slice(5),
    cypher25: text.startsWith('CYPHER 25'),
  }));

/** Ready for a bare driver. */
export const parameters = {
  0: 'zero',
  one: 1n,
  limit: 2.5,
  flag: true,
  name: 'Oak',
  'the name': 'Elm',
  label: 'Stop',
  map: { a: 1n, name: 'New' },
  vector: [0.5, 1.5],
  rows: [
    { id: 1n, tags: ['a', 'b'] },
    { id: 2n, tags: [] },
  ],
};

export const graph = [
  `CREATE (oak:Stop {name: 'Oak', zone: 1, embedding: [1.0, 0.0]}), (elm:Stop {name: 'Elm', zone: 1, embedding: [1.0, 1.0]}),
     (ash:Stop:Hub {name: 'Ash', zone: 2, embedding: [0.0, 1.0]}), (fir:Stop {name: 'Fir', zone: 3}), (yard:Depot {name: 'Yard'}),
     (oak)-[:LINE {minutes: 3}]->(elm)-[:LINE {minutes: 3}]->(ash)-[:LINE {minutes: 5}]->(fir)-[:BUS {minutes: 1}]->(yard),
     (oak)-[:BUS {minutes: 9}]->(ash)`,
  'CREATE INDEX FOR (s:Stop) ON (s.name)',
  'CREATE INDEX FOR (s:Stop) ON (s.name, s.zone)',
  'CREATE TEXT INDEX FOR (s:Stop) ON (s.name)',
  'CREATE POINT INDEX FOR (s:Stop) ON (s.place)',
  'CREATE FULLTEXT INDEX words FOR (s:Stop) ON EACH [s.name]',
  'CREATE VECTOR INDEX stops FOR (s:Stop) ON s.embedding OPTIONS {indexConfig: {`vector.dimensions`: 2}}',
];

export const graphFor25 = ['CYPHER 25 CREATE VECTOR INDEX depots FOR (d:Depot) ON d.embedding WITH [d.zone]'];
