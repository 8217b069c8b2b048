import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import * as cypherloom from 'cypherloom';
import { transformSync } from 'esbuild';
import { isInt } from 'neo4j-driver';
import { expect, it } from 'vitest';
import { describeOnOneServer } from '../server/servers.js';

interface Recipe {
  readonly id: string;
  readonly setup: readonly string[];
  readonly expected: readonly unknown[];
  readonly file?: { readonly name: string; readonly text: string };
}

const read = (path: string): string => readFileSync(new URL(path, import.meta.url), 'utf8');
const recipes = JSON.parse(read('recipes.json')) as Recipe[];
const code = [...read('../../docs/cookbook.md').matchAll(/^```ts\n(.*?)^```/gms)].map(([, block]) => block).join('\n');

/** The page names each query after its recipe: `rank-neighbours` is `rankNeighbours`. */
const nameOf = ({ id }: Recipe): string => id.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());

/** Runs the page's own blocks, so that the page cannot differ from what is tested. */
function queriesOfPage(): Record<string, cypherloom.Query> {
  const program = transformSync(code, { loader: 'ts', format: 'cjs' }).code;
  const run = new Function('require', 'console', `${program}\nreturn { ${recipes.map(nameOf).join(', ')} };`);
  return run(() => cypherloom, { log() {} });
}

function withNumbers(value: unknown): unknown {
  if (isInt(value)) return value.toNumber();
  if (Array.isArray(value)) return value.map(withNumbers);
  if (typeof value !== 'object' || value === null) return value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, withNumbers(item)]));
}

const queries = queriesOfPage();

it('the cookbook does 23 jobs, without raw text or casts', () => {
  expect(recipes).toHaveLength(23);
  expect(code).not.toMatch(/\bcypher\b|\.raw\(|\bfn\b|\.typed\b|\sas\s|\bany\b|@ts-/);
});

describeOnOneServer('the cookbook', 'oldest', (server) => {
  for (const recipe of recipes) {
    const { id, setup, expected, file } = recipe;
    it.skipIf(file && !server.importFolder)(id, async () => {
      await server.wipe();
      if (file) writeFileSync(join(server.importFolder!, file.name), file.text);
      const session = server.driver.session();
      try {
        for (const statement of setup) await session.run(statement);
        const { records } = await session.run(queries[nameOf(recipe)]!.toCypher());
        expect(records.map((record) => withNumbers(record.toObject()))).toEqual(expected);
      } finally {
        await session.close();
      }
    });
  }
});
