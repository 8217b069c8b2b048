import type { Executor, Runnable } from '../../execute/executor.js';
import type { StatementKind } from './statement-kind.js';

export type Direction = 'up' | 'down';

/** One step of a migration that is loaded. It has either `statement` or `work`. */
export interface Step {
  /** `elsewhere` is a data statement for another database, which can share no transaction with the history. */
  readonly kind: StatementKind | 'elsewhere';
  /** For messages: the file, and the line or the step's number. */
  readonly place: string;
  /** What the step is recognised by when a run resumes. */
  readonly text: string;
  /** What a dry run prints. */
  readonly shown: string;
  /** The text that the server will get, if that is known beforehand. */
  readonly sent?: string | undefined;
  /** The queries that compute the parameters which are set just before it. */
  readonly expressions?: readonly string[] | undefined;
  /** From `:use`, if it is not the database of the history. */
  readonly database?: string | undefined;
  /** Gives nothing for a drop that finds nothing. */
  readonly statement?: ((db: Executor) => Promise<Runnable | undefined>) | undefined;
  readonly work?: ((tx: Executor) => unknown) | undefined;
}
