import { spawn } from 'node:child_process';
import { rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { afterAll, beforeAll, expect } from 'vitest';
import { folderWith } from '../migrate/project.js';
import type { Files } from '../migrate/project.js';
import { installPackage } from '../package/install.js';
import type { Installation } from '../package/install.js';

export interface Outcome {
  readonly code: number | NodeJS.Signals;
  readonly out: string;
  readonly err: string;
}

interface Invocation {
  readonly env?: Record<string, string>;
  readonly input?: string | Uint8Array;
}

/** The developer's own database must never be the one that a test migrates. */
const inherited = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^(?:GRAPHDB_|NEO4J_|CYPHERLOOM_|NODE_ENV)/.test(name)),
);

export function runNode(cwd: string, args: string[], { env, input }: Invocation = {}): Promise<Outcome> {
  const child = spawn(process.execPath, args, { cwd, env: { ...inherited, ...env } });
  let [out, err] = ['', ''];
  child.stdout.setEncoding('utf8').on('data', (text) => (out += text));
  child.stderr.setEncoding('utf8').on('data', (text) => (err += text));
  child.stdin.end(input);
  return new Promise((resolve) => child.on('close', (code, signal) => resolve({ code: code ?? signal!, out, err })));
}

export interface App {
  readonly folder: string;
  cli(args: string | string[], invocation?: Invocation): Promise<Outcome>;
  /** Expects success, and gives the standard output. */
  ok(args: string | string[], invocation?: Invocation): Promise<string>;
  /** Compiles every TypeScript file under `strict`. */
  compile(): Promise<void>;
}

export interface Installed {
  require<Module>(name: string): Module;
  /** An empty project that sees the installed package, and lasts as long as the test. */
  app(files?: Files, env?: Record<string, string>): App;
}

/** Installs the packed package once for a test file. */
export function useInstalled(installation: Installation): Installed {
  let root: string;
  beforeAll(async () => void (root = await installPackage(installation)));
  afterAll(() => root && rmSync(root, { recursive: true, force: true }));
  return {
    require: (name) => createRequire(join(root, 'package.json'))(name),
    app(files = {}, env = {}) {
      const folder = folderWith({ 'package.json': JSON.stringify({ type: installation.type }), ...files }, root);
      const cli: App['cli'] = (args, invocation) =>
        runNode(
          folder,
          [join(root, 'node_modules/cypherloom/dist/cli.js'), ...(Array.isArray(args) ? args : args.split(' '))],
          {
            ...invocation,
            env: { ...env, ...invocation?.env },
          },
        );
      return {
        folder,
        cli,
        async ok(args, invocation) {
          const { code, out, err } = await cli(args, invocation);
          expect(code, err).toBe(0);
          return out;
        },
        async compile() {
          const strict = { strict: true, noUnusedLocals: true, noEmit: true, skipLibCheck: true };
          const compilerOptions = { ...strict, module: 'nodenext', target: 'es2022', types: [] };
          writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions }));
          expect(await runNode(folder, [join(root, 'node_modules/typescript/bin/tsc')])).toMatchObject({
            code: 0,
            out: '',
          });
        },
      };
    },
  };
}

/** A failure is a non-zero exit and one line, with no stack trace. */
export function expectError({ code, err }: Outcome, message: RegExp): void {
  expect(err.replace(/^(?:Applying| {2}\w).*\n/gm, '')).toMatch(/^error: .*\n$/);
  expect(err).toMatch(message);
  expect(code).not.toBe(0);
}
