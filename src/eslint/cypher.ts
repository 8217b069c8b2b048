import type { Linter, Rule } from 'eslint';
import { Graph } from '../analysis/graph.js';
import { definitionsIn, type Models } from '../model/definition/model-list.js';
import { checkProgram } from '../source/check-program.js';
import { SOURCE_FILE } from '../source/syntax.js';

/** A rule's options must be plain data, so the models are bound into the rule itself. */
function ruleFor(graph: Graph): Rule.RuleModule {
  return {
    meta: { type: 'problem', docs: { description: 'Check the Cypher in strings against the models' }, schema: [] },
    create: (context) => ({
      Program() {
        if (!SOURCE_FILE.test(context.filename)) return;
        for (const { line, column, message, rule, severity } of checkProgram(
          context.sourceCode.text,
          context.filename,
          graph,
        )) {
          if (severity === 'error')
            context.report({ loc: { line, column: column - 1 }, message: `${message} (${rule})` });
        }
      },
    }),
  };
}

/**
 * A configuration with one rule, `cypherloom-models/fits`, which reports the errors of `cypherloom check` in an editor.
 *
 * @example
 * ```ts
 * const config = [fitsModels([Person, Movie, ActedIn])];
 * ```
 */
export function fitsModels(models: Models): Linter.Config {
  const fits = ruleFor(new Graph(definitionsIn(models, 'fitsModels')));
  return {
    name: 'cypherloom/models',
    plugins: { 'cypherloom-models': { rules: { fits } } },
    rules: { 'cypherloom-models/fits': 'error' },
  };
}
