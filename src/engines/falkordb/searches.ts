import { unsupported } from '../../dialects/falkordb/refusal.js';
import { INDEX_PARAMETER } from '../../dialects/falkordb/searches.js';
import { escapeName } from '../../dialects/falkordb/values.js';
import { ast, fail, type Job } from '../../execute/index.js';
import type { Graph } from './graph.js';
import { readItems } from './names.js';

const wordsIn = (text: string): string[] =>
  (text.match(/[\p{L}\p{N}\p{M}_]+/gu) ?? []).filter((word) => /[^_]/.test(word));

/** Its index ignores the case of ASCII letters alone. */
function inEachCase(word: string): string[] {
  if (/^\p{ASCII}*$/u.test(word)) return [word];
  const lower = word.toLowerCase();
  return [...new Set([word, lower, word.toUpperCase(), lower.replace(/^./u, (first) => first.toUpperCase())])];
}

/** A Lucene query of words, phrases and prefixes, joined all by OR or all by AND, in RediSearch's syntax. */
function fromLucene(query: string): string {
  const terms = query.match(/"(?:\\.|[^"\\])*"|(?:\\.|[^\s\\])+/gsu) ?? [];
  const isAll = terms.length > 2 && terms.every((term, at) => (term === 'AND') === (at % 2 === 1));
  const parts = terms
    .filter((term) => term !== (isAll ? 'AND' : 'OR'))
    .map((term) => {
      const isPhrase = /^".*"$/s.test(term);
      const isPrefix = /^[\p{L}\p{N}]{2,}\*$/u.test(term);
      if (!isPhrase && !isPrefix && /^(?:AND|NOT)$|^[-+]|[&|!(){}[\]^"~*?:/]/.test(term.replace(/\\./gs, '_')))
        unsupported(
          'A full-text query with more than words, phrases and prefixes',
          "Pass users' text through escapeLucene.",
        );
      const words = wordsIn(term);
      return isPrefix
        ? term
        : !words.length
          ? ''
          : isPhrase
            ? `"${words.join(' ')}"`
            : `(${words.flatMap(inEachCase).join('|')})`;
    })
    .filter(Boolean);
  // It refuses an empty query, and no text holds this word.
  return parts.join(isAll ? ' ' : '|') || '_'.repeat(70);
}

/** The job, with what its searches need to know of their indexes. */
export async function withIndexes(graph: Graph, job: Job): Promise<Pick<Job, 'text' | 'parameters'>> {
  const wanted = job.plain
    ? []
    : Object.keys(job.parameters).flatMap((name) => [INDEX_PARAMETER.exec(name) ?? []].filter(({ length }) => length));
  if (!wanted.length) return job;
  const items = await readItems(graph);
  const parameters = { ...job.parameters };
  let { text } = job;
  for (const [parameter, , type, entity, what] of wanted as string[][]) {
    const [name, words] = [parameters[parameter!]].flat() as string[];
    const { label, properties, settings } =
      items.find((item) => item.name === name && item.type === type && item.entity === entity) ??
      fail('DATABASE_ERROR', `There is no ${type} index on ${entity}s that is named \`${name}\`.`);
    const { dimensions, metric } = ast.INDEX_SETTINGS;
    const facts = {
      label,
      key: properties[0],
      cosine: settings?.[metric] === 'COSINE',
      vector: settings?.[dimensions],
    };
    parameters[parameter!] = what === 'words' ? fromLucene(words!) : facts[what as 'label'];
    // A scan names its label in the pattern.
    if (what === 'label')
      text = text.replace(new RegExp(`${ast.OPAQUE.source}|:${parameter}\\b`, 'g'), (found) =>
        found[0] === ':' ? `:\`${escapeName(label)}\`` : found,
      );
  }
  return { text, parameters };
}
