import { createRequire } from 'node:module';
import { Command, InvalidArgumentError, Option } from 'commander';
import { DIALECT_FOLDERS } from '../dialects/commands.js';
import { convert } from './commands/convert.js';
import { generateMigration } from './commands/generate-migration.js';
import { generateNode, generateRelationship } from './commands/generate-model.js';
import { check } from './commands/check.js';
import { diagram } from './commands/diagram.js';
import { generateQueries } from './commands/generate-queries.js';
import { init } from './commands/init.js';
import { introspect } from './commands/introspect.js';
import { baseline, migrate, status, unlock } from './commands/migrate.js';
import { note, oneLine } from './output.js';
import { ping } from './commands/ping.js';
import { run } from './commands/run/index.js';

const FORCE = ['-f, --force', 'overwrite an existing file'] as const;
const OUT = ['-o, --out <file>', 'write to this file, not to standard output'] as const;
const CONFIG = ['-c, --config <file>', 'the configuration file (default: cypherloom.config.ts)'] as const;
const ENCODING = ['--encoding <name>', 'for files that are not UTF-8 or UTF-16, such as windows-1252'] as const;
const LEGACY = ['--legacy', 'upgrade the syntax of Neo4j 2 to 4'] as const;
const PROPERTIES = ['[properties...]', 'each as name:type, then any of :key :unique :index :optional'] as const;

/** What was typed as part of an unknown option may be a password. */
const OPTION_VALUE = /(unknown option '(?:--[\w-]+(?==)|-\w)).*'/;

const TYPES_HELP = `
Types: string (the default), integer, bigint, float, boolean, date, time, localTime, datetime, localDateTime,
duration, point, bytes, json, createdAt, updatedAt, enum=a,b,c, vector=384, and lists such as string[]`;

function wholeNumber(least: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least) return Number(text);
    throw new InvalidArgumentError(`Give a whole number from ${least}.`);
  };
}

function commaList(text: string, earlier: string[] = []): string[] {
  const items = text.split(',').map((item) => item.trim());
  if (items.includes('')) throw new InvalidArgumentError('Give names with commas between them.');
  return [...earlier, ...items];
}

function collect(item: string, earlier: string[] = []): string[] {
  return [...earlier, item];
}

function connected(command: Command): Command {
  return command
    .option(...CONFIG)
    .option('-e, --env <name>', 'the environment (default: CYPHERLOOM_ENV, NODE_ENV or development)')
    .option('--env-file <file>', "read variables from this file (default: the project's .env)")
    .option('--connection <role>', 'the connection in that environment (default: primary)')
    .option('--url <url>', 'connect here instead; GRAPHDB_URL keeps a password out of the process list');
}

function withFolders(command: Command): Command {
  return connected(command).option('-d, --dir <folder>', 'a migrations folder; can be repeated', collect);
}

function locking(command: Command): Command {
  return withFolders(command)
    .option('--lock-timeout <seconds>', 'how long to wait for another runner (default: 600)', wholeNumber(0))
    .option(...ENCODING);
}

function running(command: Command): Command {
  return locking(command)
    .option('--dry-run', 'print the Cypher and change nothing')
    .option('--repeat-batch', 'run an interrupted step that commits by itself again from its start')
    .option(...LEGACY);
}

function addMigrate(parent: Command): void {
  const outOfOrder = ['--allow-out-of-order', 'accept a pending migration that is older than an applied one'] as const;
  running(parent.command('up').description('apply the pending migrations'))
    .option('--to <version>', 'stop after this version')
    .option(...outOfOrder)
    .action((flags) => migrate('up', flags));
  running(parent.command('down').description('undo the latest migration'))
    .addOption(new Option('-n, --count <n>', 'undo this many').argParser(wholeNumber(1)).conflicts('to'))
    .option('--to <version>', 'undo all after this version; 0 undoes every migration')
    .action((flags) => migrate('down', flags));
  locking(parent.command('baseline').description('record migrations as applied without running them'))
    .requiredOption('--to <version>', 'the last version whose changes the database has')
    .option('--dry-run', 'list them and change nothing')
    .action(baseline);
  withFolders(parent.command('status').description('list the migrations, and fail if files and history disagree'))
    .option('--json', 'print JSON')
    .option(...outOfOrder)
    .option(...ENCODING)
    .action(status);
  connected(parent.command('unlock').description("remove a dead runner's lock at once")).action(unlock);
}

