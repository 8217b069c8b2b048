import type { CommandNode, CreateConstraint, CreateIndex, Drop, SchemaTarget } from '../../ast/commands.js';
import type { Parameter } from '../../ast/expressions.js';
import { fail } from '../../errors.js';
import type { Printer } from '../../print/dialect.js';

/** With its leading space. The server takes a parameter for a name, but no string, so inlining must write the name. */
function printCommandName(name: string | Parameter | undefined, out: Printer): string {
  if (name === undefined) return '';
  const text = typeof name === 'string' ? out.name(name) : out.print(name);
  return ` ${typeof name === 'string' || text.startsWith('$') ? text : out.name(name.value as string)}`;
}

function printHead(command: CreateIndex | CreateConstraint, out: Printer): string {
  const { entity, variable, labels } = command.target;
  const filler = out.variable(variable) + labels.map((label, at) => (at ? '|' : ':') + out.name(label)).join('');
  const pattern = entity === 'node' ? `(${filler})` : `()-[${filler}]-()`;
  return `${printCommandName(command.name, out)}${command.ifNotExists ? ' IF NOT EXISTS' : ''} FOR ${pattern}`;
}

function printProperties({ variable }: SchemaTarget, keys: readonly string[], out: Printer): string {
  return keys.map((key) => `${out.variable(variable)}.${out.name(key)}`).join(', ');
}

function printOptions({ options }: CreateIndex | CreateConstraint, out: Printer): string {
  return options ? ` OPTIONS ${out.print(options)}` : '';
}

function printIndexed({ type, target, filterProperties }: CreateIndex, out: Printer): string {
  if (type === 'lookup') {
    if (target.labels.length) {
      out.unsupported('A lookup index on one label or type', `Give \`${target.entity}: true\`, to cover them all.`);
    }
    return `EACH ${target.entity === 'node' ? 'labels' : 'type'}(${out.variable(target.variable)})`;
  }
  const properties = printProperties(target, target.properties, out);
  if (type === 'fulltext') return `EACH [${properties}]`;
  if (target.labels.length > 1) out.needs25('A vector index on several labels or types');
  if (!filterProperties) return `(${properties})`;
  out.needs25('A vector index with filter properties');
  return `(${properties}) WITH [${printProperties(target, filterProperties, out)}]`;
}

function printCreateIndex(command: CreateIndex, out: Printer): string {
  const type = command.type === 'range' ? '' : `${command.type.toUpperCase()} `;
  return `CREATE ${type}INDEX${printHead(command, out)} ON ${printIndexed(command, out)}${printOptions(command, out)}`;
}

function printRequirement({ type, target, propertyType = '' }: CreateConstraint, out: Printer): string {
  switch (type) {
    case 'unique':
      return 'UNIQUE';
    case 'exists':
      return 'NOT NULL';
    case 'key':
      return `${target.entity.toUpperCase()} KEY`;
    case 'type':
      if (/VECTOR|UUID/.test(propertyType)) out.needs25(`The type ${propertyType}`);
      return `:: ${propertyType}`;
  }
}

function printCreateConstraint(command: CreateConstraint, out: Printer): string {
  const { target } = command;
  const properties = printProperties(target, target.properties, out);
  const required = `${target.properties.length > 1 ? `(${properties})` : properties} IS ${printRequirement(command, out)}`;
  return `CREATE CONSTRAINT${printHead(command, out)} REQUIRE ${required}${printOptions(command, out)}`;
}

function printDrop({ kind, name, ifExists }: Drop, out: Printer): string {
  const what = kind === 'DropIndex' ? 'INDEX' : 'CONSTRAINT';
  if (name === undefined) {
    const shown = kind === 'DropIndex' ? 'showIndexes' : 'showConstraints';
    fail('UNSUPPORTED_FEATURE', `DROP ${what} needs a name on Neo4j. Give \`name\`; ${shown}() lists the names.`);
  }
  return `DROP ${what}${printCommandName(name, out)}${ifExists ? ' IF EXISTS' : ''}`;
}

export function printNeo4jCommand(command: CommandNode, out: Printer): string {
  switch (command.kind) {
    case 'CreateIndex':
      return printCreateIndex(command, out);
    case 'CreateConstraint':
      return printCreateConstraint(command, out);
    case 'DropIndex':
    case 'DropConstraint':
      return printDrop(command, out);
    case 'DropAllIndexes':
    case 'DropAllConstraints':
      return out.unsupported(
        command.kind === 'DropAllIndexes' ? 'DROP ALL INDEXES' : 'DROP ALL CONSTRAINTS',
        'Call dropSchema(db), which lists them and drops each by name.',
      );
    default:
      return out.unsupported((command satisfies never as CommandNode).kind);
  }
}
