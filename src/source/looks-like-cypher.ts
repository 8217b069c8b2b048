// Tells Cypher from prose and SQL. `\0` stands for an interpolated expression.

const STARTS = [
  String.raw`(?:OPTIONAL\s+)?MATCH\s*(?:\w+\s*=|\w*\(|\0)`,
  String.raw`(?:MERGE|CREATE)\s*(?:\w+\s*=\s*)?\(`,
  String.raw`(?:CREATE|DROP)\s+(?:\w+\s+)?(?:INDEX|CONSTRAINT)\b`,
  String.raw`UNWIND\s[^]*\sAS\s`,
  String.raw`CALL\s*(?:[{(]|\w+\.\w)`,
  String.raw`LOAD\s+CSV\b`,
  String.raw`SHOW\s+(?:\w+\s+)?(?:INDEX|CONSTRAINT|DATABASE|PROCEDURE|FUNCTION|TRANSACTION)`,
  String.raw`(?:WITH|USE|EXPLAIN|PROFILE|CYPHER|USING|START)\s[^]*\b(?:(?:MATCH|MERGE|CREATE)\s*\(|RETURN\s)`,
].join('|');

const CAPITALS_ONLY = [
  String.raw`RETURN\s+\S`,
  String.raw`(?:MERGE|CREATE|CALL)\s+\0`,
  String.raw`\0\s*(?:MATCH|WHERE|RETURN|SET|ORDER BY|LIMIT)\s`,
  String.raw`(?:CREATE(?:\s+OR\s+REPLACE)?|DROP|ALTER|START|STOP)\s+DATABASE\b`,
  String.raw`SHOW\s+(?:USERS|ROLES|SETTINGS|CURRENT\s+USER)\b`,
].join('|');

const lowered = (pattern: string): string => pattern.replace(/(?<!\\)[A-Z]/g, (letter) => letter.toLowerCase());

/** Prose has capitals only at the start of a word, so keywords all in one case are enough. */
const IN_ONE_CASE = new RegExp(`^(?:${STARTS}|${lowered(STARTS)}|${CAPITALS_ONLY})`);

const FIRST_WORD =
  /^(?:optional|match|merge|create|insert|drop|unwind|call|load|show|with|use|explain|profile|cypher|using|start|return|foreach|let|for|where|set|delete|detach)\b/i;

/** What neither prose nor SQL has, in any letter case. */
const SIGNS = [
  /\b(?:match|merge|create|insert|for|on)\s*(?:\w+\s*=\s*)?\(\s*\w*\s*(?::\s*[\w`$!\0]|\{)/i,
  /\)\s*(?:<?--\s*\(|-->|<?-\s*\[)/,
  /\b(?:match|merge|create)\s*\(\s*\w*\s*\)\s*(?:,\s*\(|(?:where|return|with|set|remove|delete|detach|match|merge|create|call)\s)/i,
  /^(?:unwind|with)\s[^]*\sas\s+\w+\s+(?:match|merge|create|return|with|unwind|call|set|optional)\b/i,
  /^call\s*(?:\w+(?:\.\w+)+\s*(?:\(|yield\b|$)|(?:\([^)]*\)\s*)?\{)/i,
  /^load\s+csv\s+(?:with\s+headers\s+)?from\b/i,
  /^return\s+(?:[$\d'"[{\0]|[\w.]+\()[^]*\sas\s+\w+\s*;?\s*$|^return\s+(?:\$\w+|\d+|[\w.]+\([^]*\))\s*;?\s*$/i,
  /^show\s+(?:\w+\s+)?(?:indexes|constraints|databases|procedures|functions|transactions)\s+(?:yield|where)\b/i,
  /^drop\s+(?:index|constraint)\s+\S+\s+if\s+exists\b/i,
];

/** A clause with a labelled node, after a start of another kind, as in a script or after an expression. */
const LATER_CLAUSE = /(?:^:\w[^]*|^\0[^]*)\b(?:MATCH|MERGE|CREATE)\s*\(\s*\w*\s*[:{)]/i;

/** SQL's index has a table after ON, and Cypher's has a pattern after FOR. */
const SQL_INDEX = /^create\s+(?:unique\s+)?index\s(?:(?!\bfor\s*\()[^])*\son\s+["\w]/i;

export function looksLikeCypher(given: string): boolean {
  const text = given.replace(/^(?:\s|\/\/.*|\/\*[^]*?\*\/)+/, '');
  if (SQL_INDEX.test(text)) return false;
  if (IN_ONE_CASE.test(text) || LATER_CLAUSE.test(text)) return true;
  return FIRST_WORD.test(text) && SIGNS.some((sign) => sign.test(text));
}
