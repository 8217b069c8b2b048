export const DIALECTS = ['neo4j', 'cypher5', 'cypher25', 'memgraph', 'falkordb'] as const;

/** All that a link holds. */
export interface State {
  direction: 'build' | 'convert';
  code: string;
  cypher: string;
  dialect: (typeof DIALECTS)[number];
  tenant: boolean;
  strict: boolean;
}

export const START: State = {
  direction: 'build',
  code: `import { count, defineNode, defineRelationship, match, node, t } from 'cypherloom';

const Person = defineNode('Person', { name: t.string().key(), born: t.integer() });
const Movie = defineNode('Movie', { title: t.string().key() });
const ActedIn = defineRelationship('ACTED_IN', { from: Person, to: Movie });

// Edit this, or choose an example.
export default match(node('p', Person).out(ActedIn, node('m', Movie)))
  .where(({ p }) => p.born.gt(1960))
  .return(({ p, m }) => ({ name: p.name, movies: count(m) }))
  .orderBy(({ movies }) => movies.desc())
  .limit(10);
`,
  cypher: `MATCH (p:Person)-[:ACTED_IN]->(m:Movie)
WHERE exists(p.born) AND m.title = {title}
RETURN p.name AS name, size((p)-->()) AS links
ORDER BY links DESC
`,
  dialect: 'neo4j',
  tenant: false,
  strict: false,
};

export function toFragment({ code, cypher, ...rest }: State): string {
  const shown = rest.direction === 'build' ? { code } : { cypher };
  const bytes = new TextEncoder().encode(JSON.stringify({ ...rest, ...shown }));
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
  return `#${base64.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '')}`;
}

/** Only what fits is taken, since a link is a stranger's. */
export function toState(given: Record<string, unknown>): State {
  const text = (key: 'code' | 'cypher'): string => (typeof given[key] === 'string' ? given[key] : START[key]);
  return {
    direction: given.direction === 'convert' ? 'convert' : 'build',
    code: text('code'),
    cypher: text('cypher'),
    dialect: DIALECTS.find((name) => name === given.dialect) ?? 'neo4j',
    tenant: given.tenant === true,
    strict: given.strict === true,
  };
}

/** Gives nothing for a link that cannot be read. */
export function fromFragment(fragment: string): State | undefined {
  try {
    const binary = atob(fragment.slice(1).replaceAll('-', '+').replaceAll('_', '/'));
    return toState(JSON.parse(new TextDecoder().decode(Uint8Array.from(binary, (letter) => letter.charCodeAt(0)))));
  } catch {
    return undefined;
  }
}
