import type { Clause, Query } from '../ast/clauses.js';
import type { Expression, Local, Parameter, Reference } from '../ast/expressions.js';
import { failNesting, MAX_NESTING } from '../ast/nesting.js';
import { fail } from '../errors.js';
import { isDriverMarker } from '../values/driver-values.js';
import { copyParameter, sameParameter, setKey } from '../values/parameter.js';
import type { Dialect, Feature, Printable, Printer as DialectPrinter } from './dialect.js';
import { printValue } from './literals.js';
import { spell, type Spelling } from './names.js';

export interface Layout {
  readonly inline?: boolean | undefined;
  readonly integers?: 'bigint' | 'number' | undefined;
  readonly singleLine?: boolean | undefined;
}

// Made once: a key that was just joined from pieces is slow to store under.
const FIRST_NAMES = /* @__PURE__ */ Array.from({ length: 32 }, (_, i) => generatedName(i));

function generatedName(count: number): { key: string; text: string } {
  return { key: `p${count}`, text: `$p${count}` };
}

/** A keyword from the tree, where `transform` can put anything. */
export function keyword<T>(word: T, allowed: readonly unknown[], what: string): T {
  return allowed.includes(word) ? word : failKeyword(what, `Use one of: ${allowed.join(', ')}.`);
}

export function failKeyword(what: string, cure = 'Check what transform returned.'): never {
  fail('INVALID_ARGUMENT', `Unknown ${what}. ${cure}`);
}

/** The end of an exhaustive switch. */
export function failKind(node: never): never {
  failKeyword(`kind of node here: ${String((node as { kind?: unknown }).kind)}`);
}

/** Prints each item, with `separator` between them. */
export function printAll<T>(
  items: readonly T[],
  print: (item: T, out: Printer) => string,
  out: Printer,
  separator = ', ',
): string {
  if (!items.length) return '';
  let text = print(items[0]!, out);
  for (let i = 1; i < items.length; i++) text += separator + print(items[i]!, out);
  return text;
}

export function printName(name: string, out: Printer): string {
  return out.name(name);
}

/** The switches that every part of a statement comes back to. */
export interface Grammar {
  readonly expression: (node: Expression, out: Printer, outer: number) => string;
  readonly clauses: (query: Query, out: Printer) => string;
  readonly node: (node: Printable | Reference, out: Printer, outer: number) => string;
}

/** The state of one pass over a statement: its layout, its parameters, and the Cypher version that it needs. */
export class Printer implements DialectPrinter {
  readonly grammar: Grammar;
  readonly dialect: Dialect;
  readonly overrides: Dialect['print'];
  /** The version that the text must be in. It may be open until something needs Cypher 25. */
  version: 5 | 25 | undefined;
  /** The dialect or the query itself chose the version. */
  readonly pinned: boolean;
  /** What starts the next line: a line break and the indentation, or a space. */
  newline: string;
  readonly parameters: Record<string, unknown> = {};
  depth = 0;
  /** Open comprehensions, in which a bare `|` would be taken for the comprehension's own. */
  comprehensions = 0;
  /** Open CASE expressions. */
  cases = 0;
  /** Variables from outside can be in scope. */
  scoped = false;
  /** For a body inside a subquery expression, the variables that `CALL (*)` stands for. */
  imports: ReadonlyMap<Query, readonly string[]> | undefined;
  /** Every column needs an alias: in CALL, in WHEN and before NEXT. */
  aliased = false;
  /** The innermost clause being printed. */
  clause: Clause | undefined;
  /** The clause in which label syntaxes may not mix, subqueries included, and the syntaxes seen in it. */
  labelScope: Clause | undefined;
  labelSyntaxes = 0;
  /** Variables of patterns, as printed so far. */
  readonly entities: string[] = [];
  #entities: Set<string> | undefined;
  /** This pass learnt something that changes text already printed. */
  stale = false;
  /** Users' names that look like generated ones, and clauses that must join labels with `&`. Kept between passes. */
  known: Set<string | Clause> | undefined;

  readonly #options: Layout;
  /** The node that an override has handed to the standard printer. */
  #delegated: unknown;
  // Searching a short array is faster than hashing an object.
  readonly #seen: Parameter[] = [];
  readonly #seenTexts: string[] = [];
  #texts: Map<Parameter | Local, string> | undefined;
  #named: Map<string, unknown> | undefined;
  #lastParameter = 0;
  #lastLocal = 0;

  constructor(grammar: Grammar, dialect: Dialect, options: Layout = {}, version?: 5 | 25) {
    this.grammar = grammar;
    this.#options = options;
    this.dialect = dialect;
    this.overrides = dialect.print;
    this.version = dialect.version ?? version;
    this.pinned = !!this.version;
    this.newline = options.singleLine ? ' ' : '\n';
    if (version && version !== this.version && this.has('versionPrefix'))
      this.unsupported(`The prefix CYPHER ${version}`);
  }

  print(node: Printable | Reference, outer = 0): string {
    return this.grammar.node(node, this, outer);
  }

