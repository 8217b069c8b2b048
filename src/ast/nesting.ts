import { fail } from '../errors.js';

/** Levels of expressions, patterns and subqueries inside each other. A chain of operators is one level. */
export const MAX_NESTING = 500;

export function failNesting(): never {
  fail('LIMIT_EXCEEDED', `The query nests more than ${MAX_NESTING} levels deep. Split it with WITH.`);
}
