import { median, report } from './report.js';

/**
 * Reports the median of the ratios of paired runs, in alternating order, after two rounds of warming up. `inputFor` makes
 * each run's argument, outside the time.
 */
export async function comparePairs(work, rival, [ours, theirs], target = 1.15, inputFor = () => undefined) {
  const pairs = [];
  for (let round = 0; round < 13; round++) {
    const pair = [];
    for (const side of round % 2 ? [0, 1] : [1, 0]) {
      const input = inputFor(round * 2 + side);
      globalThis.gc();
      const start = performance.now();
      await [ours, theirs][side](input);
      pair[side] = performance.now() - start;
    }
    if (round >= 2) pairs.push(pair);
  }
  const ratio = median(pairs.map(([a, b]) => a / b));
  const [a, b] = [0, 1].map((side) => median(pairs.map((pair) => pair[side])).toFixed(0));
  report(work, `${ratio.toFixed(2)}× ${rival} (${a} and ${b} ms)`, ratio <= target);
}
