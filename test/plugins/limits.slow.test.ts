import { parse } from 'cypherloom/parse';
import { tenant } from 'cypherloom/plugins';
import { expect, it } from 'vitest';

// Listing the scope at each of these clauses would take far longer than the test's time limit.
it.each(['RETURN * NEXT', 'WITH DISTINCT *'])('filters 30,000 matches with %s between them', (between) => {
  const matches = Array.from({ length: 30_000 }, (_, at) => `MATCH (v${at}:A) ${between}`);
  const query = parse(`${matches.join('\n')} RETURN v0`);
  const { text } = query.toCypher({ plugins: [tenant({ property: 'org', value: 'a' })] });
  expect(text.match(/\$_tenant_org/g)).toHaveLength(30_000);
});
