import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import type { SchemaItem } from '../../ast/commands.js';
import type { SchemaCommand } from '../../builder/query/command.js';
import { array, render, sequence } from '../../codegen/code.js';
import { Module } from '../../codegen/module.js';
import { writeStatement } from '../../codegen/statements.js';
import { administrationOf, DIALECT_FOLDERS } from '../../dialects/commands.js';
import type { DialectName } from '../../dialects/options.js';
import { fail } from '../../errors.js';
import { migrationStatus } from '../../migrate/running/runner.js';
import { describeFailure, readCatalog } from '../../schema/catalog.js';
import { dropConstraint, dropIndex } from '../../schema/drop.js';
import { commandFor, itemsOf } from '../../schema/from-models.js';
import { withDatabase } from '../project/connection.js';
import { migrationFolders } from '../project/target.js';
import { fileOptions } from './migrate.js';
import { loadModels } from '../project/model-files.js';
import { comment, wordsOf } from '../models/model-source.js';
import { print, warn } from '../output.js';
import type { Project, ProjectOptions } from '../project/config.js';
import { loadProject } from '../project/index.js';
import { coversSame, differenceOf } from '../models/schema-difference.js';
import { makeFolder, writeNewFile } from '../project/write-file.js';
import { missingData } from '../models/missing-data.js';

interface Flags extends ProjectOptions {
  readonly format: 'ts' | 'js' | 'cypher';
  readonly fromModels?: boolean;
  readonly enterprise?: boolean;
  readonly only?: string;
}

interface Content {
  readonly up: readonly SchemaCommand[];
  readonly down: readonly SchemaCommand[];
  readonly remarks: readonly string[];
  readonly dialect?: DialectName;
}

const EMPTY: Content = { up: [], down: [], remarks: [] };

/** The time in UTC, unless a migration has that version or a later one. */
async function nextVersion(folders: readonly string[]): Promise<bigint> {
  let version = BigInt(new Date().toISOString().replace(/\D/g, '').slice(0, 14));
  for (const folder of folders.flatMap((shared) => [shared, ...DIALECT_FOLDERS.map((own) => join(shared, own))])) {
    for (const name of await readdir(folder).catch(() => [])) {
      const taken = BigInt(/^V?(\d+)[._]/i.exec(name)?.[1] ?? 0);
      if (taken >= version) version = taken + 1n;
    }
  }
  return version;
}

function dropFor(item: SchemaItem, dialect: DialectName): SchemaCommand {
  const drop = item.kind === 'index' ? dropIndex : dropConstraint;
  return administrationOf(dialect).keepsNames ? drop(item.name!, { ifExists: true }) : drop(commandFor(item, dialect));
}

async function fromModels(project: Project, flags: Flags): Promise<Content> {
  const models = await loadModels(project);
  const enterprise = flags.enterprise ?? false;
  return withDatabase(project, flags, async (db) => {
    const { dialect } = db;
    const { migrations } = await migrationStatus(db, fileOptions(project, flags));
    if (migrations.some(({ state }) => state === 'pending' || state === 'partial')) {
      warn('some migrations are not applied yet, so this one may repeat their commands.');
    }
    const wanted = itemsOf(models, { enterprise, dialect, tenant: project.config.tenant });
    const catalog = await readCatalog(db);
    const failed = catalog.find((had) => had.failure !== undefined && wanted.some((item) => coversSame(had, item)));
    if (failed) fail('DATABASE_ERROR', `${describeFailure(failed)} Mend the data, drop the index, and run this again.`);
    const { changes, kept } = differenceOf(wanted, catalog, {
      enterprise,
      indexesConstraints: administrationOf(dialect).indexesConstraints,
    });
    const change = (old: readonly SchemaItem[], added: readonly SchemaItem[]): SchemaCommand[] => [
      ...old.map((item) => dropFor(item, dialect)),
      ...added.map((item) => commandFor(item, dialect)),
    ];
    const remarks = kept.map(
      ({ type, kind, labels, properties }) =>
        `No model states the ${type} ${kind} on ${labels.join('|')}(${properties.join(', ')}). It is left as it is.`,
    );
    const gaps = await missingData(db, models);
    for (const gap of gaps) warn(gap);
    remarks.push(...gaps);
    const up = changes.flatMap(({ drop, create }) => change(drop, create));
    return { up, down: changes.toReversed().flatMap(({ drop, create }) => change(create, drop)), remarks, dialect };
  });
}

function moduleText({ up, down, remarks }: Content, typed: boolean): string {
  const module = new Module();
  const declare = (name: string, commands: readonly SchemaCommand[], hint: string): string => {
    const steps = commands.length
      ? array(commands.map(({ ast }) => writeStatement(ast, module)))
      : `[\n  // ${hint}\n]`;
    return render(sequence(`export const ${name}${typed ? ': MigrationStep[]' : ''} = `, steps, ';'));
  };
  const exports = [
    declare('up', up, 'Each step is a schema command, a query, Cypher text, or async (tx) => { … }.'),
    declare('down', down, 'The steps that undo it. If it cannot be undone, remove this export.'),
  ];
  const imports = module.text([]);
  const head = [typed ? "import type { MigrationStep } from 'cypherloom/migrate';" : '', imports].join('\n').trim();
  return `${[head, remarks.map(comment).join('\n'), ...exports].filter(Boolean).join('\n\n')}\n`;
}

function scriptText(commands: readonly SchemaCommand[], remarks: readonly string[], dialect?: DialectName): string {
  // Neo4j decodes \uXXXX even in a comment, where it could end the line.
  const comments = remarks.map((remark) => comment(remark).replaceAll('\\', '\\\\'));
  return [...comments, ...commands.map((command) => `${command.toCypher({ dialect }).text};`), ''].join('\n');
}

export async function generateMigration(name: string, flags: Flags): Promise<void> {
  const title = wordsOf(name).join('_').toLowerCase();
  if (!title) fail('INVALID_ARGUMENT', `"${name}" cannot name a migration. Give a name such as add_planets.`);
  if (flags.enterprise && !flags.fromModels) fail('INVALID_ARGUMENT', '--enterprise needs --from-models.');
  const project = await loadProject(flags);
  const folders = migrationFolders(project, flags);
  await makeFolder(folders[0]!);
  const content = flags.fromModels ? await fromModels(project, flags) : EMPTY;
  if (flags.fromModels && !content.up.length)
    return print('The database already has what the models need. Nothing was written.');

  const stem = `${await nextVersion(folders)}_${title}`;
  const path = join(folders[0]!, flags.only ?? '', stem);
  if (flags.format !== 'cypher')
    return writeNewFile(`${path}.${flags.format}`, moduleText(content, flags.format === 'ts'), false);
  const remarks = flags.fromModels
    ? content.remarks
    : [`Statements go here. Those that undo them go in ${stem}.down.cypher.`];
  await writeNewFile(`${path}.cypher`, scriptText(content.up, remarks, content.dialect), false);
  if (flags.fromModels) await writeNewFile(`${path}.down.cypher`, scriptText(content.down, [], content.dialect), false);
}
