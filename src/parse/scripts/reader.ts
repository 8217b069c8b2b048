import { fail } from '../../errors.js';
import { tokenize } from '../lexer.js';
import { readLiteral } from './literals.js';
import { Splitter, type Piece } from './splitter.js';

/** One parameter, and the Cypher expression that gives its value. */
export interface Binding {
  readonly name: string;
  readonly expression: string;
  /** Where the expression is a literal that has been read already. */
  readonly value?: unknown;
}

interface Placed {
  readonly line: number;
}

export interface ScriptStatement extends Placed {
  readonly kind: 'statement';
  /** From its first token to its last, without the semicolon. */
  readonly text: string;
  readonly column: number;
}

export interface ScriptComment extends Placed, Pick<Piece, 'text' | 'between' | 'leading'> {
  readonly kind: 'comment';
}

export interface ScriptParameters extends Placed {
  readonly kind: 'param';
  readonly bindings: readonly Binding[];
  /** Forgets all that were set before. */
  readonly clears: boolean;
}

/** What a script holds, in order. `use` without a database goes back to the connection's own. */
export type ScriptItem =
  | ScriptStatement
  | ScriptComment
  | ScriptParameters
  | (Placed & { readonly kind: 'use'; readonly database: string | undefined })
  | (Placed & { readonly kind: 'begin' | 'commit' | 'rollback' | 'auto' });

const NAME = /^(?:((?:`[^`]*`)+)|"([^"\\]*)"|'([^'\\]*)'|\$?([\p{ID_Continue}]+))/u;

export function failAtLine(line: number, problem: string): never {
  fail('INVALID_FILE', `Line ${line}: ${problem}.`, { line });
}

function nameIn(text: string): [name: string, rest: string] | undefined {
  const [whole, ticked, ...others] = NAME.exec(text) ?? [];
  const name = ticked?.slice(1, -1).replaceAll('``', '`') ?? others.find((each) => each !== undefined);
  return name ? [name, text.slice(whole!.length)] : undefined;
}

/** The entries of `{a: 1, b: date()}`. */
function entriesOf(map: string): Binding[] | undefined {
  const literal = readLiteral(map) as object | undefined;
  if (literal) return Object.entries(literal).map(([name, value]) => ({ name, expression: map, value }));
  const tokens = tokenize(map);
  if (tokens[0]!.close !== tokens.length - 2) return undefined;
  const bindings: Binding[] = [];
  for (let at = 1; at < tokens.length - 2; at++) {
    const key = tokens[at]!;
    const first = (at += 2);
    if (!/^(?:word|quoted|string)$/.test(key.kind) || tokens[first - 1]?.key !== ':') return undefined;
    while (at < tokens.length - 2 && tokens[at]!.key !== ',') at = (tokens[at]!.close || at) + 1;
    if (at === first) return undefined;
    bindings.push({ name: key.value, expression: map.slice(tokens[first]!.start, tokens[at - 1]!.end) });
  }
  return bindings;
}

/** `{a: 1}`, `a => 1`, and the older `a: 1` and `a 1`. With nothing, or `list`, a shell only shows the parameters. */
function readParameters(given: string, line: number, word: string): ScriptParameters {
  const text = given.replace(/^\(\s*(\{[^]*\})\s*\)$/, '$1');
  if (/^(?:list|clear)?$/i.test(text)) return { kind: 'param', line, bindings: [], clears: /clear/i.test(text) };
  const [name, rest = ''] = nameIn(text) ?? [];
  const expression = rest.slice(/^(?:\s*(?:=>|:)|\s)\s*/.exec(rest)?.[0].length ?? rest.length);
  const bindings =
    text[0] === '{' ? entriesOf(text) : name && /^[^=]/.test(expression) ? [{ name, expression }] : undefined;
  if (!bindings)
    failAtLine(line, `this form of :${word} is not supported. Write :param {name: value} or :param name => value`);
  return { kind: 'param', line, bindings, clears: false };
}

function readCommand({ text, line, column }: Piece): ScriptItem {
  const [head, given = ''] = /^:?\s*([\w-]*)\s*/.exec(text)!;
  const [word, rest] = [given.toLowerCase(), text.slice(head.length)];
  switch (word) {
    case 'begin':
    case 'commit':
    case 'rollback':
    case 'auto':
      return { kind: word, line };
    case 'param':
    case 'params':
      return readParameters(rest, line, word);
    case 'use': {
      const [quoted, after] = (/^[`'"]/.test(rest) && nameIn(rest)) || [rest, /\s/.test(rest) ? rest : ''];
      if (after) failAtLine(line, ':use takes the name of one database');
      return { kind: 'use', line, database: quoted || undefined };
    }
  }
  if (word === 'schema' && text[0] !== ':')
    return { kind: 'statement', text: 'CALL db.awaitIndexes(300)', line, column };
  // Its arguments may hold a password.
  const known = 'The commands are :param, :begin, :commit, :rollback, :auto and :use';
  failAtLine(line, `the command :${given} of cypher-shell or Neo4j Browser is not supported. ${known}`);
}

/** Reads what cypher-shell, Neo4j Browser and APOC's export write, as its text arrives. */
export class ScriptReader {
  readonly #splitter = new Splitter();

  *push(chunk: string, isLast = false): Generator<ScriptItem> {
    for (const piece of this.#splitter.push(chunk, isLast)) {
      if (piece.kind === 'command') yield readCommand(piece);
      else yield { ...piece, kind: piece.kind === 'code' ? 'statement' : 'comment' };
    }
  }
}

/** A whole script. Its line ends count only inside a string or a quoted name, as in cypher-shell. */
export function readScript(text: string): ScriptItem[] {
  return [...new ScriptReader().push(text.replace(/^\uFEFF/, ''), true)];
}
