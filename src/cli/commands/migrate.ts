import { baselineMigrations } from '../../migrate/running/baseline.js';
import { unlockMigrations } from '../../migrate/history/lock.js';
import type { MigrationEvent, MigrationOptions } from '../../migrate/running/options.js';
import { refuseProblems } from '../../migrate/running/plan.js';
import { migrateDown, migrateUp, migrationStatus } from '../../migrate/running/runner.js';
import type { Direction } from '../../migrate/reading/step.js';
import { withDatabase } from '../project/connection.js';
import { migrationFolders } from '../project/target.js';
import { note, print, table, warn, withoutPasswords, withProgress } from '../output.js';
import type { Project, ProjectOptions } from '../project/config.js';
import { loadProject } from '../project/index.js';

interface FileFlags extends ProjectOptions {
  readonly encoding?: string;
  readonly allowOutOfOrder?: boolean;
}

interface RunFlags extends FileFlags {
  readonly to?: string;
  readonly count?: number;
  readonly dryRun?: boolean;
  readonly repeatBatch?: boolean;
  readonly legacy?: boolean;
  /** In seconds. */
  readonly lockTimeout?: number;
}

export function fileOptions(project: Project, flags: FileFlags): MigrationOptions {
  const encoding = flags.encoding ?? project.config.encoding;
  return {
    folders: migrationFolders(project, flags),
    encoding,
    allowOutOfOrder: flags.allowOutOfOrder,
    onWarning: warn,
  };
}

function reporter(direction: Direction, update: (activity: string) => void): (event: MigrationEvent) => void {
  const [doing, done] = direction === 'up' ? ['Applying', 'Applied'] : ['Undoing', 'Undid'];
  let start = 0;
  return (event) => {
    if (event.type === 'waiting') {
      note(`Waiting for the lock, which ${event.holder} holds`);
      return update('Waiting for the lock');
    }
    const title = `${event.version}_${event.name}`;
    if (event.type === 'step') update(`${doing} ${title}, step ${event.step} of ${event.steps}`);
    else if (event.type === 'finished') print(`${done} ${title} in ${Math.round(performance.now() - start)} ms`);
    else {
      start = performance.now();
      note(`${doing} ${title}`);
    }
  };
}

export async function migrate(direction: Direction, flags: RunFlags): Promise<void> {
  const project = await loadProject(flags);
  const { to, count, dryRun, repeatBatch, legacy } = flags;
  const lockTimeout = flags.lockTimeout && flags.lockTimeout * 1000;
  const results = await withDatabase(project, flags, (db) =>
    withProgress('Preparing', (update) => {
      const onProgress = reporter(direction, update);
      const options = { ...fileOptions(project, flags), to, dryRun, repeatBatch, legacy, lockTimeout, onProgress };
      return direction === 'up' ? migrateUp(db, options) : migrateDown(db, { ...options, count });
    }),
  );
  if (!results.length) print(`${dryRun ? '// ' : ''}Nothing to ${direction === 'up' ? 'apply' : 'undo'}.`);
  for (const { version, name, cypher } of dryRun ? results : []) {
    print(`// ${version}_${name}\n${withoutPasswords(cypher!)}\n`);
  }
}

export async function baseline(flags: RunFlags & { readonly to: string }): Promise<void> {
  const project = await loadProject(flags);
  const { to, dryRun } = flags;
  const lockTimeout = flags.lockTimeout && flags.lockTimeout * 1000;
  const results = await withDatabase(project, flags, (db) =>
    withProgress('Recording', (update) =>
      baselineMigrations(db, {
        ...fileOptions(project, flags),
        to,
        dryRun,
        lockTimeout,
        onProgress: reporter('up', update),
      }),
    ),
  );
  if (!results.length) print('Nothing to record.');
  for (const { version, name } of results)
    print(`${dryRun ? 'Would record' : 'Recorded'} ${version}_${name} as applied`);
}

export async function status(flags: FileFlags & { json?: boolean }): Promise<void> {
  const project = await loadProject(flags);
  const found = await withDatabase(project, flags, (db) => migrationStatus(db, fileOptions(project, flags)));
  if (flags.json) print(JSON.stringify(found, null, 2));
  else if (!found.migrations.length) print('There are no migrations.');
  else {
    const rows = found.migrations.map((row) => [row.state, row.version, row.name ?? '(no file)', row.appliedAt ?? '']);
    print(table(['State', 'Version', 'Name', 'Applied at'], rows));
  }
  refuseProblems(found);
}

export async function unlock(options: ProjectOptions): Promise<void> {
  const removed = await withDatabase(await loadProject(options), options, unlockMigrations);
  print(removed ? 'Removed the lock.' : 'There is no lock.');
}
