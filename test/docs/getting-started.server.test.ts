import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { packedTarball, root, run } from '../package/install.js';
import { describeOnOneServer } from '../server/servers.js';
import { FENCE } from './programs.js';
import { variablesFor } from './project.js';

describeOnOneServer('getting started', 'newest', (server) => {
  it('works step by step, from an empty folder and the packed package', { timeout: 600_000 }, async () => {
    const project = fs.mkdtempSync(join(tmpdir(), 'cypherloom-start-'));
    onTestFinished(() => fs.rmSync(project, { recursive: true, force: true }));
    const tarball = await packedTarball();
    const shell = (line: string) =>
      run('sh', ['-c', line], project, { ...variablesFor(server), TARBALL: tarball, NO_COLOR: '1' });

    const outputs = new Map<string, string>();
    let shown = 0;
    for (const [, language, info, code] of fs
      .readFileSync(join(root, 'docs/getting-started.md'), 'utf8')
      .matchAll(FENCE)) {
      if (language === 'ts') fs.writeFileSync(join(project, /file=(\S+)/.exec(info!)![1]!), code!);
      else if (language === 'sh')
        for (const line of code!.trim().split('\n'))
          outputs.set(line, await shell(line.replace('git+file:///path/to/cypherloom', '"$TARBALL"')));
      else expect([...outputs.values()].at(-1), `output ${++shown}`).toBe(code);
    }
    expect([shown, outputs.get('npx vitest run')]).toEqual([2, expect.stringContaining('1 passed')]);

    const compile = [...outputs.keys()].find((line) => line.includes('tsc'))!;
    expect(await shell(compile.replace('movies.ts', '*.ts'))).toBe('');
    const path = join(project, 'movies.ts');
    fs.writeFileSync(path, fs.readFileSync(path, 'utf8').replace('m.title', 'm.titel'));
    await expect(shell(compile)).rejects.toThrow('titel');
  });
});
