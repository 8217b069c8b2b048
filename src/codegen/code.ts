// Source text with its places to break a line, laid out much as Prettier would.

const WIDTH = 100;
const INDENT = '  ';

interface Sequence {
  readonly kind: 'sequence';
  readonly parts: readonly Code[];
  readonly width: number;
}

/** Items in brackets: on one line, or one a line. */
interface Items {
  readonly kind: 'items';
  readonly open: string;
  readonly close: string;
  readonly items: readonly Code[];
  readonly width: number;
}

interface Arrow {
  readonly kind: 'arrow';
  readonly head: string;
  readonly body: Code;
  readonly width: number;
}

/** Method calls. Each is added in place, so that 100,000 of them stay linear. */
interface Chain {
  readonly kind: 'chain';
  readonly head: Code;
  readonly calls: Code[];
  width: number;
}

export type Code = string | Sequence | Items | Arrow | Chain;

const widthOf = (code: Code): number => (typeof code === 'string' ? code.length : code.width);
const sum = (codes: readonly Code[]): number => codes.reduce<number>((total, code) => total + widthOf(code), 0);

export function sequence(...parts: Code[]): Code {
  return { kind: 'sequence', parts, width: sum(parts) };
}

export function joined(parts: readonly Code[]): Code {
  return { kind: 'sequence', parts, width: sum(parts) };
}

function bracketed(open: string, items: readonly Code[], close: string): Code {
  if (items.length === 0) return open.trim() + close.trim();
  return { kind: 'items', open, close, items, width: open.length + sum(items) + 2 * items.length - 2 + close.length };
}

export const array = (items: readonly Code[]): Code => bracketed('[', items, ']');
export const object = (entries: readonly Code[]): Code => bracketed('{ ', entries, ' }');
export const invocation = (name: string, args: readonly Code[]): Code => bracketed(`${name}(`, args, ')');

export function arrow(parameters: string, result: Code): Code {
  const isObject = typeof result !== 'string' && result.kind === 'items' && result.open === '{ ';
  const body = isObject ? bracketed('({ ', result.items, ' })') : result;
  const head = `(${parameters}) =>`;
  return { kind: 'arrow', head, body, width: head.length + 1 + widthOf(body) };
}

/** `subject.name(args)`. It uses `subject` up. */
export function method(subject: Code, name: string, args: readonly Code[] = []): Code {
  const chain: Chain =
    typeof subject !== 'string' && subject.kind === 'chain'
      ? subject
      : { kind: 'chain', head: subject, calls: [], width: widthOf(subject) };
  const call = invocation(`.${name}`, args);
  chain.calls.push(call);
  chain.width += widthOf(call);
  return chain;
}

/** Puts each call of a chain on its own line, as a query's clauses read best. */
export function stacked(code: Code): Code {
  if (typeof code !== 'string' && code.kind === 'chain' && code.calls.length > 1) code.width = Infinity;
  return code;
}

const opensBracket = (code: Code): code is Items =>
  typeof code !== 'string' && code.kind === 'items' && /^\(?[[{]/.test(code.open);

/** The width of what has to stay on the line when a last argument breaks by itself. */
function huggedWidth(code: Code): number {
  if (typeof code !== 'string' && code.kind === 'arrow') return code.head.length + 3;
  return opensBracket(code) ? 1 : Infinity;
}

class Page {
  readonly texts: string[] = [];
  private column = 0;

  private put(text: string): void {
    this.texts.push(text);
    this.column += text.length;
  }

  private newline(indent: string): void {
    this.texts.push('\n', indent);
    this.column = indent.length;
  }

  private fits(width: number): boolean {
    return this.column + width < WIDTH;
  }

  /** `flat` is set inside something that is known to fit its line. */
  write(code: Code, indent: string, flat: boolean): void {
    if (typeof code === 'string') return this.put(code);
    flat ||= this.fits(code.width);
    switch (code.kind) {
      case 'sequence':
        for (const part of code.parts) this.write(part, indent, flat);
        return;
      case 'items':
        return this.writeItems(code, indent, flat);
      case 'arrow': {
        const sameLine = flat || opensBracket(code.body);
        this.put(sameLine ? `${code.head} ` : code.head);
        if (!sameLine) this.newline(indent + INDENT);
        return this.write(code.body, sameLine ? indent : indent + INDENT, flat);
      }
      case 'chain': {
        const breaks = !flat && (code.calls.length > 1 || !this.fits(widthOf(code.head) + WIDTH / 3));
        this.write(code.head, indent, flat);
        for (const call of code.calls) {
          if (breaks) this.newline(indent + INDENT);
          this.write(call, breaks ? indent + INDENT : indent, flat);
        }
      }
    }
  }

  private writeItems({ open, items, close }: Items, indent: string, flat: boolean): void {
    const last = items.at(-1)!;
    const hugs =
      !flat && close === ')' && this.fits(open.length + sum(items.slice(0, -1)) + 2 * items.length + huggedWidth(last));
    if (flat || hugs) {
      this.put(open);
      items.forEach((item, at) => {
        if (at > 0) this.put(', ');
        this.write(item, indent, flat || at < items.length - 1);
      });
      if (flat || typeof last === 'string' || last.kind !== 'arrow' || opensBracket(last.body)) return this.put(close);
      this.put(',');
    } else {
      this.put(open.trim());
      for (const item of items) {
        this.newline(indent + INDENT);
        this.write(item, indent + INDENT, false);
        this.put(',');
      }
    }
    this.newline(indent);
    this.put(close.trim());
  }
}

export function render(code: Code): string {
  const page = new Page();
  page.write(code, '', false);
  return page.texts.join('');
}
