import { autocompletion, closeBrackets, type CompletionSource } from '@codemirror/autocomplete';
import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { typescriptLanguage } from '@codemirror/lang-javascript';
import { bracketMatching, syntaxHighlighting } from '@codemirror/language';
import { linter, lintKeymap } from '@codemirror/lint';
import { EditorView, hoverTooltip, keymap, lineNumbers } from '@codemirror/view';
import { classHighlighter } from '@lezer/highlight';
import type { Language } from './language.js';

export interface Listeners {
  onChange(code: string): void;
  onProblems(problems: string[]): void;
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
    return options ? { from: word.from, options, validFor: /^[\w$]*$/ } : null;
  };

  const check = linter(
    async ({ state: { doc } }) => {
      const problems = (await language.ask('problems', doc.toString())) ?? [
        { from: 0, to: 0, message: 'The compiler gave up.' },
      ];
      onProblems(problems.map(({ from, message }) => `Line ${doc.lineAt(from).number}: ${message}`));
      return problems.map((problem) => ({ ...problem, severity: 'error' as const }));
    },
    { delay: 400 },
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
