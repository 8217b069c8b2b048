console.log(
  `These were the quick suites. \`npm run test:all\` adds:
  - two real Neo4j servers, which need Java 21 and Maven
  - a real FalkorDB, which needs Linux and micromamba
  - the site and its playground
  - the packed package: its types, the command line, every example in the docs, and a browser
  - the type tests, and inputs at the limits of size
  - the comparison with the released package`,
);
