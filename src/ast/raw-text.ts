// What can be told of Cypher text that a user wrote, without parsing it.

/** Matches a string, a quoted name or a comment: the stretches of a query in which a keyword is only text. */
export const OPAQUE = /'[^'\\]*(?:\\[^][^'\\]*)*'|"[^"\\]*(?:\\[^][^"\\]*)*"|(?:`[^`]*`)+|\/\/[^\n\r]*|\/\*[^]*?\*\//g;

const PARAMETER_OR_OPAQUE = /* @__PURE__ */ (() =>
  new RegExp(`\\$(?:((?:\`[^\`]*\`)+)|(?!(?:any|all)\\s*\\()(\\p{ID_Continue}+))|${OPAQUE.source}`, 'giu'))();

/** Cypher 5 allows `$` inside a name, so after a letter it starts a parameter only if that ends a keyword. */
const INSIDE_NAME =
  /(?<!\b(?:AND|CONTAINS|ELSE|FROM|IN|LIMIT|NOT|OR|RETURN|SKIP|THEN|UNWIND|WHEN|WHERE|WITH))(?<=[\p{ID_Continue}$])$/iu;

/** The parameters that a statement names. It needs no tokens, since a dump's statement can have millions. */
export function parameterNames(text: string): Set<string> {
  const names = new Set<string>();
  if (!text.includes('$')) return names;
  for (const { 1: ticked, 2: plain, index } of text.matchAll(PARAMETER_OR_OPAQUE)) {
    const name = ticked?.slice(1, -1).replaceAll('``', '`') ?? plain;
    if (name !== undefined && !INSIDE_NAME.test(text.slice(Math.max(index - 10, 0), index))) names.add(name);
  }
  return names;
}
