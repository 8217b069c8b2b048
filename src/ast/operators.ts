/** How tightly each operator binds, from Neo4j's grammar. Higher binds tighter. */
export const PRECEDENCE = {
  OR: 1,
  XOR: 2,
  AND: 3,
  '=': 5,
  '<>': 5,
  '<': 5,
  '<=': 5,
  '>': 5,
  '>=': 5,
  '=~': 6,
  'STARTS WITH': 6,
  'ENDS WITH': 6,
  CONTAINS: 6,
  IN: 6,
  '+': 7,
  '-': 7,
  '||': 7,
  '*': 8,
  '/': 8,
  '%': 8,
  '^': 9,
} as const;

export type BinaryOperator = keyof typeof PRECEDENCE;

export const NOT_PRECEDENCE = 4;
/** `a < b < c` means `a < b AND b < c`, so a comparison inside another needs brackets. */
export const COMPARISON_PRECEDENCE = 5;
/** Also IS NULL and the type and label predicates. These do not chain. */
export const PREDICATE_PRECEDENCE = 6;
export const SIGN_PRECEDENCE = 10;
/** What follows a sign. An unsigned number binds this tightly, and no more: `1.x` is not a property. */
export const NUMBER_PRECEDENCE = 11;
/** What a property, an index or a label applies to. */
export const ATOM_PRECEDENCE = 12;

/** Brackets text that binds at `level` where `outer` is needed. */
export function bracket(text: string, level: number, outer: number): string {
  return level < outer ? '(' + text + ')' : text;
}

export const NORMAL_FORMS = ['NFC', 'NFD', 'NFKC', 'NFKD'] as const;
export const VECTOR_TYPES = ['INTEGER8', 'INTEGER16', 'INTEGER32', 'INTEGER64', 'FLOAT32', 'FLOAT64'] as const;
export const VECTOR_METRICS = ['EUCLIDEAN', 'EUCLIDEAN_SQUARED', 'MANHATTAN', 'COSINE', 'DOT', 'HAMMING'] as const;

export type NormalForm = (typeof NORMAL_FORMS)[number];
export type VectorType = (typeof VECTOR_TYPES)[number];
export type VectorMetric = (typeof VECTOR_METRICS)[number];
export type Keyword = NormalForm | VectorType | VectorMetric;

const TYPE_TOKEN =
  /\b(?:ANY|NOTHING|NULL|NOT|BOOLEAN|STRING|UUID|INTEGER(?:8|16|32|64)?|FLOAT(?:32|64)?|DATE|LOCAL|ZONED|TIME|DATETIME|DURATION|POINT|NODE|RELATIONSHIP|MAP|LIST|PATH|PROPERTY VALUE|VECTOR)\b|\(\d+\)|[<>| ]/g;

/** Whether the text holds only the words and signs of a type in its normal spelling, so that it is safe to print. */
export function isTypeName(text: string): boolean {
  return (
    /^[A-Z]/.test(text) && text.replace(TYPE_TOKEN, '') === '' && text.split('<').length === text.split('>').length
  );
}

/** `<`, `<=`, `>` or `>=`. */
export function isOrdering(operator: BinaryOperator): boolean {
  return operator === '<' || operator === '<=' || operator === '>' || operator === '>=';
}
