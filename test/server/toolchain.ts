import { execFile, spawnSync } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';

export const HERE = fileURLToPath(new URL('.', import.meta.url));
const CACHE = join(HERE, '../../.cache/neo4j');
const WINDOWS = process.platform === 'win32';

/** This machine lacks what a server needs. Any other failure to start is a fault, and is never skipped. */
export class ServerUnavailable extends Error {}

/** The `java` of a JDK that can run this Neo4j: from JAVA_HOME, else on the path, else installed beside that one. */
export function findJava(version: string): string {
  const needed = version.startsWith('5.') ? 17 : 21;
  const settings = spawnSync('java', ['-XshowSettings:properties', '-version'], { encoding: 'utf8' }).stderr ?? '';
  const onPath = /^\s*java\.home = (.+?)\s*$/m.exec(settings)?.[1];
  const beside = onPath ? readdirSync(dirname(onPath)).map((name) => join(dirname(onPath), name)) : [];
  for (const jdk of [process.env.JAVA_HOME, onPath, ...beside]) {
    // Server.java runs from source, which takes a compiler.
    if (!jdk || !existsSync(join(jdk, 'release')) || !existsSync(join(jdk, WINDOWS ? 'bin/javac.exe' : 'bin/javac')))
      continue;
    const major = /^JAVA_VERSION="(\d+)/m.exec(readFileSync(join(jdk, 'release'), 'utf8'))?.[1];
    if (Number(major) >= needed) return join(jdk, 'bin/java');
  }
  throw new ServerUnavailable(`it needs JDK ${needed} or later (install one, or set JAVA_HOME)`);
}

/** The jars of this Neo4j. Maven gets them once; the list is kept under `.cache/`. */
export async function findClasspath(version: string): Promise<string> {
  const file = join(CACHE, `${version}.classpath`);
  const cached = existsSync(file) ? readFileSync(file, 'utf8').trim() : '';
  if (cached && cached.split(delimiter).every((jar) => existsSync(jar))) return cached;

  mkdirSync(CACHE, { recursive: true });
  const draft = `${version}.${randomUUID()}`;
  // Relative paths, since Windows runs `mvn` through a shell.
  const options = ['-q', '-B', `-Dneo4j.version=${version}`, `-Dmdep.outputFile=../../.cache/neo4j/${draft}`];
  try {
    await promisify(execFile)('mvn', [...options, 'dependency:build-classpath'], {
      cwd: HERE,
      shell: WINDOWS,
      timeout: 900_000,
    });
  } catch (error) {
    rmSync(join(CACHE, draft), { force: true });
    const { code, stdout, message } = error as Error & { code?: unknown; stdout?: string };
    if (code === 'ENOENT') throw new ServerUnavailable('it needs Maven (`mvn` is not on the path)');
    throw new ServerUnavailable(`Maven could not get it: ${(stdout?.trim() || message).split('\n')[0]!.slice(0, 400)}`);
  }
  renameSync(join(CACHE, draft), file);
  return readFileSync(file, 'utf8').trim();
}
