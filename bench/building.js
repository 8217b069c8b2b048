import { keep } from './peers/mitata.js';
import { first, long, prepared, write } from './queries.js';
import { race, report } from './report.js';

function consuming(build) {
  let round = 0;
  return () => {
    const [text, parameters] = build(round++ & 1023);
    // Reading a character makes V8 join a string that it has kept in pieces.
    keep(text.charCodeAt(text.length >> 1));
    keep(parameters);
  };
}

const works = [
  ['The first query', first, 2.5],
  ['A MERGE, UNWIND and FOREACH write', write, 2],
  ['A 15-clause query with subqueries', long, 2],
  ['A prepared query', prepared, 30],
];

// Every query runs before any is timed: an application's library has seen more than one.
for (const [, builders] of works) for (const build of Object.values(builders)) for (let i = 0; i < 2000; i++) build(i);

for (const [work, builders, target] of works) {
  const times = await race(
    Object.fromEntries(Object.entries(builders).map(([name, build]) => [name, consuming(build)])),
  );
  const { cypherloom, ...peers } = times;
  const ratio = Math.min(...Object.values(peers)) / cypherloom;
  const each = Object.entries(times).map(([name, time]) => `${name} ${(time / 1000).toFixed(2)} µs`);
  report(work, `${ratio.toFixed(1)}× the fastest peer (${each.join(', ')})`, ratio >= target);
}
