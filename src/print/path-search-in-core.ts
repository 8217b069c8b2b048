// In `cypherloom/core` this stands for path-search.ts. The dialect that has path searches brings their printer with it.
import type { printSearch as Full } from './path-search.js';

export const printSearch: typeof Full = (node, search, text, out) =>
  out.dialect.printSearch?.(node, search, text, out as never) ??
  out.unsupported(`The path search *${search.algorithm}`, (out.dialect.features?.pathSearch as string) || '');
