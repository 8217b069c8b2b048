import { parameterNames } from '../../ast/raw-text.js';
import type { Statement } from '../../builder/query/statement.js';
import { dialectOf } from '../../dialects/index.js';
import type { DialectName } from '../../dialects/options.js';
import { CypherloomError, fail } from '../../errors.js';
import type { Executor, Runnable } from '../../execute/executor.js';
import type { Dialect } from '../../print/dialect.js';
import type { CypherText } from '../../print/index.js';
import { checksumOf, type MigrationFile } from './files.js';
import { loadModule } from './modules.js';
import { runFunction } from './returned.js';
import { scriptSteps, type Reading } from './script.js';
import { kindOf } from './statement-kind.js';
import type { Step } from './step.js';
import { readTextFile } from './text-file.js';

/**
 * One step of a migration: a schema command, a query, Cypher text, or a function that works in the migration's
 * transaction, and may return further steps. A migration exports `up`, and perhaps `down`, as a step or a list of steps.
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

type Given = Partial<Statement & CypherText>;

function shown(action: Given, text: string, dialect: DialectName | Dialect): string {
  try {
    return `${action.toCypher?.({ dialect, inline: true }).text ?? text};`;
  } catch (error) {
    // Some values, such as bytes, have no literal.
    if (error instanceof CypherloomError) return `${text};`;
    throw error;
  }
}

function statementStep(action: Given | null | undefined, place: string, dialect: DialectName | Dialect): Step {
  let printed: Given | null | undefined;
  try {
    printed = typeof action?.toCypher === 'function' ? action.toCypher({ dialect }) : action;
  } catch (cause) {
    if (!(cause instanceof CypherloomError)) throw cause;
    fail(cause.code, `${place}: ${cause.message}`, { cause });
  }
  const { text, parameters } = printed ?? {};
  if (typeof text !== 'string') {
    fail('INVALID_FILE', `${place} is not a query, a schema command, Cypher text or a function.`);
  }
  for (const name of parameterNames(text)) {
    if (!Object.hasOwn(parameters ?? {}, name) || parameters![name] === undefined)
      fail('MIGRATION_FAILED', `${place} would fail, so nothing was run: $${name} has no value.`);
  }
  const statement = async (): Promise<Runnable> => action as Runnable;
  return {
    kind: kindOf(text),
    place,
    text,
    sent: text,
    statement,
    get shown() {
      return shown(action!, text, dialect);
    },
  };
}

function functionStep(work: (tx: Executor) => unknown, place: string, reading: Reading): Step {
  return {
    kind: 'data',
    place,
    text: String(work).replace(/\s+/g, ''),
    shown: `// ${JSON.stringify(place)} is a function, which a dry run does not call.`,
    work: (tx) => runFunction(work, tx, reading),
  };
}

/** Loads and prints the steps of one direction, and runs none. There may be no way down. */
export async function loadSteps(
  file: MigrationFile,
  reading: Reading,
  encoding: string | undefined,
): Promise<Step[] | undefined> {
  const { direction, db } = reading;
  if (file.language === 'cypher') {
    const path = direction === 'up' ? file.path : file.downPath;
    if (!path) return undefined;
    const script = direction === 'up' ? file.text : await readTextFile(path, encoding);
    return scriptSteps(script, path, reading, (line) => `${path}, line ${line}`);
  }
  const module = await loadModule(file.path, file.text);
  const migration: Record<string, unknown> = 'up' in module ? module : Object(module.default);
  if (migration.up === undefined) {
    fail('INVALID_FILE', `${file.path} does not export \`up\`. Write: export const up = [/* steps */];`);
  }
  if (migration[direction] === undefined) return undefined;
  const steps: Step[] = [];
  for (const [at, value] of [migration[direction]].flat(100).entries()) {
    const place = `${file.path}, step ${at + 1} of ${direction}`;
    // The way down of an applied module cannot be edited, so no rule for pending files may refuse it.
    const done = direction === 'down' ? Infinity : reading.done - steps.length;
    if (typeof value === 'string') steps.push(...(await scriptSteps(value, place, { ...reading, done }, () => place)));
    else if (typeof value === 'function') steps.push(functionStep(value as Step['work'] & {}, place, reading));
    else steps.push(statementStep(value as Given, place, dialectOf(db)));
  }
  return steps;
}

/** Tells whether the steps that a run has finished are still the first of the file. */
export function checksumOfSteps(steps: readonly Step[], count: number): string {
  return checksumOf(JSON.stringify(steps.slice(0, count).map((step) => step.text)));
}
