import type { Statement } from '../build/statement.js';
import { CypherloomError, fail } from '../errors.js';
import type { Executor, Runnable } from '../execute/executor.js';
import type { CypherText, Dialect } from '../print/options.js';
import { checksumOf } from './files.js';
import type { MigrationFile } from './files.js';
import { loadModule } from './modules.js';
import { kindOf, statementsOf } from './script.js';
import type { StatementKind } from './script.js';
import { readTextFile } from './text-file.js';

/**
 * One step of a migration: a schema command, a query, Cypher text, or a function that works in the migration's
 * transaction. A migration exports `up`, and perhaps `down`, as a step or a list of steps.
 *
 * @example
 * ```ts
 * const up: MigrationStep[] = [
 *   createIndex({ name: 'person_born', node: 'Person', properties: ['born'] }),
 *   'MATCH (p:Person) SET p.active = true',
 *   async (tx) => {
 *     if (!(await tx.first(Person.find({ name: 'Ann' })))) await tx.run(Person.create({ name: 'Ann' }));
 *   },
 * ];
 * ```
 */
export type MigrationStep = Runnable | string | ((tx: Executor) => unknown) | readonly MigrationStep[];

export type Direction = 'up' | 'down';

export interface Step {
  readonly kind: StatementKind;
  /** For messages: the file, and the line or the step's number. */
  readonly place: string;
  /** What the step is recognised by when a run resumes. */
  readonly text: string;
  readonly action: Runnable | ((tx: Executor) => unknown);
}

function scriptSteps(script: string, source: string, placeOf: (line: number) => string): Step[] {
  return statementsOf(script, source).map(({ text, line }) => ({
    kind: kindOf(text),
    place: placeOf(line),
    text,
    action: { text, parameters: {} },
  }));
}

function moduleSteps(value: unknown, place: string, dialect: Dialect): Step[] {
  if (typeof value === 'string') return scriptSteps(value, place, () => place);
  if (typeof value === 'function') {
    return [{ kind: 'data', place, text: String(value).replace(/\s+/g, ''), action: value as Step['action'] }];
  }
  const action = value as Partial<Statement & CypherText> | null | undefined;
  let text;
  try {
    text = typeof action?.toCypher === 'function' ? action.toCypher({ dialect }).text : action?.text;
  } catch (cause) {
    if (!(cause instanceof CypherloomError)) throw cause;
    fail(cause.code, `${place}: ${cause.message}`, { cause });
  }
  if (typeof text !== 'string') {
    fail('INVALID_FILE', `${place} is not a query, a schema command, Cypher text or a function.`);
  }
  return [{ kind: kindOf(text), place, text, action: action as Step['action'] }];
}

/** Loads and prints the steps of one direction, and runs none. There may be no way down. */
export async function loadSteps(
  file: MigrationFile,
  direction: Direction,
  dialect: Dialect,
  encoding: string | undefined,
): Promise<Step[] | undefined> {
  if (file.language === 'cypher') {
    const path = direction === 'up' ? file.path : file.downPath;
    if (!path) return undefined;
    const script = direction === 'up' ? file.text : await readTextFile(path, encoding);
    return scriptSteps(script, path, (line) => `${path}, line ${line}`);
  }
  const module = await loadModule(file.path, file.text);
  const migration: Record<string, unknown> = 'up' in module ? module : Object(module.default);
  if (migration.up === undefined) {
    fail('INVALID_FILE', `${file.path} does not export \`up\`. Write: export const up = [/* steps */];`);
  }
  if (migration[direction] === undefined) return undefined;
  return [migration[direction]]
    .flat(100)
    .flatMap((value, at) => moduleSteps(value, `${file.path}, step ${at + 1} of ${direction}`, dialect));
}

/** Tells whether the steps that a run has finished are still the first of the file. */
export function checksumOfSteps(steps: readonly Step[], count: number): string {
  return checksumOf(JSON.stringify(steps.slice(0, count).map((step) => step.text)));
}
