import type { Plan as DriverPlan, ProfiledPlan, ResultSummary } from 'neo4j-driver';
import {
  summaryOf,
  values,
  type Channel,
  type Cursor,
  type Job,
  type Plan,
  type Summary,
} from '../../execute/index.js';
import { withConnection } from './connection.js';
import type { Run } from './driver.js';
import { keepIntegersExact } from './exact-integers.js';

function planOf(plan: DriverPlan | ProfiledPlan): Plan {
  return {
    operatorType: plan.operatorType,
    identifiers: plan.identifiers,
    arguments: values.plainValue(plan.arguments ?? {}, undefined) as Plan['arguments'],
    ...('dbHits' in plan && { rows: plan.rows, dbHits: plan.dbHits }),
    children: plan.children.map(planOf),
  };
}

function fromDriverSummary({ counters, notifications, profile, plan }: ResultSummary): Summary {
  const summary = summaryOf(counters.updates());
  summary.notifications = notifications.map((notification) => {
    // Drivers before 5.7 have only `severity`, and no category.
    const { code, title, description, severityLevel, category = 'UNKNOWN', position } = notification;
    const severity = severityLevel ?? (notification as { severity?: string }).severity;
    const { offset = 0, line, column = 0 } = position as { offset?: number; line?: number; column?: number };
    const place = line !== undefined && line > 0 && { position: { offset, line, column } };
    return { code, title, description, severity, category, ...place };
  });
  if (profile || plan) summary.plan = planOf((profile || plan) as DriverPlan);
  return summary;
}

type Convert = (error: unknown, job: Job, agent: string | undefined) => unknown;

/** Runs statements through a session's or a transaction's `run`. */
export class DriverChannel implements Channel {
  readonly #run: Run;
  readonly #convert: Convert;
  readonly #cursors = new Set<Cursor>();
  readonly #undos = new Set<() => void>();
  #agent: string | undefined;

  /** For a server that takes one result at a time: what reads the rest of each open one into memory. */
  readonly #drains: Set<() => Promise<void>> | undefined;
  hasMerged = false;

  constructor(run: Run, convert: Convert, hasOneResult = false) {
    this.#drains = hasOneResult ? new Set() : undefined;
    this.#run = run;
    this.#convert = convert;
  }

  #start(job: Job): [ReturnType<Run>, finish: () => void] {
    const { text, parameters } = job;
    this.hasMerged ||= !!this.#drains && job.writes && /\bMERGE\b/i.test(text);
    const result = this.#run(text, parameters);
    withConnection(result, (connection) => (this.#agent = connection._server?.version));
    const undo = keepIntegersExact(result);
    this.#undos.add(undo);
    return [result, () => (this.#undos.delete(undo), undo())];
  }

  async execute(job: Job, take: Parameters<Channel['execute']>[1]): Promise<Summary> {
    if (this.#drains?.size) await this.#drain();
    try {
      const [result, finish] = this.#start(job);
      let wanted = true;
      const summary = new Promise<ResultSummary>((onCompleted, onError) => {
        result.subscribe({
          onNext(record) {
            // Asking for the summary makes the driver discard the rows that it has not fetched.
            if (wanted && !(wanted = take(record))) result.summary().catch(() => {});
          },
          onCompleted,
          onError,
        });
      });
      return fromDriverSummary(await summary.finally(finish));
    } catch (error) {
      throw this.#convert(error, job, this.#agent);
    }
  }

  async #drain(): Promise<void> {
    for (const drain of [...this.#drains!]) await drain();
  }

  open(job: Job): Cursor {
    const drains = this.#drains;
    const cursor = this.#open(job);
    if (!drains) return cursor;
    const held: Awaited<ReturnType<Cursor['next']>>[] = [];
    let [isStarted, taken] = [false, 0];
    const drain = async (): Promise<void> => {
      drains.delete(drain);
      while (!held.at(-1)?.done) held.push(await cursor.next());
    };
    return {
      next: async () => {
        if (!isStarted) await this.#drain().then(() => (isStarted = !!drains.add(drain)));
        const step = held[taken] ? held[taken++]! : await cursor.next();
        if (step.done) drains.delete(drain);
        return step;
      },
      close: () => (drains.delete(drain), cursor.close()),
    };
  }

  #open(job: Job): Cursor {
    let rows: ReturnType<ReturnType<Run>[typeof Symbol.asyncIterator]> | undefined;
    let finish = (): void => {};
    const end = (): void => {
      finish();
      this.#cursors.delete(cursor);
    };
    const refuse = (error: unknown): never => {
      end();
      throw this.#convert(error, job, this.#agent);
    };
    const cursor: Cursor = {
      next: async () => {
        try {
          if (!rows) {
            const started = this.#start(job);
            [rows, finish] = [started[0][Symbol.asyncIterator](), started[1]];
          }
          const step = await rows.next();
          if (!step.done) return step;
          end();
          return { done: true, value: fromDriverSummary(step.value) };
        } catch (error) {
          return refuse(error);
        }
      },
      close: async () => {
        if (this.#cursors.delete(cursor)) await rows?.return?.().then(end, refuse);
      },
    };
    this.#cursors.add(cursor);
    return cursor;
  }

  get hasOpenCursors(): boolean {
    return this.#cursors.size > 0;
  }

  /** Driver 5 would wait for ever, in a commit or a rollback, on a result that back-pressure has paused. */
  async closeCursors(): Promise<void> {
    for (const cursor of [...this.#cursors]) await cursor.close();
  }

  /** For when the connection is taken away with results unread. */
  abandon(): void {
    for (const undo of this.#undos) undo();
  }
}
