import { measure } from './peers/mitata.js';

/** Prints a figure beside its target. */
export function report(work, figure, met) {
  console.log(`${met === undefined ? '      ' : met ? 'met   ' : 'MISSED'} ${work}: ${figure}`);
}

export function median(values) {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** Each contender's median nanoseconds a call. They take turns, so that a busy moment does not fall on one alone. */
export async function race(contenders, rounds = 7) {
  const times = Object.fromEntries(Object.keys(contenders).map((name) => [name, []]));
  for (let round = 0; round < rounds; round++) {
    for (const [name, work] of Object.entries(contenders))
      times[name].push((await measure(work, { min_cpu_time: 2e8 })).p50);
  }
  return Object.fromEntries(Object.entries(times).map(([name, values]) => [name, median(values)]));
}
