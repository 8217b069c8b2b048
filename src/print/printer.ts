import type { Clause, Query } from '../ast/clauses.js';
import type { Expression, Local, Parameter, Reference } from '../ast/expressions.js';
import { failNesting, MAX_NESTING } from '../ast/nesting.js';
import { fail } from '../errors.js';
import { isDriverMarker } from '../values/driver-values.js';
import { copyParameter, sameParameter, setKey } from '../values/parameter.js';
import { printValue } from './literals.js';
import { spell } from './names.js';
import type { Spelling } from './names.js';
import type { Dialect, PrintOptions } from '../dialects/options.js';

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

/** The two switches that every part of a statement comes back to. */
export interface Grammar {
  readonly expression: (node: Expression, out: Printer, outer: number) => string;
  readonly clauses: (query: Query, out: Printer) => string;
}

/** The state of one pass over a statement: its layout, its parameters, and the Cypher version that it needs. */
export class Printer {
  readonly grammar: Grammar;
  readonly dialect: Dialect;
  readonly memgraph: boolean;
  /** The version that the text must be in. Under `neo4j` it is open until something needs Cypher 25. */
  version: 5 | 25 | undefined;
  /** The dialect or the query itself chose the version. */
  readonly pinned: boolean;
  /** What starts the next line: a line break and the indentation, or a space. */
  newline: string;
  readonly parameters: Record<string, unknown> = {};
  depth = 0;
  /** Open comprehensions, in which a bare `|` would be taken for the comprehension's own. */
  bars = 0;
  /** Open CASE expressions. */
  cases = 0;
  /** Variables from outside can be in scope. */
  scoped = false;
  /** For a body inside a subquery expression, the variables that `CALL (*)` stands for. */
  imports: ReadonlyMap<Query, readonly string[]> | undefined;
  /** Every column needs an alias: in CALL, in WHEN and before NEXT. */
  aliased = false;
  /** The innermost clause being printed. */
  current: Clause | undefined;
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

  readonly #options: PrintOptions;
  // Searching a short array is faster than hashing an object.
  readonly #seen: Parameter[] = [];
  readonly #seenTexts: string[] = [];
  #texts: Map<Parameter | Local, string> | undefined;
  #named: Map<string, unknown> | undefined;
  #lastParameter = 0;
  #lastLocal = 0;

  constructor(grammar: Grammar, options: PrintOptions = {}, version?: 5 | 25) {
    const dialect = options.dialect ?? 'neo4j';
    this.grammar = grammar;
    this.#options = options;
    this.dialect = dialect;
    this.memgraph = dialect === 'memgraph';
    this.version = dialect === 'neo4j' ? version : dialect === 'cypher25' ? 25 : 5;
    this.pinned = !!this.version;
    this.newline = options.singleLine ? ' ' : '\n';
    if (version && version !== this.version && !this.memgraph) this.unsupported(`The prefix CYPHER ${version}`);
  }

  spell(name: string): Spelling {
    return spell(name, this.memgraph);
  }

  /** A label, a type, a key, or the name of an index or a database. */
  name(name: string): string {
    return spell(name, this.memgraph).key;
  }

  variable(name: string): string {
    const spelling = spell(name, this.memgraph);
    if (spelling.local) this.learn(name);
    return spelling.variable;
  }

  /** ` AS name` */
  alias(name: string): string {
    const spelling = spell(name, this.memgraph);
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

  /** Marks the statement as Cypher 25, or refuses the feature. */
  needs25(feature: string): void {
    if (this.version === 5) this.unsupported(feature, this.memgraph ? '' : 'It needs Cypher 25.');
    this.version = 25;
  }

  /** Refuses the feature under `memgraph`. */
  needsNeo4j(feature: string): void {
    if (this.memgraph) this.unsupported(feature);
  }

  unsupported(feature: string, cure?: string): never {
    const target = this.dialect === 'neo4j' && this.pinned ? `CYPHER ${this.version}` : `the ${this.dialect} dialect`;
    fail('UNSUPPORTED_FEATURE', `${feature} is not supported in ${target}. ${cure || 'See docs/dialects.md.'}`);
  }

  /** The statement's first line, with its line break, or nothing. `options` follow the version. */
  prefix(options = ''): string {
    const version = this.version && !this.memgraph ? ` ${this.version}` : '';
    return version || options ? `CYPHER${version}${options}${this.newline}` : '';
  }
}
