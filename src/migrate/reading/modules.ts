import { resolve } from 'node:path';
import { fail } from '../../errors.js';
import { messageOf } from '../../values/storage.js';

/** The exports of a TypeScript or JavaScript module, ESM or CommonJS, run from text that is already decoded. */
export async function loadModule(path: string, text: string): Promise<Record<string, unknown>> {
  // jiti knows a language by its extension in lower case.
  const filename = resolve(path).replace(/\.\w+$/, (extension) => extension.toLowerCase());
  const { createJiti } = await import('jiti');
  // A cache on disk would keep a copy of the configuration, passwords included.
  const jiti = createJiti(filename, { fsCache: false, interopDefault: false });
  try {
    return Object(await jiti.evalModule(text, { filename, async: true, forceTranspile: true }));
  } catch (cause) {
    const [problem = '', place = ''] = messageOf(cause).split('\n');
    const position = /:(\d+):\d+$/.exec(place);
    const where = position && place.includes(filename) ? `, line ${position[1]}` : position ? ` (${place.trim()})` : '';
    const cure = /^Cannot find (?:module|package) 'cypherloom/.test(problem) ? '. Run: npm install cypherloom' : '';
    fail('INVALID_FILE', `Cannot load ${path}${where}: ${problem.trim()}${cure}`, { cause });
  }
}
