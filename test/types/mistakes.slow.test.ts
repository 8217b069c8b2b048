import * as fs from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { fetchPackage } from '../../bench/fetch.js';
import { root, run } from '../package/install.js';
import { IN_THE_DRIVER, MISTAKES, PRELUDE } from './mistakes.js';

const lines = [...MISTAKES.map(([code]) => code), ...IN_THE_DRIVER];
fs.mkdirSync(join(root, '.cache'), { recursive: true });
const project = fs.mkdtempSync(join(root, '.cache', 'mistakes-'));
fs.writeFileSync(join(project, 'tsconfig.json'), JSON.stringify({ extends: '../../tsconfig.json', include: ['*.ts'] }));
fs.writeFileSync(join(project, 'app.ts'), PRELUDE + lines.join(';\n'));
afterAll(() => fs.rmSync(project, { recursive: true }));

describe.each([
  ['5.9', () => join(root, 'node_modules/typescript')],
  ['7', () => fetchPackage('typescript', '7')],
])('on TypeScript %s', (_, compiler) => {
  let errors: string[];
  const errorsOf = (code: string) =>
    errors
      .filter((error) => error.startsWith(`app.ts(${PRELUDE.split('\n').length + lines.indexOf(code)},`))
      .join('\n');

  beforeAll(async () => {
    const output = await run(process.execPath, [join(compiler(), 'bin/tsc')], project).catch(
      ({ cause }) => cause.stdout,
    );
    errors = output.trim().split(/\r?\n(?=\S)/);
  });

  it.each(MISTAKES)('%s gives a short error that starts with advice', (code, advice) => {
    expect(errorsOf(code).split('\n')[0]).toMatch(advice);
    expect(errorsOf(code).length).toBeLessThanOrEqual(400);
  });

  it.each(IN_THE_DRIVER)('%s does not compile', (code) => expect(errorsOf(code)).toContain('is not assignable'));

  it('finds nothing else', () => expect(errors).toHaveLength(lines.length));
});
