import { join } from 'node:path';
import { expect, it } from 'vitest';
import { root, run } from '../package/install.js';

it('keeps two tenants apart in the example service, and guards Cypher from outside', async () => {
  const output = await run(
    process.execPath,
    [join(root, 'node_modules/tsx/dist/cli.mjs'), 'docs/examples/tenants/main.ts'],
    root,
  );
  expect(output.trim().split('\n')).toEqual([
    'token-a POST /notes 201 {"slug":"plan","text":"Ship it"}',
    'token-a POST /notes 201 {"slug":"todo","text":"Test it"}',
    'token-r POST /notes 201 {"slug":"plan","text":"Copy it"}',
    'token-r DELETE /notes/todo 404 {"error":"No such note."}',
    'token-r GET /notes 200 [{"slug":"plan","text":"Copy it"}]',
    '{"rows":[{"text":"Ship it"}],"isCut":true}',
    '"The readOnly plugin refuses DELETE. Run it on an executor without this plugin."',
  ]);
});
