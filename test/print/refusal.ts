import { CypherloomError } from 'cypherloom';

/** The code and the message of the error that the call throws, as `CODE: message`. */
export function refusal(run: () => unknown): string {
  try {
    run();
  } catch (error) {
    if (error instanceof CypherloomError) return `${error.code}: ${error.message}`;
    throw error;
  }
  return 'nothing was thrown';
}
