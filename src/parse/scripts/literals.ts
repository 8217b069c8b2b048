import { MAX_NESTING } from '../../ast/nesting.js';
import { setKey } from '../../values/parameter.js';

// A dump's `:param rows => […]` can be megabytes long. Reading it straight into values needs no tokens and no tree.

const GAP = /(?:\s+|\/\/.*|\/\*[^]*?\*\/)*/y;
const NUMBER = /-?(?:(?:0|[1-9]\d*)(\.\d+)?|(\.\d+))([eE][+-]?\d+)?(?![\w.])/y;
const WORD = /[\p{ID_Start}_]\p{ID_Continue}*|(?:`[^`\\]*`)+/uy;
const ESCAPES: Readonly<Record<string, string>> = {
  b: '\b',
  f: '\f',
  n: '\n',
  r: '\r',
  t: '\t',
  '\\': '\\',
  "'": "'",
  '"': '"',
};
const CONSTANTS = /* @__PURE__ */ new Map([
  ['true', true],
  ['false', false],
  ['null', null],
]);

/** Thrown at anything but a plain literal. */
const OTHER = /* @__PURE__ */ Symbol();

function unescape(text: string): string {
  return text.replace(/\\(?:u([\da-fA-F]{4})|([^]))/g, (_, hex: string | undefined, sign: string) => {
    const character = hex ? String.fromCharCode(parseInt(hex, 16)) : ESCAPES[sign];
    // The server decodes such an escape first, and then takes it for the sign itself.
    if (character === undefined || (hex && `'"\\`.includes(character))) throw OTHER;
    return character;
  });
}

class LiteralReader {
  at = 0;

  constructor(private readonly text: string) {}

  peek(): string | undefined {
    const code = this.text.charCodeAt(this.at);
    if (code <= 32 || code === 47 || code > 127) this.take(GAP);
    return this.text[this.at];
  }

  private take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    const found = pattern.exec(this.text);
    if (found) this.at = pattern.lastIndex;
    return found;
  }

  private accept(sign: string): boolean {
    return this.peek() === sign && ++this.at > 0;
  }

  private string(quote: string): string {
    const { text, at: start } = this;
    let end = start;
    for (let slashes = 1; slashes % 2;) {
      end = text.indexOf(quote, end + 1);
      if (end < 0) throw OTHER;
      for (slashes = 0; text[end - 1 - slashes] === '\\';) slashes++;
    }
    this.at = end + 1;
    const raw = text.slice(start + 1, end);
    return raw.includes('\\') ? unescape(raw) : raw;
  }

  /** Browser also takes JSON, whose keys are strings. */
  name(): string {
    const first = this.peek();
    if (first === '"' || first === "'") return this.string(first);
    const [word] = this.take(WORD) ?? [];
    if (word === undefined) throw OTHER;
    return first === '`' ? word.slice(1, -1).replaceAll('``', '`') : word;
  }

  private items(closer: string, read: () => void): void {
    if (this.accept(closer)) return;
    do read();
    while (this.accept(','));
    if (!this.accept(closer)) throw OTHER;
  }

  value(depth: number): unknown {
    if (depth > MAX_NESTING) throw OTHER;
    const first = this.peek();
    if (first === '"' || first === "'") return this.string(first);
    if (this.accept('[')) {
      const list: unknown[] = [];
      this.items(']', () => list.push(this.value(depth + 1)));
      return list;
    }
    if (this.accept('{')) {
      const map = {};
      this.items('}', () => {
        const key = this.name();
        if (!this.accept(':')) throw OTHER;
        setKey(map, key, this.value(depth + 1));
      });
      return map;
    }
    const number = this.take(NUMBER);
    const value = !number
      ? CONSTANTS.get(this.take(WORD)?.[0].toLowerCase() ?? '')
      : (number[1] ?? number[2] ?? number[3])
        ? Number(number[0])
        : BigInt(number[0]);
    const fits = typeof value === 'bigint' ? BigInt.asIntN(64, value) === value : Math.abs(Number(value)) < Infinity;
    if (!fits) throw OTHER;
    return value;
  }
}

/** The value of an expression that is only literals, where an INTEGER is a `bigint`. Any other gives `undefined`. */
export function readLiteral(text: string): unknown {
  const reader = new LiteralReader(text);
  try {
    const value = reader.value(0);
    return reader.peek() === undefined ? value : undefined;
  } catch (error) {
    if (error !== OTHER) throw error;
    return undefined;
  }
}
