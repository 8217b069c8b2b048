import { execFile } from 'node:child_process';
import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';

export const root = fileURLToPath(new URL('../..', import.meta.url));

const SOURCES = [
  'src',
  '.ci/declarations.ts',
  'package.json',
  'package-lock.json',
  'tsconfig.json',
  'tsup.config.ts',
  'LICENSE',
];
const PEERS = ['neo4j-driver', '@grafeo-db/js', 'falkordb', 'typescript', '@types/node'];

/** npm's and vitest's own variables would point a child at the checkout, and the application's at a real database. */
const INHERITED = /^(?:npm_(?!config_(?:registry|cache))|vitest|graphdb_|neo4j_|force_color)/i;
const environment = Object.fromEntries(Object.entries(process.env).filter(([name]) => !INHERITED.test(name)));

export async function run(command: string, args: string[], cwd: string, variables = {}): Promise<string> {
  try {
    const shell = process.platform === 'win32' && command === 'npm';
    const env = { ...environment, ...variables };
    return (await promisify(execFile)(command, args, { cwd, env, shell, maxBuffer: 1 << 26 })).stdout;
  } catch (error) {
    const { stdout, stderr } = error as { stdout: string; stderr: string };
    throw new Error(`${command} ${args.join(' ')} failed:\n${stdout}\n${stderr}`, { cause: error });
  }
}

/** Copies what the package is built from. */
export function copySources(to: string): void {
  for (const source of SOURCES) fs.cpSync(join(root, source), join(to, source), { recursive: true });
}

function fingerprint(): string {
  const hash = createHash('sha256');
  const inSrc = fs.readdirSync(join(root, 'src'), { recursive: true }).map((file) => join('src', String(file)));
  for (const file of [...SOURCES, ...inSrc.sort()]) {
    if (fs.statSync(join(root, file)).isFile()) hash.update(file).update(fs.readFileSync(join(root, file)));
  }
  return hash.digest('hex').slice(0, 16);
}

/** The package as `npm pack` makes it. It is built in a copy, once for each state of the sources. */
export async function packedTarball(): Promise<string> {
  const cache = join(root, '.cache', 'packed');
  const tarball = join(cache, `${fingerprint()}.tgz`);
  if (fs.existsSync(tarball)) return tarball;
  fs.mkdirSync(cache, { recursive: true });
  const copy = fs.mkdtempSync(join(cache, 'build-'));
  try {
    copySources(copy);
    await run('npm', ['pack'], copy);
    fs.renameSync(
      join(
        copy,
        fs.readdirSync(copy).find((file) => file.endsWith('.tgz'))!,
      ),
      tarball,
    );
  } finally {
    fs.rmSync(copy, { recursive: true, force: true });
  }
  return tarball;
}

export interface Installation {
  readonly type: 'module' | 'commonjs';
  /** Also installs the optional peers and TypeScript. */
  readonly peers: boolean;
  /** What to give `npm install`. The packed tarball by default. */
  readonly from?: string;
}

async function npmInstall(project: string, source: string, peers: boolean): Promise<void> {
  const versionOf = (name: string) =>
    JSON.parse(fs.readFileSync(join(root, 'node_modules', name, 'package.json'), 'utf8')).version;
  const extra = peers ? PEERS.map((name) => `${name}@${versionOf(name)}`) : [];
  await run('npm', ['install', '--prefer-offline', '--no-audit', '--no-fund', source, ...extra], project);
}

/** The `node_modules` that installing the tarball gives. npm runs once for each state of the sources. */
export async function installedPackages(peers: boolean): Promise<string> {
  const tarball = await packedTarball();
  const folder = tarball.replace(/\.tgz$/, peers ? '-with-peers' : '-alone');
  if (!fs.existsSync(folder)) {
    const draft = fs.mkdtempSync(`${folder}-`);
    fs.writeFileSync(join(draft, 'package.json'), '{}');
    await npmInstall(draft, tarball, peers);
    // A suite beside this one may have got there first.
    if (fs.existsSync(folder)) fs.rmSync(draft, { recursive: true });
    else fs.renameSync(draft, folder);
  }
  return join(folder, 'node_modules');
}

/** Hard links cost next to nothing, and a project made of them cannot see the checkout's packages, as one of symlinks can. */
function linkTree(from: string, to: string): void {
  fs.mkdirSync(to);
  for (const entry of fs.readdirSync(from, { withFileTypes: true })) {
    const [source, target] = [join(from, entry.name), join(to, entry.name)];
    if (entry.isDirectory()) linkTree(source, target);
    else if (entry.isSymbolicLink()) fs.symlinkSync(fs.readlinkSync(source), target);
    else {
      try {
        fs.linkSync(source, target);
      } catch {
        // The two are on different file systems.
        fs.copyFileSync(source, target);
      }
    }
  }
}

/** A new project outside the checkout, with the package installed. The caller removes it. */
export async function installPackage({ type, peers, from }: Installation): Promise<string> {
  const project = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'cypherloom-project-')));
  fs.writeFileSync(join(project, 'package.json'), JSON.stringify({ name: 'app', private: true, type }));
  if (from) await npmInstall(project, from, peers);
  else linkTree(await installedPackages(peers), join(project, 'node_modules'));
  return project;
}
