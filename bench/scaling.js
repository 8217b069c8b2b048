import { assign, match, node, or, query, unwind, variable } from 'cypherloom';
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
  'rows in a parameter'(size) {
    const rows = Array.from({ length: size }, (_, id) => ({ id, name: 'Ann', score: 0.5 }));
    return unwind(rows, 'row').return('row');
  },
};

function printed(build, size) {
  const built = build(size);
  const result = built.toCypher();
  result.text.charCodeAt(result.text.length >> 1);
  return [built, result];
}

/** Each size does the same work in all and keeps it alive, so that none escapes the cost of garbage collection. */
function cost(build, size) {
  const repeats = 100_000 / size;
  const samples = Array.from({ length: 7 }, () => {
    globalThis.gc();
    const [before, start] = [process.memoryUsage().heapUsed, performance.now()];
    const kept = Array.from({ length: repeats }, () => printed(build, size));
    const time = (performance.now() - start) / repeats;
    globalThis.gc();
    return { time, memory: (process.memoryUsage().heapUsed - before) / kept.length };
  });
  return { time: median(samples.map(({ time }) => time)), memory: median(samples.map(({ memory }) => memory)) };
}

for (const [work, build] of Object.entries(works)) {
  const costs = [1000, 10_000, 100_000].map((size) => cost(build, size));
  const growth = (key) => Math.max(costs[1][key] / costs[0][key], costs[2][key] / costs[1][key]);
  const times = costs.map(({ time }) => time.toFixed(1)).join(', ');
  const figure = `${times} ms; each 10× costs at most ${growth('time').toFixed(1)}× the time and ${growth('memory').toFixed(1)}× the memory`;
  report(`1,000, 10,000 and 100,000 ${work}`, figure, growth('time') <= 15 && growth('memory') <= 15);
}
