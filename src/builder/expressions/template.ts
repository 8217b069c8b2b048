import type { Expression, Raw } from '../../ast/expressions.js';
import type { PrintOptions } from '../../dialects/options.js';
import { fail } from '../../errors.js';
import type { CypherText } from '../../print/index.js';
import { NODE, nodeOf, refuse } from '../node.js';
import { wrap } from '../query/query.js';
import { add, bodyOf, EMPTY, STATE, stateOf, type State } from '../query/state.js';
import { DESCRIBE, type Description } from '../query/statement.js';
import { expr, Expr } from './expression.js';
import { toMatchable, toNode } from './operand.js';
import type { Typed } from './types.js';

/**
 * Raw text: an expression whose value is a `T`, or a whole query whose rows are `T`.
 *
 * @example
 * ```ts
 * const now: Template<number> = cypher<number>`timestamp()`;
 * ```
 */
export class Template<out T = unknown> extends Expr<T> {
  /** Never set: it carries the type. */
  declare readonly '~scope': unknown;
  /** Never set: it carries the type. */
  declare readonly '~row'?: T;

  /** Prints the text as a whole query. */
  toCypher(options?: PrintOptions): CypherText {
    return wrap(this[STATE]).toCypher(options);
  }

  /** @internal */
  get [STATE](): State {
    return add(EMPTY, { kind: 'RawClause', raw: this[NODE] as Raw });
  }

  /** @internal */
  [DESCRIBE](): Description {
    return wrap(this[STATE])[DESCRIBE]();
  }
}

/** A closed string or name, a comment, or else the opening of one that the text leaves open. */
const QUOTE_OR_COMMENT = /'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|`[^`]*`|(\/\/[^\r\n]*|\/\*.*?\*\/)|(['"`]|\/\*)/gs;

/** The text without comments, which would swallow what is printed after them. */
function withoutComments(text: string | undefined, last: boolean): string {
  if (text === undefined)
    fail('INVALID_ARGUMENT', 'A cypher template holds a backslash that JavaScript cannot read. Double it.');
  return text.replace(QUOTE_OR_COMMENT, (found, comment?: string, open?: string, at: number = 0) => {
    if (open || (!last && comment?.[1] === '/' && at + found.length === text.length)) {
      fail(
        'INVALID_ARGUMENT',
        'A cypher template has a quote or a comment that is not closed, or a value inside one. Values need no quotes.',
      );
    }
    return comment ? ' ' : found;
  });
}

function toRawValue(value: unknown): Raw['values'][number] {
  const kind = nodeOf(value)?.kind;
  if (kind === 'Query') return bodyOf(stateOf(value, 'cypher'), 'a template');
  return kind === 'Pattern' ? toMatchable(value, 'a template') : toNode(value, undefined, 'A cypher template');
}

/**
 * Cypher as text, for what the builder cannot say: an expression, a clause for `.raw()`, or a whole query. An
 * interpolated value becomes a parameter; expressions, patterns and queries are printed in place.
 *
 * @example
 * ```ts
 * match(node('p', Person)).return(({ p }) => ({ width: cypher<number>`size(${p.name}) + ${5}` }));
 * cypher<{ n: number }>`RETURN ${5} AS n`.toCypher().text; // RETURN $p1 AS n
 * ```
 */
export function cypher<T = unknown>(strings: TemplateStringsArray, ...values: unknown[]): Template<NoInfer<T>> {
  if (!Array.isArray(strings?.raw) || strings.length !== values.length + 1)
    refuse(strings, 'cypher', 'a template, as in cypher`n.a + ${1}`, never a string');
  const texts = strings.map((given, at) => {
    const last = at === values.length;
    let text = withoutComments(given, last);
    // Letters beside a parameter would become part of its name.
    text = at ? text.replace(/^(?=[\p{ID_Continue}$])/u, ' ') : text.trimStart();
    text = last ? text.trimEnd().replace(/;$/, '').trimEnd() : text.replace(/(?<=[\p{ID_Continue}$])$/u, ' ');
    return text || (at && !last ? ' ' : '');
  });
  if (!values.length && !texts[0]) refuse(strings, 'cypher', 'some text');
  return new Template({ kind: 'Raw', texts, values: values.map(toRawValue) }, undefined);
}

/**
 * `s"…{value}…"`: a string with values in it. Strings are the text, and expressions the values.
 *
 * @since Neo4j 2026.08
 * @example
 * ```ts
 * String(interpolate('Hello, ', variable('name'), '!')); // s"Hello, {name}!"
 * ```
 */
export function interpolate(...parts: (string | Typed<unknown>)[]): Expr<string | null> {
  const texts = [''];
  const values: Expression[] = [];
  for (const part of parts) {
    if (typeof part === 'string') texts[values.length] += part;
    else texts[values.push(toNode(part, undefined, 'interpolate()'))] = '';
  }
  return expr({ kind: 'Interpolation', texts, values });
}
