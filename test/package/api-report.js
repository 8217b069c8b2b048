// Compares the built package's public types with the checked-in report. `--update` rewrites the report.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { install } from '../../.ci/install.js';

const tools = createRequire(install('test/package/tools'));
const { Extractor, ExtractorConfig } = tools('@microsoft/api-extractor');

const root = fileURLToPath(new URL('../..', import.meta.url));
const manifest = join(root, 'package.json');
const scratch = join(root, '.cache', 'api');
const update = process.argv.includes('--update');

// One module that holds every entry gives one report, in which shared types appear once.
const entries = Object.entries(JSON.parse(readFileSync(manifest, 'utf8')).exports).filter(
  // The light entry has only names of the main one.
  ([name, target]) => target.import && name !== './core',
);
const lines = entries.map(
  ([name, target]) => `export * as ${name.slice(2) || 'main'} from '../../${target.import.default}';`,
);
const entryPoint = join(scratch, 'entries.d.ts');
mkdirSync(scratch, { recursive: true });
writeFileSync(entryPoint, lines.join('\n'));

const silent = { default: { logLevel: 'none' } };
const config = ExtractorConfig.prepare({
  packageJsonFullPath: manifest,
  configObjectFullPath: undefined,
  configObject: {
    projectFolder: root,
    mainEntryPointFilePath: entryPoint,
    newlineKind: 'lf',
    compiler: {
      overrideTsconfig: {
        compilerOptions: { strict: true, module: 'nodenext', target: 'esnext', skipLibCheck: true, types: [] },
        files: [entryPoint],
      },
    },
    apiReport: {
      enabled: true,
      reportFolder: join(root, 'test/package'),
      reportTempFolder: scratch,
      includeForgottenExports: true,
    },
    messages: { extractorMessageReporting: silent, tsdocMessageReporting: silent },
  },
});

const { apiReportChanged, errorCount } = Extractor.invoke(config, { localBuild: update, printApiReportDiff: !update });
const report = readFileSync(join(scratch, 'cypherloom.api.md'), 'utf8');
const withAny = report.split('\n').filter((line) => /(?:[:=<,|]|extends) ?any\b(?![(<?:]|,$)/.test(line));
if (withAny.length) console.error(`Public types hold \`any\`:\n${withAny.join('\n')}`);
if (apiReportChanged && !update) console.error('The public API changed. If that is meant, run `npm run api:update`.');
process.exitCode = errorCount || withAny.length || (apiReportChanged && !update) ? 1 : 0;
