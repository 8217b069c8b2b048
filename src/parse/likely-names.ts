// Under `noUncheckedIndexedAccess`, a variable from an index signature may be undefined. These types find the words
// of a literal text that may be variables, so that those are known. A word too many is harmless.

/** The text up to the first of each stop. */
type Before<Text, Stops> = Stops extends [infer Stop extends string, ...infer Rest]
  ? Before<Text extends `${infer Head}${Stop}${string}` ? Head : Text, Rest>
  : Text;

type FirstWord<Text> = Before<Text, [' ', '\n', '\r', ':', ')', ']', ',', '{', '*', '=', ';']>;

/** The word after each `Mark`, for the first 100, which keeps a long text within the compiler's limits. */
type After<Text, Mark extends string, Found = never, Count extends 0[] = []> = Count['length'] extends 100
  ? Found
  : Text extends `${string}${Mark}${infer Rest}`
    ? After<Rest, Mark, Found | FirstWord<Rest>, [...Count, 0]>
    : Found;

type Keyword = ' AS ' | 'MATCH ' | 'YIELD ' | 'LET ';

/** The words that stand where Cypher declares a variable. */
export type LikelyNames<Text, Mark = '(' | '[' | ', ' | Keyword | Lowercase<Keyword>> = Mark extends string
  ? After<Text, Mark> & string
  : never;
