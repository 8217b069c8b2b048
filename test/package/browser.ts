import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

export const browserPath = (process.env['PATH'] ?? '')
  .split(delimiter)
  .flatMap((folder) => ['chromium', 'chromium-browser', 'google-chrome'].map((name) => join(folder, name)))
  .find((path) => existsSync(path));

export const skipsBrowser = !browserPath && process.env['CYPHERLOOM_REQUIRE_BROWSER'] !== '1';
if (skipsBrowser) console.warn('SKIPPED: the tests in a browser need Chromium or Chrome on the PATH.');
