import type { Expression, MapEntry, MapExpression, Parameter, Variable } from '../ast/expressions.js';
import { isName } from './lexer.js';
import type { Reader } from './reader.js';

export function readVariable(r: Reader): Variable {
  return r.placed({ kind: 'Variable', name: r.name('a variable') });
}

export const readVariableName = (r: Reader): string => r.name('a variable');

export function acceptWhere(r: Reader): Expression | undefined {
  return r.accept('WHERE') ? r.expression() : undefined;
}

/** `$name`, or the older `{name}`. */
export function acceptParameter(r: Reader): Parameter | undefined {
  const { token } = r;
  if (token.kind === 'parameter') return r.parameter(r.next().value);
  if (token.key !== '$' && (token.key !== '{' || token.close !== r.index + 2)) return undefined;
  const name = r.peek();
  if (!isName(name) && !(name.kind === 'number' && /^\w+$/.test(name.value))) return undefined;
  if (r.next().key === '{') {
    r.legacy('parameters in braces', `$${r.textOf(name)}`, token);
    r.next();
  }
  r.next();
  return r.parameter(name.value);
}

export function readMap(r: Reader): MapExpression {
  r.expect('{');
  const entries = r.at('}') ? [] : r.list(readMapEntry);
  r.expect('}', "',' or '}'");
  return { kind: 'Map', entries };
}

export function readMapEntry(r: Reader): MapEntry {
  const first = r.token;
  const key = r.name('a key, bare or in backticks');
  r.expect(':');
  return r.placed({ kind: 'MapEntry', key, value: r.expression() }, first);
}
