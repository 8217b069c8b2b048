import { CypherloomError } from 'cypherloom';

/** The error that a call throws. It fails the test when there is none, or when it is not ours. */
export function refusal(call: () => unknown): CypherloomError {
  try {
    call();
  } catch (error) {
    if (error instanceof CypherloomError) return error;
    throw error;
  }
  throw new Error('The call did not throw.');
}

/** The fields that a call's validation error names, each after its row if it has one. */
export function failedFields(call: () => unknown): string[] {
  const error = refusal(call);
  if (error.code !== 'VALIDATION_FAILED') throw error;
  return error.issues!.map(({ row, field }) => (row === undefined ? field : `${row}:${field}`));
}
