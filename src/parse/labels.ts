import type { DynamicLabel, Label, LabelExpression } from '../ast/patterns.js';
import { isName } from './lexer.js';
import type { Reader } from './reader.js';

/** After a name, these show that it starts an expression and is no label. */
const AFTER_VARIABLE = /^(?:[.([{:+\-*/%^]|\|\||IS|IN|STARTS|ENDS|CONTAINS|=~)$/;

/** What follows `:` or IS. `inExpression` is set for a label predicate, where a `|` may be a comprehension's. */
export function readLabels(r: Reader, inExpression = false): LabelExpression {
  const first = readConjunction(r);
  if (!r.at('|')) return first;
  const operands = [first];
  while (r.at('|') && !(inExpression && endsFilter(r))) {
    r.next();
    r.accept(':');
    operands.push(readConjunction(r));
  }
  return operands.length > 1 ? { kind: 'LabelOr', operands } : first;
}

/** In `[x IN list WHERE x:A|B | x.name]` the labels take each bar that they can, except the last. */
function endsFilter(r: Reader): boolean {
  if (r.index >= r.lastBar) return r.index === r.lastBar;
  const next = r.peek();
  if (!isName(next)) return !'!%($:'.includes(next.key || ' ');
  return next.key === 'CASE' || next.key === 'NOT' || AFTER_VARIABLE.test(r.peek(2).key);
}

function readConjunction(r: Reader): LabelExpression {
  const first = readOperand(r);
  if (!r.at(':') && !r.at('&')) return first;
  const operands = [first];
  while (r.accept(':') || r.accept('&')) operands.push(readOperand(r));
  return { kind: 'LabelAnd', operands };
}

function readOperand(r: Reader): LabelExpression {
  if (r.accept('%')) return { kind: 'AnyLabel' };
  if (!r.at('!') && !r.at('(')) return readLabel(r);
  r.enter();
  let labels: LabelExpression;
  if (r.next().key === '!') labels = { kind: 'LabelNot', operand: readOperand(r) };
  else {
    labels = readLabels(r);
    r.expect(')');
  }
  r.leave();
  return labels;
}

/** A name, `$(e)`, `$all(e)` or `$any(e)`. */
export function readLabel(r: Reader): Label | DynamicLabel {
  const { kind, value } = r.token;
  let any = false;
  if (kind === 'parameter') {
    if (!/^(?:all|any)$/i.test(value) || r.peek().key !== '(') r.expected('a name, or $(…) around the parameter');
    any = r.next().value.toLowerCase() === 'any';
  } else if (r.accept('$')) any = r.acceptOneOf(['ALL', 'ANY']) === 'ANY';
  else return r.placed({ kind: 'Label', name: r.name('a label or a relationship type') });
  r.expect('(');
  const expression = r.expression();
  r.expect(')');
  return { kind: 'DynamicLabel', any, expression };
}
