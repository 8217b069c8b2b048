import type { Raw } from '../ast/expressions.js';
import { NUMBER_PRECEDENCE } from '../ast/operators.js';
import { printExpression, printNested } from './nested.js';
import { printPattern } from './patterns.js';
import type { Printer } from './printer.js';

const QUOTED_OR_LINE_BREAK = /('[^'\\]*(?:\\.[^'\\]*)*'|"[^"\\]*(?:\\.[^"\\]*)*"|`[^`]*`)|\r?\n([ \t]*)/gs;
const LIKE_GENERATED_NAME = /(?<=\$\s*`?)p\d+|\bx\d+/g;

/** The user's text, laid out like the lines around it. Its strings and quoted names stay as they are. */
function printText(text: string, out: Printer): string {
  for (const name of text.match(LIKE_GENERATED_NAME) ?? []) out.learn(name);
  const { newline } = out;
  return text.replace(
    QUOTED_OR_LINE_BREAK,
    (_, quoted?: string, indent?: string) => quoted ?? (newline === ' ' ? newline : newline + indent),
  );
}

export function printRaw({ texts, values }: Raw, out: Printer): string {
  let text = printText(texts[0]!, out);
  values.forEach((value, i) => {
    if (value.kind === 'Query') text += printNested(value, out, out.newline);
    else text += value.kind === 'Pattern' ? printPattern(value, out) : printExpression(value, out, NUMBER_PRECEDENCE);
    text += printText(texts[i + 1]!, out);
  });
  return text;
}
