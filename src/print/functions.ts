import type { FunctionCall } from '../ast/expressions.js';
import { PRECEDENCE } from '../ast/operators.js';
import { printExpression } from './nested.js';
import { bracket } from './operators.js';
import { printAll, printName } from './printer.js';
import type { Printer } from './printer.js';

/** The built-in functions that Neo4j 5.26 lacks. */
const CYPHER_25_FUNCTION =
  /^(?:(?:cos|cot|sin|tan)h|allReduce|cardinality|ceiling|format|ln|coll\.(?:distinct|flatten|indexOf|insert|max|min|remove|sort)|string\.(?:indexOf|join|regexReplace)|uuid(?:\.\w+Bits)?|vector(?:_dimension_count|_distance|_norm)?|collect_list|duration_between|(?:local|zoned)_(?:date)?time|path_length|percentile_(?:cont|disc)|property_exists|stdev_(?:pop|samp))$/i;
/** Cypher 25 gives these a pattern to parse by, as a second argument. */
const TEMPORAL_FUNCTION = /^(?:(?:local)?(?:date)?time|date|duration)$/i;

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
  if (CYPHER_25_FUNCTION.test(name)) out.needs25(`The function ${name}()`);
  else spelling.call = text;
  return text;
}

export function printFunction({ name, args, distinct }: FunctionCall, out: Printer, outer: number): string {
  let text = printOpening(name, out);
  if (distinct) text += 'DISTINCT ';
  if (args.length === 2 ? TEMPORAL_FUNCTION.test(name) : args.length === 4 && /^replace$/i.test(name)) {
    out.needs25(`${name}() with ${args.length} arguments`);
  }
  const inside = printAll(args, printExpression, out);
  // `trim(from + x)` would be read as `trim(FROM +x)`.
  text += (name.length === 4 && /^trim$/i.test(name) ? inside.replace(/^from(?=[ [])/i, '`$&`') : inside) + ')';
  // Memgraph counts microseconds.
  return out.memgraph && /^timestamp$/i.test(name) ? bracket(`${text} / 1000`, PRECEDENCE['/'], outer) : text;
}
