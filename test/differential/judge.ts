import type { Executor } from 'cypherloom';
import type { parse } from 'cypherloom/parse';
import { CASES, STORED, type Case } from './cases.js';

export type Answer = { value: unknown } | { code: string; message: string };

/** By the expression, with `stored` before it where the values come from nodes. */
export type Answers = Map<string, Answer>;

const filled = (form: string, values: readonly string[]) => form.replace(/#(\d)/g, (_, at) => values[at]!);

function queryFor({ form, aggregates }: Case, values: readonly string[]): string {
  return filled(`${aggregates ? 'UNWIND #0 AS x ' : ''}RETURN ${form} AS value`, values);
}

/** Runs every case twice: with literals, and with values that it reads from nodes. */
export async function answersOf(db: Executor, read: typeof parse): Promise<Answers> {
  const ask = async (text: string, parameters = {}): Promise<Answer> => {
    try {
      return (await db.first<{ value: unknown }>(read(text, parameters), { temporals: 'iso' })) ?? { value: 'no row' };
    } catch (error) {
      return { code: (error as { code: string }).code, message: (error as Error).message };
    }
  };
  for (const [id, value] of STORED.entries()) await db.run(read(`CREATE (:Value {id: ${id}, v: ${value}})`));
  const answers: Answers = new Map();
  for (const each of CASES) {
    const literals = each.values.map((value) => (value.startsWith('-') ? `(${value})` : value));
    const text = queryFor(each, literals);
    answers.set(text, await ask(text));
    if (each.values.length === 0) continue;
    const matches = each.values.map((_, at) => `MATCH (n${at}:Value {id: $id${at}})`);
    const stored = queryFor(
      each,
      each.values.map((_, at) => `n${at}.v`),
    );
    const ids = Object.fromEntries(each.values.map((value, at) => [`id${at}`, STORED.indexOf(value)]));
    answers.set(`stored ${text}`, await ask([...matches, stored].join(' '), ids));
  }
  return answers;
}

/** FalkorDB sends 15 digits of a FLOAT, and the last digit of a sine is each platform's own. */
function isSame(a: unknown, b: unknown): boolean {
  if (Array.isArray(a) && Array.isArray(b)) return a.length === b.length && a.every((item, at) => isSame(item, b[at]));
  if (typeof a !== 'number' || typeof b !== 'number') return a === b;
  return Object.is(a, b) || a === b || (Number.isFinite(a) && Math.abs(a - b) <= 1e-13 * Math.abs(a));
}

const shown = (answer: Answer) =>
  'code' in answer
    ? `${answer.code}: ${answer.message.slice(0, 70)}`
    : JSON.stringify(answer.value, (_, item) => (/bigint|number/.test(typeof item) ? `#${item}` : item));

/** An error where Neo4j gives one is the same answer. Where Neo4j gives a value, only our own refusal is not a difference. */
export function compare(oracle: Answers, answers: Answers) {
  const verdicts = { same: [] as string[], refused: [] as string[], different: [] as string[] };
  for (const [text, expected] of oracle) {
    const actual = answers.get(text)!;
    const agrees = 'code' in actual ? 'code' in expected : 'value' in expected && isSame(expected.value, actual.value);
    const isRefused = 'code' in actual && actual.code === 'UNSUPPORTED_FEATURE';
    const verdict = agrees ? 'same' : isRefused ? 'refused' : 'different';
    verdicts[verdict].push(`${text} gives ${shown(actual)}, and on Neo4j ${shown(expected)}`);
  }
  return verdicts;
}
