import { assign, caseOf, match, node, or, query, unionAll, unwind, variable } from 'cypherloom';
import { median, report } from './report.js';

const works = {
  clauses(size) {
    let built = query();
    for (let i = 0; i < size; i += 2)
      built = built.create(node(`n${i}`, 'Item')).set((all) => assign(all[`n${i}`].prop('id'), i));
    return built;
  },
  'OR terms'(size) {
    let condition = or();
    for (let i = 0; i < size; i++) condition = condition.or(variable('n').prop('id').eq(i));
    return match(node('n')).where(condition).return('n');
  },
  'CASE branches'(size) {
    let built = caseOf(variable('n').prop('id'));
    for (let i = 0; i < size; i++) built = built.when(i, 'some');
    return match(node('n')).return({ kind: built });
  },
  'union branches'(size) {
    let built = query().return({ n: 0 });
    for (let i = 1; i < size; i++) built = unionAll(built, query().return({ n: i }));
    return built;
  },
  'sort keys'(size) {
    let built = match(node('n')).return('n');
    for (let i = 0; i < size; i++) built = built.orderBy(variable('n').prop(`key${i}`));
    return built;
  },
  'path steps'(size) {
    let path = node('n');
    for (let i = 0; i < size; i++) path = path.out('NEXT', node());
    return match(path).return('n');
  },
  'rows in a parameter'(size) {
    const rows = Array.from({ length: size }, (_, id) => ({ id, name: 'Ann', score: 0.5 }));
    return unwind(rows, 'row').return('row');
  },
};

function printed(build, size, dialect) {
  const built = build(size);
  const result = built.toCypher({ dialect });
  result.text.charCodeAt(result.text.length >> 1);
  return [built, result];
}

/** Each size does the same work in all and keeps it alive, so that none escapes the cost of garbage collection. */
function sample(build, size, dialect, largest) {
  globalThis.gc();
  const [before, start] = [process.memoryUsage().heapUsed, performance.now()];
  const kept = Array.from({ length: largest / size }, () => printed(build, size, dialect));
  const time = (performance.now() - start) / kept.length;
  globalThis.gc();
  return { time, memory: (process.memoryUsage().heapUsed - before) / kept.length };
}

/** A MERGE and a SET for each variable, which FalkorDB's dialect rewrites most. */
function merges(size) {
  let built = query();
  for (let i = 0; i < size; i++)
    built = built.merge(node(`n${i}`, 'Item', { id: i })).set((all) => assign(all[`n${i}`].prop('x'), i));
  return built;
}

function measure(work, build, sizes, dialect, count) {
  // The sizes take turns, so that a busy moment does not fall on one alone.
  const rounds = Array.from({ length: count }, () => sizes.map((size) => sample(build, size, dialect, sizes[2])));
  const typical = (at, key) => median(rounds.map((round) => round[at][key]));
  const costs = [0, 1, 2].map((at) => ({ time: typical(at, 'time'), memory: typical(at, 'memory') }));
  const growth = (key) => Math.max(costs[1][key] / costs[0][key], costs[2][key] / costs[1][key]);
  const times = costs.map(({ time }) => time.toFixed(1)).join(', ');
  const figure = `${times} ms; each 10× costs at most ${growth('time').toFixed(1)}× the time and ${growth('memory').toFixed(1)}× the memory`;
  const shown = sizes.map((size) => size.toLocaleString('en')).join(', ');
  report(`${shown} ${work}`, figure, growth('time') <= 15 && growth('memory') <= 15);
}

for (const [work, build] of Object.entries(works)) measure(work, build, [1000, 10_000, 100_000], 'neo4j', 9);
for (const dialect of ['memgraph', 'falkordb']) {
  measure(`clauses, for ${dialect}`, works.clauses, [100, 1000, 10_000], dialect, 3);
  measure(`merges, for ${dialect}`, merges, [100, 1000, 10_000], dialect, 3);
}
