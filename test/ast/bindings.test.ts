import fc from 'fast-check';
import { expect, it } from 'vitest';
import { bind, bindingOf, type Binding } from '../../src/ast/bindings.js';

it('finds the latest binding of a name in lists that share their tails, in any order of asking', () => {
  const step = fc.record({ back: fc.nat(3), name: fc.constantFrom(...'abcdefgh'), ask: fc.nat() });
  const check = fc.property(fc.array(step, { minLength: 150, maxLength: 200 }), (steps) => {
    const lists: [Binding<number> | undefined, Map<string, number>][] = [[undefined, new Map()]];
    for (const [value, { back, name, ask }] of steps.entries()) {
      const [list, expected] = lists[Math.max(0, lists.length - 1 - back)]!;
      lists.push([bind(list, name, value), new Map(expected).set(name, value)]);
      const [asked, known] = lists[ask % lists.length]!;
      for (const each of 'abcdefghi') expect(bindingOf(asked, each)?.value).toBe(known.get(each));
    }
  });
  fc.assert(check, { seed: 1, numRuns: 20 });
});
