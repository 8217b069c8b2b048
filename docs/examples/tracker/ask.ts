// Cypher that a customer or a language model wrote: describe the graph, check the answer, and run it as a reader.
import type { Executor } from 'cypherloom';
import { checkCypher, parse } from 'cypherloom/parse';
import { readOnly, tenant, withPlugins } from 'cypherloom/plugins';
import { describeModels } from 'cypherloom/schema';
import * as models from './models.js';

const MAX_TRIES = 3;

/** Has `write`, such as a call of a language model, turn a question into Cypher. It gets its mistakes back to correct. */
export async function cypherFor(question: string, write: (prompt: string) => Promise<string>): Promise<string> {
  let prompt = `${describeModels(models)}\n\nAnswer with one Cypher query: ${question}`;
  for (let tries = 0; tries < MAX_TRIES; tries++) {
    const text = await write(prompt);
    const errors = checkCypher(text, models).filter(({ severity }) => severity === 'error');
    if (errors.length === 0) return text;
    prompt += `\n\nYou wrote: ${text}\nCorrect this:\n${errors.map(({ message }) => message).join('\n')}`;
  }
  throw new Error(`No query fitted the models in ${MAX_TRIES} tries.`);
}

/** Runs it on one tenant's data. It can read that tenant's hidden fields too. */
export async function ask(db: Executor, org: string, text: string, { limit = 100, timeout = 5000 } = {}) {
  const reader = withPlugins(db, readOnly(), tenant({ property: 'org', value: org }));
  const rows: unknown[] = [];
  // Leaving a stream ends its query, whatever LIMIT the text has or lacks.
  for await (const row of reader.stream(parse(text), { timeout })) {
    if (rows.length === limit) return { rows, isCut: true };
    rows.push(row);
  }
  return { rows, isCut: false };
}