  standard(node: Printable | Reference, outer = 0): string {
    this.#delegated = node;
    this.depth--;
    const text = this.print(node, outer);
    this.depth++;
    return text;
  }

  /** The dialect's own text for a node, or the node to print in the standard way. */
  override<T extends Printable | Reference>(node: T, outer = 0): string | T {
    const print = node === this.#delegated ? (this.#delegated = undefined) : this.overrides![node.kind as 'Query'];
    if (!print) return node;
    this.enter();
    const result = print(node as Query, this, outer) ?? node;
    this.depth--;
    return result as string | T;
  }

  spell(name: string): Spelling {
    return spell(name, this.dialect.quoting);
  }

  /** A label, a type, a key, or the name of an index or a database. */
  name(name: string): string {
    return spell(name, this.dialect.quoting).key;
  }

  variable(name: string): string {
    const spelling = spell(name, this.dialect.quoting);
    if (spelling.local) this.learn(name);
    return spelling.variable;
  }

  /** ` AS name` */
  alias(name: string): string {
    const spelling = spell(name, this.dialect.quoting);
    if (spelling.local) this.learn(name);
    return spelling.alias;
  }

  reference(node: Reference): string {
    if (node.kind !== 'Local') return this.variable(node.name);
    let name = (this.#texts ??= new Map()).get(node);
    if (!name) {
      do name = `x${++this.#lastLocal}`;
      while (this.known?.has(name));
      this.#texts.set(node, name);
    }
    return name;
  }

  /** The parameter's `$name`, or its value when printing inline. */
  parameter(node: Parameter): string {
    const { name, value } = node;
    if (this.#options.inline) {
      if (value !== undefined) return printValue(value, this);
      fail('MISSING_PARAMETER', `Parameter \`${name}\` has no value to inline. Give it one, or leave out inline.`);
    }
    const index = this.#seen.indexOf(node);
    let text = index < 0 ? this.#texts?.get(node) : this.#seenTexts[index];
    if (text) return text;
    text = name === undefined ? this.#generate(value) : '$' + this.#bind(name, value);
    if (this.#seen.length < 16) {
      this.#seen.push(node);
      this.#seenTexts.push(text);
    } else (this.#texts ??= new Map()).set(node, text);
    return text;
  }

  #generate(value: unknown): string {
    let name;
    do name = FIRST_NAMES[++this.#lastParameter] ?? generatedName(this.#lastParameter);
    while (this.known?.has(name.key));
    if (value !== undefined) this.parameters[name.key] = copyParameter(value, this.#options.integers);
    return name.text;
  }

  #bind(name: string, value: unknown): string {
    const text = this.name(name);
    if (/^p\d+$/.test(name)) this.learn(name);
    if (isDriverMarker(name, value)) fail('INVALID_NAME', `The driver keeps the name ${name}. Rename the parameter.`);
    if (value !== undefined) {
      const named = (this.#named ??= new Map());
      if (!named.has(name)) {
        named.set(name, value);
        setKey(this.parameters, name, copyParameter(value, this.#options.integers));
      } else if (!sameParameter(named.get(name), value)) {
        fail('PARAMETER_CONFLICT', `Parameter \`${name}\` has two different values. Rename one, or leave it unnamed.`);
      }
    }
    return /^(?:0|[1-9]\d*)$/.test(name) ? name : text;
  }

  /** Notes a fact that the text printed so far may contradict, so that the statement is printed again. */
  learn(fact: string | Clause): void {
    if ((this.known ??= new Set()).has(fact)) return;
    this.known.add(fact);
    this.stale = true;
  }

  /** Whether a pattern has bound the name. */
  isEntity(name: string): boolean {
    this.#entities ??= new Set();
    for (const entity of this.entities.splice(0)) this.#entities.add(entity);
    return this.#entities.has(name);
  }

  /** Opens a level of nesting, which the caller closes with `depth--`. */
  enter(): void {
    if (++this.depth > MAX_NESTING) failNesting();
  }

  needs25(feature: string): void {
    if (this.version === 5) this.unsupported(feature, this.has('versionPrefix') ? 'It needs Cypher 25.' : '');
    this.version = 25;
  }

  has(feature: Feature, byDefault = true): boolean {
    return (this.dialect.features?.[feature] ?? byDefault) === true;
  }

  /** Refuses `what` if the dialect lacks the feature. */
  needs(feature: Feature, what: string, byDefault?: boolean): void {
    if (!this.has(feature, byDefault)) this.unsupported(what, (this.dialect.features?.[feature] as string) || '');
  }

  unsupported(feature: string, cure?: string): never {
    const { name, version } = this.dialect;
    const target = !version && this.pinned ? `CYPHER ${this.version}` : `the ${name} dialect`;
    fail('UNSUPPORTED_FEATURE', `${feature} is not supported in ${target}. ${cure || 'See docs/dialects.md.'}`);
  }

  /** The statement's first line, with its line break, or nothing. `options` follow the version. */
  prefix(options = ''): string {
    const version = this.version && this.has('versionPrefix') ? ` ${this.version}` : '';
    return version || options ? `CYPHER${version}${options}${this.newline}` : '';
  }
}
