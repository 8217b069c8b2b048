// Definitions of procedures and functions, from the server's own lists.
import { propertyKey, quote, RESERVED_WORDS } from '../../codegen/text.js';
import { fail } from '../../errors.js';
import type { Executor } from '../../execute/executor.js';

interface Described {
  readonly name: string;
  readonly type: string;
  readonly default?: string;
}

interface Routine {
  readonly name: string;
  readonly args: readonly Described[];
  /** A procedure's columns, or a function's type. */
  readonly result: readonly Described[] | string;
  readonly mode?: string;
}

const TYPES = new Map([
  ...['string', 'integer', 'float', 'boolean', 'date', 'duration', 'point'].map(
    (name) => [name.toUpperCase(), `t.${name}()`] as const,
  ),
  ['ZONED DATETIME', 't.datetime()'],
  ['LOCAL DATETIME', 't.localDateTime()'],
  ['ZONED TIME', 't.time()'],
  ['LOCAL TIME', 't.localTime()'],
]);

function typeOf(declared: string): string | undefined {
  const type = declared.replaceAll(' NOT NULL', '');
  const item = TYPES.get(/^LIST<(.*)>$/.exec(type)?.[1] ?? '');
  return item ? `t.list(${item})` : TYPES.get(type);
}

function typeSource(declared: string, isOptional: boolean): string {
  const type = typeOf(declared);
  if (!type) return 't.unknown()';
  return isOptional ? `${type}.optional()` : type;
}

/** The server lets any result be null unless its type says otherwise. */
const resultSource = (type: string): string => typeSource(type, !type.endsWith(' NOT NULL'));

function fieldsSource(fields: readonly Described[], source: (field: Described) => string): string {
  return fields.length > 0
    ? `{ ${fields.map((field) => `${propertyKey(field.name)}: ${source(field)}`).join(', ')} }`
    : '{}';
}

/** `dbLabels`, for `db.labels`. */
function identifierOf(name: string): string {
  const joined = name.replace(/[^\p{ID_Continue}]+(.?)/gu, (_, next: string) => next.toUpperCase());
  return RESERVED_WORDS.has(joined) || joined === 't' || !/^\p{ID_Start}/u.test(joined) ? `_${joined}` : joined;
}

function routineSource({ name, args, result, mode }: Routine, identifier: string): string {
  const lines = [`args: ${fieldsSource(args, (arg) => typeSource(arg.type, arg.default !== undefined))}`];
  if (typeof result === 'string') lines.push(`returns: ${resultSource(result)}`);
  else
    lines.push(
      `yields: ${fieldsSource(result, ({ type }) => resultSource(type))}`,
      `mode: '${mode === 'READ' ? 'read' : 'write'}'`,
    );
  const define = typeof result === 'string' ? 'defineFunction' : 'defineProcedure';
  return `export const ${identifier} = ${define}(${quote(name)}, {\n${lines.map((line) => `  ${line},\n`).join('')}});`;
}

/** A module for the procedures and functions whose names fit any of the patterns, in which `*` stands for any text. */
export async function routinesModule(db: Executor, patterns: readonly string[]): Promise<string> {
  const columns = 'name, argumentDescription AS args, returnDescription AS result';
  const procedures = await db.all<Routine>({ text: `SHOW PROCEDURES YIELD ${columns}, mode` }, { access: 'read' });
  const functions = await db.all<Routine>({ text: `SHOW FUNCTIONS YIELD ${columns}` }, { access: 'read' });
  const wanted = patterns.map((pattern) => new RegExp(`^${pattern.replace(/[^\w*]/g, '\\$&').replaceAll('*', '.*')}$`));
  // A function is listed once for each of its signatures, and the first stands for it.
  const firsts = functions.filter(({ name }, at) => functions.findIndex((other) => other.name === name) === at);
  const routines = [...procedures, ...firsts].filter(({ name }) => wanted.some((pattern) => pattern.test(name)));
  if (routines.length === 0)
    fail('INVALID_ARGUMENT', `The server has no procedure or function like ${patterns.join(' or ')}.`);
  const taken = new Set<string>();
  const sources = routines.map((routine) => {
    let identifier = identifierOf(routine.name);
    while (taken.has(identifier)) identifier += '_';
    taken.add(identifier);
    return routineSource(routine, identifier);
  });
  const body = sources.join('\n\n');
  const imports = ['defineFunction', 'defineProcedure', 't'].filter((name) => new RegExp(` ${name}[.(]`).test(body));
  return `import { ${imports.join(', ')} } from 'cypherloom';\n\n${body}\n`;
}
