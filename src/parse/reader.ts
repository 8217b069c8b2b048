import type { Clause, Query } from '../ast/clauses.js';
import type { Expression, Parameter } from '../ast/expressions.js';
import { MAX_NESTING } from '../ast/nesting.js';
import type { ErrorCode } from '../errors.js';
import { toParameter } from '../values/parameter.js';
import { readCaseOperand, readOperators, readPostfix } from './expressions.js';
import { isName, tokenize, type Token } from './lexer.js';
import { readClauses, readQuery } from './queries.js';
import type { Source } from './source.js';

export interface ReadOptions {
  /** Values by parameter name. */
  readonly parameters?: ReadonlyMap<string, unknown> | undefined;
  readonly legacy?: boolean | undefined;
  readonly liftLiterals?: boolean | undefined;
  /** The text is a saved file, where any kind of space between tokens stands for a plain one. */
  readonly script?: boolean | undefined;
  /** Under `legacy`, reads `DROP INDEX ON :L(a)` as a drop with no name, which the caller has to find. */
  readonly dropsByDefinition?: boolean | undefined;
  /** Takes the offset of each label, key, variable and part of a pattern. The tree itself holds no positions. */
  readonly positions?: Map<object, number> | undefined;
}

/** A cursor over tokens, with what the grammar's functions share while they read one statement. */
export class Reader {
  readonly source: Source;
  readonly tokens: readonly Token[];
  readonly options: ReadOptions;
  index = 0;
  /** The token at `index`. */
  token: Token;
  /** While reading an expression that a `|` may end, the index of the last one that could. */
  lastBar = -1;
  /** It has met syntax that only `legacy` reads. */
  isOld = false;
  /** How many tokens the expansion of comparison chains has added. */
  repeated = 0;
  /** Levels of expressions, patterns, types and bodies around the current token. */
  private depth = 0;
  private lifting: boolean;
  private parameters: Map<string, Parameter> | undefined;
  private lifted: Map<unknown, Parameter> | undefined;

  constructor(source: Source, options: ReadOptions = {}) {
    this.source = source;
    this.options = options;
    this.lifting = !!options.liftLiterals;
    this.tokens = tokenize(source.text);
    this.token = this.tokens[0]!;
  }

  /** Notes that a node stands at a token: by default, the one just read. */
  placed<Node extends object>(node: Node, token?: Token): Node {
    this.options.positions?.set(node, (token ?? this.peek(-1)).start);
    return node;
  }

  /** The token at an index; past the last, the `end` token. */
  tokenAt(index: number): Token {
    return this.tokens[index < this.tokens.length ? index : this.tokens.length - 1]!;
  }

  peek(ahead = 1): Token {
    return this.tokenAt(this.index + ahead);
  }

  /** Returns the current token and moves past it. */
  next(): Token {
    const { token } = this;
    this.token = this.tokenAt(++this.index);
    return token;
  }

  /** Whether the current token is this upper-case keyword or symbol. */
  at(key: string): boolean {
    return this.token.key === key;
  }

  accept(key: string): boolean {
    if (this.token.key !== key) return false;
    this.next();
    return true;
  }

  /** Takes the keywords only if all of them follow. */
  acceptAll(...keys: readonly string[]): boolean {
    if (!keys.every((key, ahead) => this.peek(ahead).key === key)) return false;
    keys.forEach(() => this.next());
    return true;
  }

  acceptOneOf<K extends string>(keys: readonly K[]): K | undefined {
    return keys.includes(this.token.key as K) ? (this.next().key as K) : undefined;
  }

  /** `expected` words the error where more than `key` could stand here. */
  expect(key: string, expected?: string): void {
    if (!this.accept(key)) this.expected(expected ?? quoteKey(key));
  }

  expectOneOf<K extends string>(keys: readonly K[]): K {
    return (
      this.acceptOneOf(keys) ??
      this.expected(
        keys
          .map(quoteKey)
          .join(', ')
          .replace(/, (?=[^,]*$)/, ' or '),
      )
    );
  }

  /** A bare or quoted name. `what` is such as `a label`. */
  name(what: string): string {
    return isName(this.token) ? this.next().value : this.expected(what);
  }

  string(what: string): string {
    return this.token.kind === 'string' ? this.next().value : this.expected(what);
  }

  /** One or more items with commas between them. */
  list<T>(read: (reader: Reader) => T): T[] {
    const items = [read(this)];
    while (this.accept(',')) items.push(read(this));
    return items;
  }

  // The grammar is recursive. Its files reach the rules above them through these, and so need not import each other.

  expression(): Expression {
    this.enter();
    const expression = readOperators(this, 1);
    this.leave();
    return expression;
  }

