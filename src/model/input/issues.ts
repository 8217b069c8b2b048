import { fail, type ValidationIssue } from '../../errors.js';
import { messageOf } from '../../values/storage.js';

const MAX_LISTED = 50;

function line({ field, message, row }: ValidationIssue): string {
  return `\n- ${row === undefined ? '' : `row ${row}: `}${field && `\`${field}\`: `}${message}`;
}

export function failValidation(place: string, issues: readonly ValidationIssue[], cause?: unknown): never {
  const rest = issues.length - MAX_LISTED;
  const lines =
    issues.slice(0, MAX_LISTED).map(line).join('') + (rest > 0 ? `\n- and ${rest} more, in \`issues\`` : '');
  fail('VALIDATION_FAILED', `${place} was given values that the model refuses:${lines}`, { issues, cause });
}

/** Gathers what is wrong with one call, so that one error can list it all. */
export class Issues {
  readonly list: ValidationIssue[] = [];
  /** The row being read, in a bulk call. */
  row: number | undefined;
  private cause: unknown;

  /** `place` is the call, such as `Person.create`. */
  constructor(readonly place: string) {}

  add(field: string, message: string, cause?: unknown): void {
    this.cause ??= cause;
    this.list.push(this.row === undefined ? { field, message } : { field, message, row: this.row });
  }

  /** Records a storage's refusal. */
  addError(field: string, error: unknown): void {
    this.add(field, messageOf(error), (error as Error).cause);
  }

  /** Converts each row of a bulk call, then throws if any had an issue. */
  eachRow<T>(rows: unknown, convert: (row: unknown) => T): T[] {
    if (typeof rows !== 'object' || rows === null || !(Symbol.iterator in rows)) {
      fail('INVALID_ARGUMENT', `${this.place} takes an array of rows. For an async iterable, use inBatches.`);
    }
    const converted: T[] = [];
    for (const row of rows as Iterable<unknown>) {
      this.row = converted.length;
      converted.push(convert(row));
    }
    this.throwIfAny();
    return converted;
  }

  throwIfAny(): void {
    if (this.list.length) failValidation(this.place, this.list, this.cause);
  }
}
