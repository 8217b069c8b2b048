import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { expect, it } from 'vitest';

it('npm start prints each query, its parameters and its rows', async () => {
  const cwd = fileURLToPath(new URL('../..', import.meta.url));
  const { stdout } = await promisify(execFile)('npm', ['start'], { cwd, shell: process.platform === 'win32' });
  const steps = stdout.split(/^── /m).slice(1);
  expect(steps).toHaveLength(6);
  for (const step of steps) expect(step).toMatch(/\nRETURN [^]*\n {2}parameters: [^]*\n {2}rows: \[/);
  expect(steps[0]).toMatch(/UNWIND \$p1 AS row\nMERGE [^]*\nFOREACH [^]*rows: \[ \{ dishes: 4 \} \]/);
  expect(steps[2]).toContain("rows: [ { dish: 'Omelette', minutes: 10 }, { dish: 'Mujaddara', minutes: 55 } ]");
  expect(steps[3]).toContain("rows: [ { dishes: [ 'Fried rice', 'Omelette' ] } ]");
});
