// The module that `convert` writes for programs, or for several files.
import { render, sequence, type Code } from '../../codegen/code.js';
import type { Module } from '../../codegen/module.js';
import { writeStatements } from '../../codegen/statements.js';
import { identifierFor, RESERVED_WORDS } from '../../codegen/text.js';
import { oneLine } from '../output.js';

interface Placed {
  readonly path: string;
  readonly line: number;
}

export interface Converted extends Placed {
  /** What the export is named after. */
  readonly name: string | undefined;
  readonly advice?: string | undefined;
  /** How many statements it holds. */
  readonly count: number;
  write(module: Module): Code;
}

export interface Listed extends Placed {
  readonly reason: string;
}

export type Conversion = Converted | Listed;

export function isListed(conversion: Conversion): conversion is Listed {
  return 'reason' in conversion;
}

/** An error's message as the end of a sentence. */
export function reasonFor(message: string): string {
  return oneLine(message).replace('parse with { legacy: true }', 'add --legacy').replace(/\.$/, '');
}

export function describeListed({ path, line, reason }: Listed): string {
  return `${path}:${line} is not converted: ${reason}.`;
}

function comment(text: string): string {
  return `// ${oneLine(text).replace(/[\p{Zl}\p{Zp}]/gu, ' ')}`;
}

function claimName({ name: owner, line }: Converted, taken: Set<string>): string {
  let wish = identifierFor(owner ?? 'query');
  if (taken.has(wish)) wish += owner === undefined || owner === 'query' ? `AtLine${line}` : 'Query';
  let name = wish;
  for (let count = 2; taken.has(name); count++) name = wish + count;
  taken.add(name);
  return name;
}

/** An export for each query that is converted, and a comment for each that is not. */
export function writeConversions(conversions: readonly Conversion[]): string {
  return writeStatements((module) => {
    const values = conversions.map((each) => (isListed(each) ? '' : each.write(module)));
    const taken = new Set([...module.reserved, ...RESERVED_WORDS]);
    return conversions.map((each, at) => {
      if (isListed(each)) return comment(describeListed(each));
      const comments = [`${each.path}:${each.line}`, ...(each.advice ? [each.advice] : [])].map(comment);
      const declaration = sequence(`export const ${claimName(each, taken)} = `, values[at]!, ';');
      return [...comments, render(declaration)].join('\n');
    });
  });
}
