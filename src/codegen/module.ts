import type { Local } from '../ast/expressions.js';
import { invocation, object, render, sequence, type Code } from './code.js';
import { identifierFor, quote, RESERVED_WORDS } from './text.js';
import type { Typist } from './typing.js';

/** The module being written: its imports, its constants, and the identifiers that stand for a query's variables. */
export class Module {
  /** The imports and callback parameters in use, which no variable may hide. */
  readonly reserved: Set<string>;
  /** Set where the project has models. */
  typist: Typist | undefined;
  private readonly imports = new Map<string, Set<string>>();
  private readonly constants: Code[] = [];
  private readonly identifiers = new Map<string | Local, string>();
  private readonly taken = new Set<string>();
  private readonly suffixes = new Map<string, number>();

  constructor(reserved: Iterable<string> = []) {
    this.reserved = new Set(reserved);
  }

  reserve(name: string): string {
    this.reserved.add(name);
    return name;
  }

  use(name: string, from = 'cypherloom'): string {
    this.imports.set(from, (this.imports.get(from) ?? new Set<string>()).add(name));
    return this.reserve(name);
  }

  call(name: string, args: readonly Code[] = [], from?: string): Code {
    return invocation(this.use(name, from), args);
  }

  /** One identifier for each name, so that TypeScript's scopes hide variables just where Cypher's do. */
  identifier(variable: string | Local): string {
    let identifier = this.identifiers.get(variable);
    if (identifier === undefined) {
      identifier = this.unique(typeof variable === 'string' ? identifierFor(variable) : 'item');
      this.identifiers.set(variable, identifier);
    }
    return identifier;
  }

  /** Declares a constant whose name starts with `$`, which no variable's does. */
  constant(name: string, value: Code): string {
    const identifier = this.unique(`$${identifierFor(name)}`);
    this.constants.push(sequence(`const ${identifier} = `, value, ';'));
    return identifier;
  }

  private unique(wish: string): string {
    let name = RESERVED_WORDS.has(wish) || this.reserved.has(wish) ? `${wish}_` : wish;
    while (this.taken.has(name) || this.reserved.has(name)) {
      const suffix = (this.suffixes.get(wish) ?? 1) + 1;
      this.suffixes.set(wish, suffix);
      name = wish + suffix;
    }
    this.taken.add(name);
    return name;
  }

  /** Whether a variable took an identifier that was reserved later. */
  hasClash(): boolean {
    return [...this.reserved].some((name) => this.taken.has(name));
  }

  text(statements: readonly Code[]): string {
    const imports = [...this.imports.keys()].sort().map((from) => {
      return sequence('import ', object([...this.imports.get(from)!].sort()), ` from ${quote(from)};`);
    });
    const blocks = [imports, this.constants, ...statements.map((statement) => [statement])];
    return `${blocks.flatMap((lines) => (lines.length > 0 ? lines.map(render).join('\n') : [])).join('\n\n')}\n`;
  }
}
