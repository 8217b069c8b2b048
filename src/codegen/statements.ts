import type { Query } from '../ast/clauses.js';
import type { CommandNode } from '../ast/commands.js';
import type { Parameter } from '../ast/expressions.js';
import { walkTree } from '../ast/walk.js';
import { arrow, object, sequence, type Code } from './code.js';
import { writeCommand } from './commands.js';
import { Module } from './module.js';
import { Scope } from './scope.js';
import { entry, quote } from './text.js';
import { Parameters, type Arguments } from './values.js';

function sharedParameters(ast: Query | CommandNode): Set<Parameter> {
  const seen = new Set<Parameter>();
  const shared = new Set<Parameter>();
  walkTree(ast as Query, (node) => {
    if (node.kind === 'Parameter') (seen.has(node) ? shared : seen).add(node);
  });
  return shared;
}

/** The statement's calls. Unless they are `given`, parameters without values put it inside `prepare`. */
export function writeStatement(ast: Query | CommandNode, module: Module, given?: Arguments): Code {
  const typing = ast.kind === 'Query' && !given ? module.typist?.(ast) : undefined;
  const parameters = new Parameters(module, sharedParameters(ast), given, typing);
  const scope = new Scope(module, parameters);
  const code = ast.kind === 'Query' ? scope.query(ast).code : writeCommand(ast, scope);
  if (given || parameters.declared.size === 0) return code;
  module.use('t');
  const types = Array.from(parameters.declared, (name) => entry(name, typing?.typeOf(name) ?? 't.unknown()'));
  return module.call('prepare', [
    object(types),
    arrow(typing ? untypedParams(parameters.declared, module) : 'params', code),
  ]);
}

/** The callback's argument where the check has judged the operands already. It knows more of them than the compiler does. */
export function untypedParams(names: ReadonlySet<string>, module: Module): string {
  module.use('type Expr');
  return `params: Record<${Array.from(names, quote).join(' | ')}, ${module.reserve('Expr')}>`;
}

/** A query's calls, in which each parameter without a value is a member of `params`, and the names of those. */
export function writeWithParams(ast: Query, module: Module): { code: Code; parameters: ReadonlySet<string> } {
  const parameters = new Parameters(module, sharedParameters(ast), undefined);
  return { code: new Scope(module, parameters).query(ast).code, parameters: parameters.declared };
}

/** A module with the statements that `write` gives. */
export function writeStatements(write: (module: Module) => Code[]): string {
  let module = new Module();
  let statements = write(module);
  // The imports are known only at the end, so a variable named like one needs a second pass.
  if (module.hasClash()) statements = write((module = new Module(module.reserved)));
  return module.text(statements);
}

/** A module that default-exports what `write` gives. */
export function writeModule(write: (module: Module) => Code): string {
  return writeStatements((module) => [sequence('export default ', write(module), ';')]);
}