  expressions(): Expression[] {
    const items = [this.expression()];
    while (this.accept(',')) items.push(this.expression());
    return items;
  }

  postfix(): Expression {
    return readPostfix(this);
  }

  caseOperand(): Expression {
    return readCaseOperand(this);
  }

  clauses(): Clause[] {
    return readClauses(this);
  }

  query(): Query {
    return readQuery(this);
  }

  atStatementEnd(): boolean {
    return this.token.kind === 'end' || this.token.key === ';';
  }

  /** What the user wrote from the token at `start` up to the current one. */
  textSince(start: number): string {
    const { source, tokens } = this;
    const text = source.slice(tokens[start]!.start, tokens[this.index - 1]!.end);
    if (!this.options.script || !/[^\S \t\n]/.test(text)) return text;
    return tokens
      .slice(start, this.index)
      .map((token, at) => {
        const gap = at === 0 ? '' : source.slice(tokens[start + at - 1]!.end, token.start);
        return gap.replace(/[^\S\t\n]/g, ' ') + source.slice(token.start, token.end);
      })
      .join('');
  }

  /** Forgets the last statement's parameters. */
  startStatement(): void {
    this.parameters = this.lifted = undefined;
    this.repeated = 0;
  }

  /** The statement's one parameter of this name. */
  parameter(name: string): Parameter {
    let parameter = (this.parameters ??= new Map<string, Parameter>()).get(name);
    if (parameter) return parameter;
    const values = this.options.parameters;
    parameter = values?.has(name)
      ? { kind: 'Parameter', name, value: toParameter(values.get(name), `$${name}`) }
      : { kind: 'Parameter', name };
    this.parameters.set(name, parameter);
    return parameter;
  }

  /** Equal lifted literals share a parameter: the server matches a sort key to a grouping key by its text. */
  literal(value: string | bigint | number | boolean): Expression {
    if (!this.lifting) return { kind: 'Literal', value };
    // A Map takes -0 for 0, and null is never lifted.
    const key = Object.is(value, -0) ? null : value;
    let parameter = (this.lifted ??= new Map<unknown, Parameter>()).get(key);
    if (!parameter) this.lifted.set(key, (parameter = { kind: 'Parameter', value }));
    return parameter;
  }

  withoutLifting<T>(read: (reader: Reader) => T): T {
    const { lifting } = this;
    this.lifting = false;
    const result = read(this);
    this.lifting = lifting;
    return result;
  }

  enter(): void {
    this.depth++;
    this.checkDepth(0);
  }

  leave(): void {
    this.depth--;
  }

  /** Fails if `levels` more would pass the limit. The outermost expression is inside nothing, so it is free. */
  checkDepth(levels: number): void {
    if (this.depth + levels > MAX_NESTING + 1) this.failNesting();
  }

  failNesting(): never {
    this.fail(
      `The query nests more than ${MAX_NESTING} levels deep. Split it with WITH.`,
      this.token,
      'LIMIT_EXCEEDED',
    );
  }

  /** Lets old syntax pass under `legacy`, and otherwise fails with its modern form. */
  legacy(old: string, modern: string, token: Token = this.token): void {
    this.isOld = true;
    if (this.options.legacy) return;
    this.fail(`Neo4j 5 removed ${old}. Write ${modern}, or parse with { legacy: true }.`, token);
  }

  /** For syntax that is in Neo4j's grammar, but that no supported server runs. */
  unsupported(feature: string): never {
    this.fail(`${feature} is not supported: Neo4j 5.26 and 2026.08 refuse it too.`, this.token, 'UNSUPPORTED_FEATURE');
  }

  expected(what: string): never {
    const { token } = this;
    if (token.kind === 'invalid' || token.kind === 'unclosed') this.fail(token.value);
    // A stray character that cuts a word short, as in UTF-16 text, is the real fault.
    const next = this.peek();
    if (token.kind === 'word' && next.kind === 'invalid' && next.start === token.end) this.fail(next.value, next);
    this.fail(`Expected ${what}, but found ${this.describe(token)}.`);
  }

  fail(problem: string, token: Token = this.token, code: ErrorCode = 'SYNTAX_ERROR'): never {
    throw this.source.error(code, problem, token.start);
  }

  /** A token as written, cut to suit a message. */
  textOf(token: Token): string {
    return this.source.text.slice(token.start, Math.min(token.end, token.start + 40));
  }

  private describe(token: Token): string {
    if (token.kind === 'end') return 'the end of the text';
    if (token.kind === 'string' || token.kind === 'text') return 'a string';
    return `'${this.textOf(token)}'`;
  }
}

function quoteKey(key: string): string {
  return /^[A-Z]/.test(key) ? key : `'${key}'`;
}
