import {
  autocompletion,
  closeBrackets,
  insertCompletionText,
  type Completion,
  type CompletionSource,
} from '@codemirror/autocomplete';
import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { typescriptLanguage } from '@codemirror/lang-javascript';
import { bracketMatching, syntaxHighlighting } from '@codemirror/language';
import { linter, lintKeymap } from '@codemirror/lint';
import { EditorView, hoverTooltip, keymap, lineNumbers } from '@codemirror/view';
import { classHighlighter } from '@lezer/highlight';
import type { Language } from './language.js';
import { StateEffect } from '@codemirror/state';

/** Asks the compiler again, though the code is the same. */
export const RECHECK = StateEffect.define();

export interface Listeners {
  onChange(code: string): void;
  onProblems(problems: string[]): void;
}

/** The change that imports a name: into the module's import if there is one, or else at the top. */
function importing(code: string, name: string, module: string): { from: number; insert: string } {
  const imports = [...code.matchAll(/^(import \{\s*)[^}]*\} from ['"]([^'"]+)['"]/gm)];
  const found = imports.find(([, , from]) => from === module);
  if (found) return { from: found.index + found[1]!.length, insert: `${name}, ` };
  return { from: 0, insert: `import { ${name} } from '${module}';\n` };
}

function withImport(option: Completion): Completion {
  const { label, detail: module } = option;
  if (!module) return option;
  const apply = (view: EditorView, _: Completion, from: number, to: number): void => {
    view.dispatch(insertCompletionText(view.state, label, from, to));
    view.dispatch({ changes: importing(view.state.doc.toString(), label, module) });
  };
  return { ...option, apply };
}

/** Tab is left to the page, so that the keyboard can leave the editor. */
export function createEditor(
  parent: Element,
  doc: string,
  language: Language,
  { onChange, onProblems }: Listeners,
): EditorView {
  const complete: CompletionSource = async (context) => {
    const word = context.matchBefore(/[\w$]*/)!;
    if (!context.explicit && !context.matchBefore(/[\w$.]/)) return null;
    const options = await language.ask('completions', context.state.doc.toString(), context.pos);
    return options ? { from: word.from, options: options.map(withImport), validFor: /^[\w$]*$/ } : null;
  };

  const check = linter(
    async ({ state: { doc } }) => {
      const answer = await language.ask('problems', doc.toString());
      if (language.isMissing) return [];
      const problems = answer ?? [{ from: 0, to: 0, message: 'The compiler gave up.' }];
      onProblems(problems.map(({ from, message }) => `Line ${doc.lineAt(from).number}: ${message}`));
      return problems.map((problem) => ({ ...problem, severity: 'error' as const }));
    },
    {
      delay: 400,
      needsRefresh: ({ transactions }) => transactions.some(({ effects }) => effects.some((each) => each.is(RECHECK))),
    },
  );

  const describe = hoverTooltip(
    async ({ state }, pos) => {
      const textContent = await language.ask('describe', state.doc.toString(), pos);
      const dom = Object.assign(document.createElement('div'), { className: 'type', textContent });
      return textContent ? { pos, create: () => ({ dom }) } : null;
    },
    { hideOnChange: true },
  );

  return new EditorView({
    parent,
    doc,
    extensions: [
      lineNumbers(),
      history(),
      bracketMatching(),
      closeBrackets(),
      typescriptLanguage,
      syntaxHighlighting(classHighlighter),
      autocompletion({ override: [complete], icons: false }),
      check,
      describe,
      keymap.of([...defaultKeymap, ...historyKeymap, ...lintKeymap]),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ 'aria-label': 'Builder code' }),
      EditorView.updateListener.of(({ docChanged, state }) => docChanged && onChange(state.doc.toString())),
    ],
  });
}
