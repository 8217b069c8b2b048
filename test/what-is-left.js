console.log(
  `These were the suites that need no server, browser or packing. \`npm run test:all\` adds:
  - two real Neo4j servers, which need Java 21 and Maven
  - the packed package: its types, the command line, every example in the docs, and a browser
  - the comparison with the released package`,
);