function addGenerate(parent: Command): void {
  parent
    .command('node')
    .description('write a node model')
    .argument('<name>', 'its label')
    .argument(...PROPERTIES)
    .option('--labels <labels>', 'more labels, with commas between them', commaList)
    .option(...FORCE)
    .option(...CONFIG)
    .addHelpText('after', `${TYPES_HELP}\n\nExample: cypherloom generate node Planet name:string:key mass:float`)
    .action(generateNode);
  parent
    .command('relationship')
    .description('write a relationship model')
    .argument('<name>', 'such as ActedIn or ACTED_IN')
    .argument(...PROPERTIES)
    .option('--from <models>', 'the models at its start (default: any node)', commaList)
    .option('--to <models>', 'the models at its end (default: any node)', commaList)
    .option('--type <type>', 'its type (default: the name in UPPER_SNAKE_CASE)')
    .option(...FORCE)
    .option(...CONFIG)
    .addHelpText('after', `${TYPES_HELP}\n\nExample: cypherloom generate relationship Orbits --from Planet --to Star`)
    .action(generateRelationship);
  withFolders(parent.command('migration').description('write a migration'))
    .argument('<name>', 'what it does, such as add_planets')
    .addOption(new Option('--format <format>', 'the kind of file').choices(['ts', 'js', 'cypher']).default('ts'))
    .option('--from-models', 'fill it with the difference between the models and the database')
    .option('--enterprise', 'with --from-models: also existence, key and type constraints')
    .addOption(new Option('--only <database>', "put it in that database's own folder").choices(DIALECT_FOLDERS))
    .action(generateMigration);
  parent
    .command('queries')
    .description('write a typed, prepared query for each .cypher file')
    .argument('<paths...>', '.cypher files, or folders of them')
    .requiredOption('-o, --out <file>', 'the module to write')
    .option('--watch', 'write it again whenever a query or a model changes')
    .addOption(new Option('--check', 'write nothing, and fail if the module is out of date').conflicts('watch'))
    .option(...FORCE)
    .option(...CONFIG)
    .action(generateQueries);
}

export function createProgram(): Command {
  const { version } = createRequire(import.meta.url)('cypherloom/package.json') as { version: string };
  const program = new Command('cypherloom')
    .description('Migrations, models and Cypher conversion for Neo4j, Memgraph and FalkorDB')
    .version(version)
    .exitOverride()
    .configureOutput({ outputError: (text) => note(oneLine(text).replace(OPTION_VALUE, "$1'")) });
  program
    .command('init')
    .description('write cypherloom.config.ts, and make the folders for migrations and models')
    .option(...FORCE)
    .action(init);
  addMigrate(program.command('migrate').description('apply, undo and list migrations'));
  addGenerate(program.command('generate').description('write a model, a migration or typed queries'));
  connected(program.command('introspect').description("write models from a database's data and constraints"))
    .option('--procedures <names>', "write these procedures and functions instead, as in 'db.*,apoc.text.*'", commaList)
    .option(...OUT)
    .option(...FORCE)
    .action(introspect);
  program
    .command('check')
    .description('check Cypher against the models')
    .argument('[paths...]', '.cypher files, JavaScript or TypeScript with Cypher in it, or folders (default: this one)')
    .option('--json', 'print JSON')
    .option(...ENCODING)
    .option(...CONFIG)
    .action(check);
  program
    .command('diagram')
    .description('draw the models as a Mermaid flowchart')
    .option(...OUT)
    .option(...FORCE)
    .option(...CONFIG)
    .action(diagram);
  program
    .command('convert')
    .description('turn Cypher into builder code')
    .argument(
      '[paths...]',
      '.cypher files, JavaScript or TypeScript with Cypher in it, or folders (default: standard input)',
    )
    .option(...LEGACY)
    .option(...ENCODING)
    .option(...OUT)
    .option(...FORCE)
    .action(convert);
  connected(program.command('run').description('run a Cypher script, with no history'))
    .argument('[file]', 'a .cypher file (default: standard input)')
    .option('-p, --param <name=value>', 'a parameter: a Cypher literal, or else text; can be repeated', collect)
    .option(...LEGACY)
    .option('--dry-run', 'check the script and print its statements; needs no database')
    .addOption(
      new Option('--profile', "print each statement's plan and cost, and roll everything back").conflicts('dryRun'),
    )
    .option('--json', 'print JSON')
    .option(...ENCODING)
    .action(run);
  connected(program.command('ping').description('check that the database answers')).action(ping);
  return program;
}
