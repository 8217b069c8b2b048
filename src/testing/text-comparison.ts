import { tokenize, type Token } from '../parse/lexer.js';
import { Source } from '../parse/source.js';
import { guessNames, spellingsIn } from './names.js';

const GENERATED = /^p\d+$/;
const STARTS_LINE =
  /^(?:CALL|CREATE|DELETE|DETACH|FILTER|FOREACH|LET|LIMIT|LOAD|MATCH|MERGE|NEXT|ON|OPTIONAL|ORDER|REMOVE|RETURN|SET|SKIP|UNION|UNWIND|WHERE|WITH)$/;
const CONTINUES_LINE = /^(?:[.:]|AS|DETACH|ENDS|ON|OPTIONAL|STARTS)$/;

export interface Reading {
  readonly text: string;
  readonly source: Source;
  readonly tokens: readonly Token[];
  /** For each generated parameter, its place in the order of first use. */
  readonly numbering: ReadonlyMap<string, number>;
}

/** One clause, as it is shown and as it is compared. */
export interface Line {
  shown: string;
  key: string;
}

export function readText(text: string): Reading {
  const source = new Source(text);
  const tokens = tokenize(source.text).slice(0, -1);
  while (tokens.at(-1)?.key === ';') tokens.pop();
  const numbering = new Map<string, number>();
  for (const { kind, value } of tokens) {
    if (kind === 'parameter' && GENERATED.test(value) && !numbering.has(value)) numbering.set(value, numbering.size);
  }
  return { text, source, tokens, numbering };
}

/** Without `names`, no word's case or quoting counts. */
function keyOf(token: Token, { source, numbering }: Reading, names?: ReadonlySet<string>): string {
  const { kind, key, value } = token;
  if (kind === 'word' || kind === 'quoted') {
    if (!names) return value.toUpperCase();
    return kind === 'quoted' || !key || names.has(value) ? `name ${value}` : key;
  }
  if (kind === 'parameter' && numbering.has(value)) return `generated ${numbering.get(value)}`;
  return `${kind} ${kind === 'invalid' || kind === 'unclosed' ? source.slice(token.start, token.end) : kind === 'symbol' ? key : value}`;
}

function linesOf(reading: Reading, names?: ReadonlySet<string>): Line[] {
  const lines: Line[] = [];
  for (const [at, token] of reading.tokens.entries()) {
    const previous = reading.tokens[at - 1];
    const [word = '', before = ''] = [token, previous].map((each) =>
      each?.kind === 'quoted' ? each.value.toUpperCase() : each?.key,
    );
    const endsOn = word === 'SET' && reading.tokens[at - 2]?.key === 'ON';
    if (!previous || (STARTS_LINE.test(word) && !CONTINUES_LINE.test(before) && !endsOn))
      lines.push({ shown: '', key: '' });
    const line = lines.at(-1)!;
    line.shown += (line.shown && previous!.end < token.start ? ' ' : '') + reading.source.slice(token.start, token.end);
    line.key += JSON.stringify(keyOf(token, reading, names));
  }
  return lines;
}

const keysOf = (lines: readonly Line[]): string => lines.map(({ key }) => key).join('');

/** The clauses of both texts, and whether they are the same but for layout, keyword case, backticks and numbering. */
export function compareTexts(expected: Reading, received: Reading): { same: boolean; lines: [Line[], Line[]] } {
  const both = [expected, received] as const;
  const trees = both.map(({ text }) => spellingsIn(text));
  const parsed = trees.every((spellings) => spellings !== undefined);
  const [left, right] = both.map((reading, side) =>
    linesOf(reading, new Set(parsed ? trees[side] : guessNames(reading.tokens))),
  ) as [Line[], Line[]];
  if (!parsed) return { same: keysOf(left) === keysOf(right), lines: [left, right] };
  const loose = both.map((reading) => linesOf(reading)) as [Line[], Line[]];
  const sameNames = JSON.stringify(trees[0]) === JSON.stringify(trees[1]);
  return { same: sameNames && keysOf(loose[0]) === keysOf(loose[1]), lines: sameNames ? loose : [left, right] };
}

/** Marks with `-` and `+` the lines that only one side has. */
export function diffLines(expected: readonly Line[], received: readonly Line[]): string[] {
  const output: string[] = [];
  let next = 0;
  for (const line of expected) {
    const found = received.slice(next, next + 50).findIndex(({ key }) => key === line.key);
    if (found < 0) {
      output.push(`- ${line.shown}`);
      continue;
    }
    for (const added of received.slice(next, next + found)) output.push(`+ ${added.shown}`);
    output.push(`  ${received[next + found]!.shown}`);
    next += found + 1;
  }
  return output.concat(received.slice(next).map(({ shown }) => `+ ${shown}`));
}
