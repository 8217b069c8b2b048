const STRETCH = 65_536;

/**
 * `text.replace(pattern, replace)` for a global pattern, in little memory. The built-in one keeps a record of every match
 * until its end, which for millions of escapes is forty times the text.
 */
export function replaceEach(text: string, pattern: RegExp, replace: (match: RegExpExecArray) => string): string {
  const stretches: string[] = [];
  let parts: string[] = [];
  let end = 0;
  pattern.lastIndex = 0;
  for (let match = pattern.exec(text); match; match = pattern.exec(text)) {
    parts.push(text.slice(end, match.index), replace(match));
    end = pattern.lastIndex;
    if (parts.length < STRETCH) continue;
    stretches.push(parts.join(''));
    parts = [];
  }
  return stretches.join('') + parts.join('') + text.slice(end);
}
