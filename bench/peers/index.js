// The benchmarks import these from here, since this folder has its own packages. `npm run bench` installs them.
export { default as Cypher } from '@neo4j/cypher-builder';
export { default as cqb } from 'cypher-query-builder';
export { default as neogma } from 'neogma';
