import type { Executor } from 'cypherloom';
import { parse } from 'cypherloom/parse';
import { readOnly, tenant, withPlugins } from 'cypherloom/plugins';

/** Runs Cypher that a customer or a language model wrote, on one tenant's data. */
export async function ask(db: Executor, org: string, text: string, { limit = 100, timeout = 5000 } = {}) {
  const reader = withPlugins(db, readOnly(), tenant({ property: 'org', value: org }));
  const rows: unknown[] = [];
  // Leaving a stream ends its query, whatever LIMIT the text has or lacks.
  for await (const row of reader.stream(parse(text), { timeout })) {
    if (rows.length === limit) return { rows, isCut: true };
    rows.push(row);
  }
  return { rows, isCut: false };
}
