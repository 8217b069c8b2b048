#!/usr/bin/env node
import { CommanderError } from 'commander';
import { printError } from './output.js';
import { createProgram } from './program.js';

function finish(code: number): void {
  // A migration or a model may have opened something that would keep the process alive.
  process.stdout.write('', () => process.stderr.write('', () => process.exit(code)));
}

function crash(error: unknown): void {
  if (error instanceof CommanderError) return finish(error.exitCode && 2);
  printError(error);
  finish(1);
}

// A reader such as `head` may leave early, which must not stop a migration halfway.
for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error: NodeJS.ErrnoException) => error.code === 'EPIPE' || process.exit(1));
}
process.on('uncaughtException', crash);
createProgram()
  .parseAsync()
  .then(() => finish(Number(process.exitCode ?? 0)), crash);
