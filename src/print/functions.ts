import type { FunctionCall } from '../ast/expressions.js';
import { hasCypher25Argument, isCypher25Function } from '../ast/functions.js';
import { printExpression } from './nested.js';
import { printAll, printName, type Printer } from './printer.js';

/** The name of a function or a procedure, whose dots separate its namespace. */
export function printRoutine(name: string, out: Printer): string {
  if (typeof name !== 'string' || !name.includes('.')) return out.variable(name);
  return printAll(name.split('.'), printName, out, '.');
}

/** The name and the opening bracket. */
function printOpening(name: string, out: Printer): string {
  const spelling = out.spell(name);
  if (spelling.call) return spelling.call;
  const text = printRoutine(name, out) + '(';
  if (isCypher25Function(name)) out.needs25(`The function ${name}()`);
  else spelling.call = text;
  return text;
}

export function printFunction({ name, args, distinct }: FunctionCall, out: Printer): string {
  const text = printOpening(name, out) + (distinct ? 'DISTINCT ' : '');
  if (hasCypher25Argument(name, args.length)) out.needs25(`${name}() with ${args.length} arguments`);
  const inside = printAll(args, printExpression, out);
  // `trim(from + x)` would be read as `trim(FROM +x)`.
  const isMisread = name.length === 4 && /^trim$/i.test(name) && /^from[ []/i.test(inside);
  return text + (isMisread ? `\`${inside.slice(0, 4)}\`${inside.slice(4)}` : inside) + ')';
}
