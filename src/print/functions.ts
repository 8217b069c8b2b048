import type { FunctionCall } from '../ast/expressions.js';
import { printExpression } from './expressions.js';
import { printAll } from './printer.js';
import type { Printer } from './printer.js';

/** The built-in functions that Neo4j 5.26 lacks. */
const CYPHER_25_FUNCTION =
  /^(?:(?:cos|cot|sin|tan)h|coll\.\w+|string\.\w+|format|uuid(?:\.\w+)?|vector(?:_\w+)?|property_exists|allReduce)$/i;

/** The name of a function or a procedure, whose dots separate its namespace. */
export function printRoutine(name: string, out: Printer): string {
  if (typeof name !== 'string' || !name.includes('.')) return out.variable(name);
  return printAll(name.split('.'), printName, out, '.');
}

export function printName(name: string, out: Printer): string {
  return out.name(name);
}

export function printFunction({ name, args, distinct }: FunctionCall, out: Printer): string {
  const text = printRoutine(name, out) + (distinct ? '(DISTINCT ' : '(');
  if (CYPHER_25_FUNCTION.test(name)) out.needs25(`The function ${name}()`);
  return text + printAll(args, printExpression, out) + ')';
}
