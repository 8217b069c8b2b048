import type { SortItem } from '../../ast/clauses.js';
import type { Property } from '../../ast/expressions.js';
import { checkQuery } from '../../check/index.js';
import { method, object, render, sequence, type Code } from '../../codegen/code.js';
import { Module } from '../../codegen/module.js';
import type { Scope } from '../../codegen/scope.js';
import { writeStatement, writeStatements } from '../../codegen/statements.js';
import { entry, identifierFor, member, quote, RESERVED_WORDS } from '../../codegen/text.js';
import { CypherloomError, fail } from '../../errors.js';
import { oneLine } from '../output.js';
import { findCypher, type Found } from './find.js';
import { HOLE, Template } from './holes.js';
import { parseProgram } from './syntax.js';

export { SOURCE_FILE } from './syntax.js';

const argument = (name: string): string => member('params', name);

function writeChoice(template: Template, item: SortItem, at: Scope): Code | undefined {
  const choice = template.choices.get(item);
  if (!choice) return undefined;
  const { field, direction, options } = choice;
  const name = field === undefined ? quote([...options!.keys()][0]!) : argument(field);
  const way = direction === undefined ? item.direction && quote(item.direction) : argument(direction);
  const choices = options
    ? Array.from(options, ([key, value]) => entry(key, at.write(value).code))
    : [sequence(`[${name}]: `, method(at.write((item.expression as Property).subject).code, 'prop', [name]))];
  const request = way ? object([`field: ${name}`, `direction: ${way}`]) : name;
  return at.module.call('sortBy', [request, object(choices)]);
}

function writeBody(template: Template, module: Module): Code {
  const strings = new Set([...template.types].flatMap(([name, type]) => (type === 'string' ? name : [])));
  module.reserve('params');
  return writeStatement(template.ast, module, { strings, chosen: (item, at) => writeChoice(template, item, at) });
}

/** Puts the arguments into the names that hold one. Such a name is always a quoted string, and may be an object's key. */
function withNames(source: string, template: Template): string {
  return source.replace(/('(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*")(:)?/g, (whole, quoted: string, colon = '') => {
    const parts = quoted.slice(1, -1).split(HOLE);
    if (parts.length === 1) return whole;
    const value = (at: string): string => argument(template.argument(Number(at), 'string'));
    const text = (part: string): string =>
      part.replace(/\\.|`|\$(?=\{|$)/g, (found) => (found.length > 1 ? found : `\\${found}`));
    const code =
      parts.length === 3 && !parts[0] && !parts[2]
        ? value(parts[1]!)
        : `\`${parts.map((part, index) => (index % 2 ? `\${${value(part)}}` : text(part))).join('')}\``;
    return colon ? `[${code}]:` : code;
  });
}

/** The query as a template, or why it cannot be one. */
function read({ pieces, obstacle }: Found, program: string, legacy: boolean | undefined): Template | string {
  if (obstacle) return obstacle;
  try {
    const template = new Template(pieces, program, legacy);
    if (template.ast.kind === 'Query') checkQuery(template.ast);
    writeBody(template, new Module());
    return template;
  } catch (error) {
    if (!(error instanceof CypherloomError)) throw error;
    const holes = pieces.filter((piece) => typeof piece !== 'string');
    const shown = (_: string, at: string): string =>
      `\${${program.slice(holes[Number(at)]!.start, holes[Number(at)]!.end).slice(0, 40)}}`;
    return oneLine(error.message.replace(HOLE, shown))
      .replace('parse with { legacy: true }', 'add --legacy')
      .replace(/\.$/, '');
  }
}

/** A module with a builder function for each query in a program. What cannot be converted is listed in it, and told to `say`. */
export async function convertProgram(
  program: string,
  path: string,
  legacy: boolean | undefined,
  say: (problem: string) => void,
): Promise<string> {
  const all = findCypher(await parseProgram(program, path));
  if (!all.length) fail('INVALID_FILE', 'There is no Cypher in its strings.');
  const readings = all.map((found) => [found, read(found, program, legacy)] as const);
  const comment = (text: string): string => `// ${oneLine(text).replace(/[\p{Zl}\p{Zp}]/gu, ' ')}`;
  for (const [{ line }, reading] of readings)
    if (typeof reading === 'string') say(`${path}:${line} is not converted: ${reading}.`);
  return writeStatements((module) => {
    const bodies = readings.map(([, reading]) => (typeof reading === 'string' ? '' : writeBody(reading, module)));
    const taken = new Set([...module.reserved, ...RESERVED_WORDS]);
    return readings.map(([{ line, name: owner }, reading], at) => {
      if (typeof reading === 'string') return comment(`${path}:${line} is not converted: ${reading}.`);
      let name = identifierFor(owner ?? 'query');
      if (taken.has(name)) name += owner === undefined || owner === 'query' ? `AtLine${line}` : 'Query';
      for (let count = 2, wish = name; taken.has(name); count++) name = wish + count;
      taken.add(name);
      const types = Array.from(reading.types, ([key, type]) => entry(key, type));
      const head = types.length ? sequence('(params: ', object(types), ') =>') : '() =>';
      const isOpen = [...reading.choices.values()].some(({ options }) => !options);
      const advice = isOpen
        ? '// It sorts by any property, as before. Give sortBy only those that callers may choose.\n'
        : '';
      const body = withNames(render(bodies[at]!), reading).replaceAll('\n', '\n  ');
      return `${comment(`${path}:${line}`)}\n${advice}export const ${name} = ${render(head)}\n  ${body};`;
    });
  });
}
