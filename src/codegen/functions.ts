import type { FunctionCall } from '../ast/expressions.js';
import { isAggregate } from '../ast/functions.js';
import type { Code } from './code.js';
import type { Scope } from './scope.js';
import { exportNameOf, signatureOf } from './signatures.js';
import { quote } from './text.js';
import { asValue, fitted, type Written } from './written.js';

export function writeFunction(node: FunctionCall, at: Scope): Written {
  const { module } = at;
  const args = node.args.map((argument) => at.write(argument));
  const withDistinct = (codes: Code[]): Code[] =>
    node.distinct && codes.length > 0 ? codes.with(0, module.call('distinct', [codes[0]!])) : codes;
  const signature = !node.distinct || isAggregate(node.name) ? signatureOf(node.name, args.length) : undefined;
  if (!signature) {
    return { code: module.call('fn', [quote(node.name), ...withDistinct(args.map(asValue))]), type: 'unknown' };
  }
  const given = args.map((argument, index) => {
    const wanted = signature.args[index]!;
    return wanted.length > 0 ? fitted(argument, ...wanted) : argument;
  });
  const codes = given.map((argument, index) => {
    const wanted = signature.args[index]!;
    // Some functions read a plain string as a keyword, and `count('*')` as `count(*)`.
    if (argument.type === 'string') return argument.code;
    const takesBare = wanted.length === 0 || wanted.includes(argument.isPattern ? 'path' : 'list');
    return takesBare ? asValue(argument) : (argument.plain ?? argument.code);
  });
  return {
    code: module.call(exportNameOf(signature.name), withDistinct(codes)),
    type: signature.result(given.map(({ type }) => type)),
  };
}
