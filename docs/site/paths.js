import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const SITE = fileURLToPath(new URL('.', import.meta.url));
export const ROOT = join(SITE, '../..');
/** The Markdown and the static files, as VitePress reads them. */
export const CONTENT = join(SITE, '.cache/content');
export const PUBLIC = join(CONTENT, 'public');
