// A builder function for each query in a program.
import type { SortItem } from '../../ast/clauses.js';
import type { Property } from '../../ast/expressions.js';
import { checkQuery } from '../../check/index.js';
import { method, object, render, sequence, type Code } from '../../codegen/code.js';
import { Module } from '../../codegen/module.js';
import type { Scope } from '../../codegen/scope.js';
import { writeStatement } from '../../codegen/statements.js';
import { entry, member, quote } from '../../codegen/text.js';
import { CypherloomError, fail } from '../../errors.js';
import { findCypher, type Found } from '../../source/find.js';
import { isText } from '../../source/pieces.js';
import type { JsNode } from '../../source/syntax.js';
import { reasonFor, type Conversion } from './module.js';
import { HOLE, Template } from './template.js';

const JUNCTIONS = { LabelAnd: 'labelAnd', LabelOr: 'labelOr' };
const OPEN_SORT_ADVICE = 'It sorts by any property, as before. Give sortBy only those that callers may choose.';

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
  for (const { junction, isInSet } of template.lists.values()) if (!isInSet) module.use(JUNCTIONS[junction]);
  return writeStatement(template.ast, module, { strings, chosen: (item, at) => writeChoice(template, item, at) });
}

/** Puts the arguments into the names that hold one. Such a name is always a quoted string, and may be an object's key. */
function withNames(source: string, template: Template): string {
  return source.replace(/('(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*")(:)?/g, (whole, quoted: string, colon = '') => {
    const parts = quoted.slice(1, -1).split(HOLE);
    if (parts.length === 1) return whole;
    const list = template.lists.get(Number(parts[1]));
    if (list) {
      const names = argument(template.argument(Number(parts[1]), 'readonly string[]'));
      // Unlike a bare list, a formula refuses to be empty, which would match every node.
      return list.isInSet ? names : `${JUNCTIONS[list.junction]}(...${names})`;
    }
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

function writeFunction(template: Template, module: Module): string {
  const body = withNames(render(writeBody(template, module)), template).replaceAll('\n', '\n  ');
  const types = Array.from(template.types, ([key, type]) => entry(key, type));
  const head = types.length ? sequence('(params: ', object(types), ') =>') : '() =>';
  return `${render(head)}\n  ${body}`;
}

function convertFound(found: Found, program: string, path: string, legacy: boolean | undefined): Conversion {
  const { line, name, pieces, obstacle } = found;
  try {
    if (obstacle) fail('INVALID_FILE', obstacle);
    const template = new Template(found, program, legacy);
    if (template.ast.kind === 'Query') checkQuery(template.ast);
    writeBody(template, new Module());
    const isOpen = [...template.choices.values()].some(({ options }) => !options);
    const advice = isOpen ? OPEN_SORT_ADVICE : undefined;
    return { path, line, name, advice, count: 1, write: (module) => writeFunction(template, module) };
  } catch (error) {
    if (!(error instanceof CypherloomError)) throw error;
    const holes = pieces.filter((piece): piece is JsNode => !isText(piece));
    const shown = (_: string, at: string): string => {
      const { start, end } = holes[Number(at)]!;
      return `\${${program.slice(start, end).slice(0, 40)}}`;
    };
    return { path, line, reason: reasonFor(error.message.replace(HOLE, shown)) };
  }
}

export function conversionsIn(program: string, path: string, legacy: boolean | undefined): Conversion[] {
  return findCypher(program, path).map((found) => convertFound(found, program, path, legacy));
}
