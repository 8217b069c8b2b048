// The text that an expression of a program gives, as far as the program's source shows it.
import { nameIn, unwrapped, type JsNode } from './syntax.js';
import type { Variables } from './variables.js';

/** A string, or a stretch of a template. */
export interface Text {
  /** With its escapes read. */
  readonly text: string;
  /** Where it starts in the program, after any quote. */
  readonly start: number;
}

/** Text, and the expressions that stand between. */
export type Piece = Text | JsNode;

export function isText(piece: Piece): piece is Text {
  return !('type' in piece);
}

interface Quasi {
  readonly start: number;
  readonly value: { readonly cooked: string | null; readonly raw: string };
}

function textOf(literal: JsNode): Text {
  return { text: literal.value as string, start: literal.start + 1 };
}

/** One character of a text as it is written, after any escaped line ends, which give none. */
const WRITTEN = /(?:\\(?:\r\n|[\r\n\u2028\u2029]))*(\\u\{\w+\}|\\u\w{4}|\\x\w\w|\\[^]|\r\n|[^])/y;

/** Where the character at `offset` of a text stands in the program. */
export function offsetInProgram({ start }: Text, offset: number, program: string): number {
  WRITTEN.lastIndex = start;
  for (let count = 0; ;) {
    const [, written] = WRITTEN.exec(program) ?? [];
    if (written === undefined) return program.length;
    if (count >= offset) return WRITTEN.lastIndex - written.length;
    const isPair = written.startsWith('\\u{') && parseInt(written.slice(3), 16) > 0xffff;
    count += isPair ? 2 : 1;
  }
}

/** The pieces of a string, a template, a sum that starts with text, or `[…].join(' ')`. Otherwise nothing. */
export function piecesOf(given: JsNode, variables: Variables, depth = 0): Piece[] | undefined {
  const node = unwrapped(given);
  const inner = (part: JsNode): Piece[] => (depth < 20 && piecesOf(part, variables, depth + 1)) || [part];
  switch (node.type) {
    case 'StringLiteral':
      return [textOf(node)];
    case 'Identifier': {
      const value = variables.constants.get(node.name as string);
      const pieces = value && depth > 0 ? inner(value) : undefined;
      // Another scope's variables mean nothing here.
      return pieces?.every(isText) ? pieces : undefined;
    }
    case 'TemplateLiteral':
      return (node.quasis as Quasi[]).flatMap(({ value, start }, at) => {
        const expression = (node.expressions as JsNode[])[at];
        return [{ text: value.cooked ?? value.raw, start }, ...(expression ? inner(expression) : [])];
      });
    case 'BinaryExpression': {
      const terms: JsNode[] = [];
      let left = node;
      for (; left.type === 'BinaryExpression' && left.operator === '+'; left = left.left as JsNode)
        terms.push(left.right as JsNode);
      const parts = terms.length ? [left, ...terms.reverse()].map(inner) : [];
      // Before the first text, `+` may add numbers.
      return parts.slice(0, 2).some((part) => part.some(isText)) ? parts.flat() : undefined;
    }
    case 'CallExpression': {
      const { object } = node.callee as { object?: JsNode };
      const [first] = node.arguments as JsNode[];
      if (nameIn(node.callee) !== 'join' || object?.type !== 'ArrayExpression' || first?.type !== 'StringLiteral')
        return undefined;
      const items = (object.elements as (JsNode | null)[]).map((item) => (item ? inner(item) : []));
      return items.flatMap((item, at) => (at ? [textOf(first), ...item] : item));
    }
    default:
      return undefined;
  }
}
