import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';
import { peers, root } from './fetch.js';
import { report } from './report.js';

const ours = (from) => `
  import { count, match, node } from '${from}';
  console.log(match(node('p', 'Person').out('ACTED_IN', node('m', 'Movie')))
    .where(({ p, m }) => p.prop('born').gt(1960).and(m.prop('title').startsWith('The')))
    .return(({ p, m }) => ({ name: p.prop('name'), movies: count(m) }))
    .orderBy(({ movies }) => movies.desc()).limit(10).toCypher());`;

const theirs = `
  import * as C from '@neo4j/cypher-builder';
  const p = new C.Node(), m = new C.Node(), movies = new C.NamedVariable('movies');
  console.log(new C.Match(new C.Pattern(p, { labels: ['Person'] }).related({ type: 'ACTED_IN' }).to(m, { labels: ['Movie'] }))
    .where(C.and(C.gt(p.property('born'), new C.Param(1960)), C.startsWith(m.property('title'), new C.Param('The'))))
    .return([p.property('name'), 'name'], [C.count(m), movies]).orderBy([movies, 'DESC']).limit(10).build());`;

async function bundle(contents, resolveDir = root) {
  const options = {
    bundle: true,
    minify: true,
    write: false,
    logLevel: 'error',
    metafile: true,
    format: 'esm',
    tsconfigRaw: { compilerOptions: { useDefineForClassFields: false } },
  };
  const { outputFiles, metafile } = await build({
    ...options,
    stdin: { contents, resolveDir },
    absWorkingDir: root,
  });
  return {
    kB: gzipSync(outputFiles[0].contents, { level: 9 }).length / 1000,
    inputs: Object.values(metafile.outputs)[0].inputs,
  };
}

const core = await bundle(ours('cypherloom/core'));
const main = await bundle(ours('cypherloom'));
const peer = await bundle(theirs, peers);
report(
  'The first query from cypherloom/core, bundled, minified and gzipped',
  `${core.kB.toFixed(1)} kB (@neo4j/cypher-builder ${peer.kB.toFixed(1)} kB)`,
  core.kB <= 33,
);
report('The same from the main entry', `${main.kB.toFixed(1)} kB`);

// The built package is a few large chunks, so the source tells where the bytes are.
const bytes = {};
for (const [path, { bytesInOutput }] of Object.entries((await bundle(ours('./src/index.ts'))).inputs)) {
  const folder = /^src\/(\w+)\//.exec(path)?.[1] ?? 'other';
  bytes[folder] = (bytes[folder] ?? 0) + bytesInOutput;
}
const parts = Object.entries(bytes)
  .filter(([, size]) => size)
  .sort(([, a], [, b]) => b - a);
report(
  "The main entry's minified kB before gzip",
  parts.map(([folder, size]) => `${folder} ${(size / 1000).toFixed(1)}`).join(', '),
);
