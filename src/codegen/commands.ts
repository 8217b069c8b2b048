import {
  INDEX_SETTINGS,
  type CommandNode,
  type CreateConstraint,
  type CreateIndex,
  type Drop,
} from '../ast/commands.js';
import type { Expression, MapEntry, Parameter } from '../ast/expressions.js';
import { array, object, type Code } from './code.js';
import type { Scope } from './scope.js';
import { entry, options, quote } from './text.js';
import { distinctEntries } from './values.js';

type Fields = Record<string, Code | false | undefined>;

const isFlag = (value: unknown): boolean => typeof value === 'boolean';

/** For each type of index, the settings that have a field, in the builder's order, with the values that it takes. */
const SETTING_FIELDS: Partial<Record<string, [field: string, key: string, fits: (value: unknown) => boolean][]>> = {
  vector: [
    ['dimensions', INDEX_SETTINGS.dimensions, (value) => typeof value === 'bigint' && value > 0 && value < 2 ** 53],
    ['metric', INDEX_SETTINGS.metric, (value) => value === 'cosine' || value === 'euclidean'],
    ['quantization', INDEX_SETTINGS.quantized, isFlag],
    [
      'quantization',
      INDEX_SETTINGS.quantization,
      (value) => value === 'none' || value === 'scalar' || value === 'binary',
    ],
  ],
  fulltext: [
    ['analyzer', INDEX_SETTINGS.analyzer, (value) => typeof value === 'string'],
    ['eventuallyConsistent', INDEX_SETTINGS.eventuallyConsistent, isFlag],
  ],
};

const names = (items: readonly string[]): Code => array(items.map(quote));

function writeName(name: string | Parameter, at: Scope): Code {
  return typeof name === 'string' ? quote(name) : at.write(name).code;
}

/** In a command's options, a plain value is a literal. */
function writeOption(value: Expression, at: Scope): Code {
  if (value.kind === 'Map')
    return object(distinctEntries(value.entries).map(([key, item]) => entry(key, writeOption(item, at))));
  const written = at.write(value);
  return written.inline?.code ?? written.code;
}

/** Settings become fields for as long as that keeps their order, and so the text. */
function writeOptions({ type, options: given }: CreateIndex | CreateConstraint, at: Scope): Fields {
  const [first, ...others] = given?.kind === 'Map' ? given.entries : [];
  const fields: Fields = {};
  const settings = first?.key === 'indexConfig' && first.value.kind === 'Map' ? [...first.value.entries] : [];
  const distinct = distinctEntries(settings).length === settings.length;
  for (const [field, key, fits] of SETTING_FIELDS[type] ?? []) {
    const value = distinct && settings[0]?.key === key && !fields[field] ? settings[0].value : undefined;
    if (value?.kind === 'Literal' && fits(value.value)) fields[field] = writeOption(settings.shift()!.value, at);
  }
  if (!Object.keys(fields).length) return { options: given && writeOption(given, at) };
  const entries: MapEntry[] = settings.length
    ? [{ ...first!, value: { kind: 'Map', entries: settings } }, ...others]
    : others;
  return { ...fields, options: entries.length > 0 && writeOption({ kind: 'Map', entries }, at) };
}

function writePreamble({ use, prefix }: CommandNode): Fields {
  const [settings] = options({
    version: prefix?.version && String(prefix.version),
    plan: prefix?.plan && quote(prefix.plan),
    options: prefix?.options && array(prefix.options.map(names)),
  });
  return { database: use && quote(use.join('.')), prefix: settings };
}

function writeDefinition(command: CreateIndex | CreateConstraint, at: Scope): Code[] {
  const { name, type, target } = command;
  const { entity, labels, properties, variable } = target;
  const own =
    command.kind === 'CreateIndex'
      ? {
          filterProperties: command.filterProperties && names(command.filterProperties),
          capacity: command.capacity?.toString(),
        }
      : { propertyType: command.propertyType && quote(command.propertyType) };
  return options({
    name: name !== undefined && writeName(name, at),
    type: type !== 'range' && quote(type),
    [entity]: labels.length > 1 ? names(labels) : labels.length ? quote(labels[0]!) : 'true',
    properties: properties.length > 0 && names(properties),
    ...own,
    ...writeOptions(command, at),
    ifNotExists: command.ifNotExists && 'true',
    variable: variable !== entity[0] && quote(variable),
    ...writePreamble(command),
  });
}

function writeDropArguments(command: Drop, at: Scope): Code[] {
  const subject = command.definition ? writeDefinition(command.definition, at) : [writeName(command.name!, at)];
  return [...subject, ...options({ ifExists: command.ifExists && 'true', ...writePreamble(command) })];
}

/** The call of `cypherloom/schema` that builds a command. Each kind is named after its function. */
export function writeCommand(command: CommandNode, at: Scope): Code {
  const args =
    'target' in command ? writeDefinition(command, at) : 'ifExists' in command ? writeDropArguments(command, at) : [];
  return at.module.call(command.kind[0]!.toLowerCase() + command.kind.slice(1), args, 'cypherloom/schema');
}
