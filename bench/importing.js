import { execFileSync } from 'node:child_process';
import { peers, root } from './fetch.js';
import { median, report } from './report.js';

/** Milliseconds to load a package in a new process. */
function load(name, type) {
  const code = `const start = performance.now(); ${type === 'module' ? 'await import' : 'require'}('${name}'); console.log(String(performance.now() - start))`;
  return Number(
    execFileSync(process.execPath, [`--input-type=${type}`, '-e', code], { cwd: name === 'cypherloom' ? root : peers }),
  );
}

for (const type of ['module', 'commonjs']) {
  const samples = Array.from({ length: 21 }, () => [load('cypherloom', type), load('@neo4j/cypher-builder', type)]);
  const [ours, peer] = [0, 1].map((at) => median(samples.map((sample) => sample[at])));
  const figure = `${ours.toFixed(1)} ms, ${(ours / peer).toFixed(2)} of @neo4j/cypher-builder's ${peer.toFixed(1)} ms`;
  report(`Loading the main entry with ${type === 'module' ? 'import' : 'require'}`, figure, ours <= peer / 2);
}
