import { failAtLine, type ScriptComment, type ScriptItem } from '../../parse/scripts/reader.js';

// Other migration tools give meaning to comments. Here a comment is only a comment, so the statements that one would
// have held back would run.

const TOOL = '(?:(?:migrate|goose|migration|db|sql)[: ] ?)?';
const NOUN = '(?: (?:migration|script|section|part|statements?|steps?))?(?: (?:no ?transaction|transaction: ?\\w+))?';
const DOWN = new RegExp(`^${TOOL}(?:downs?|downgrade|roll ?back|undo|revert|reverse)${NOUN}$`, 'i');
const UP = new RegExp(`^${TOOL}(?:ups?|upgrade|forwards?|apply)${NOUN}$`, 'i');
/** Inside a statement, and at the top of a file, a lone word such as `undo` is more likely a remark. */
const SURELY_DOWN = /^down$|migrat|goose/i;
const CONDITION =
  /^(?:(?:assume|assert) (?:q'|that (?:edition|version) is\b)|precondition(?:s\b.*:|-\w)|changeset \S+:\S+ .*\b(?:context\w*|labels|dbms|ignore|runAlways|runOnChange):)/i;
const OF_A_TOOL = /^(?:liquibase formatted|changeset \S+:\S+|goose \w|migrate[: ] ?(?:up|down|statement))/i;

/** A comment's words, without the signs that decorate them. */
function wordsOf({ text }: ScriptComment): string {
  return text.length > 2000 ? '' : text.replace(/\s+/g, ' ').replace(/^[-/*@+=#!:~_[( ]+|[-/*=#:~_.\]) ]+$/g, '');
}

/** SQL's comments are not Cypher's, so they stand in a statement's text. */
function withSqlComments(item: ScriptItem): ScriptItem[] {
  if (item.kind !== 'statement' || !item.text.startsWith('--')) return [item];
  const [text] = /.*/.exec(item.text)!;
  return [{ kind: 'comment', text, line: item.line, between: true, leading: true }, item];
}

/** Refuses a marker that would have kept statements from running, and names any other. `done` statements have run. */
export function checkMarkers(
  script: readonly ScriptItem[],
  direction: 'up' | 'down',
  done: number,
  warn: (problem: string) => void,
): void {
  const items = script.flatMap(withSqlComments);
  const last = items.findLastIndex((item) => item.kind === 'statement');
  const [own, other] = direction === 'up' ? [UP, DOWN] : [DOWN, UP];
  let [statements, sawOwn] = [0, false];
  for (const [at, item] of items.entries()) {
    if (item.kind === 'statement') statements++;
    if (item.kind !== 'comment' || at > last || !(item.leading || (item.between && item.text.startsWith('/*'))))
      continue;
    const words = wordsOf(item);
    const divides = other.test(words) && (SURELY_DOWN.test(words) || (item.between && (statements > 0 || sawOwn)));
    sawOwn ||= own.test(words);
    if (statements >= done && divides) {
      const cure =
        direction === 'up' ? 'Move those statements to <timestamp>_<name>.down.cypher' : 'Remove those statements';
      failAtLine(
        item.line,
        `this comment seems to begin the way ${direction === 'up' ? 'down' : 'up'}, and both halves would run. ${cure}, or reword the comment`,
      );
    }
    if (statements >= done && CONDITION.test(words)) {
      const cure = 'Put the condition in the Cypher or in a function step, or reword the comment';
      failAtLine(
        item.line,
        `this comment is another tool's condition, and the statements would run whether or not it holds. ${cure}`,
      );
    }
    if (divides || CONDITION.test(words) || OF_A_TOOL.test(words))
      warn(`the comment on line ${item.line} is another tool's marker, and has no effect here`);
  }
}
