import type { GrafeoDB } from '@grafeo-db/js';

const PREFIX = 'cypherloom_key_';

/**
 * Grafeo builds no index behind a uniqueness constraint, and without one each write scans every node. This gives each
 * constraint one, and drops those whose constraint is gone. Grafeo shares an index among all labels, by its property.
 */
export async function indexKeys(database: GrafeoDB): Promise<void> {
  const show = async (what: string): Promise<string[][]> =>
    (await database.executeCypher(`SHOW ${what}`)).rows() as string[][];
  const wanted = new Map<string, string>();
  for (const [, type, label, properties] of await show('CONSTRAINTS')) {
    if (!/UNIQUE|KEY/.test(type!)) continue;
    // Grafeo cannot quote a backtick, so no name that it shows should hold one.
    for (const key of properties!.split(', ').filter((key) => !`${label}${key}`.includes('`')))
      wanted.set(PREFIX + key, `FOR (n:\`${label}\`) ON (n.\`${key}\`)`);
  }
  for (const [name] of await show('INDEXES')) {
    if (name!.startsWith(PREFIX) && !wanted.delete(name!) && !name!.includes('`'))
      await database.executeCypher(`DROP INDEX \`${name}\``);
  }
  for (const [name, target] of wanted) await database.executeCypher(`CREATE INDEX \`${name}\` ${target}`);
}
