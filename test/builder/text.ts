import { expect } from 'vitest';
import { CypherloomError } from 'cypherloom';
import type { ErrorCode } from 'cypherloom';

/** Asserts the error's code, and that its message holds each of `parts`. */
export function expectRefusal(action: () => unknown, code: ErrorCode, ...parts: string[]): void {
  let thrown: unknown;
  try {
    action();
  } catch (error) {
    thrown = error;
  }
  expect(thrown).toBeInstanceOf(CypherloomError);
  expect({ code: (thrown as CypherloomError).code, message: (thrown as Error).message }).toMatchObject({ code });
  for (const part of parts) expect((thrown as Error).message).toContain(part);
}

/** The checked text, one line to an item. */
export function lines(query: { toCypher(): { text: string } }): string[] {
  return query.toCypher().text.split('\n');
}
