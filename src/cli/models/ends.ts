// The ends of a relationship model, from the labels that its relationships join.
import { mostSpecific, type FoundModel } from './inheritance.js';
import type { Survey } from './survey.js';

/** `undefined` stands for a node with no label. */
type End = FoundModel | undefined;

/** An end with no models takes any node. */
export interface FoundEnds {
  readonly from: readonly FoundModel[];
  readonly to: readonly FoundModel[];
}

/** The narrowest parent that all the models share, or else the models themselves. */
function summarise(ends: ReadonlySet<End>): FoundModel[] {
  const models = [...ends].filter((end) => end !== undefined);
  if (models.length < ends.size) return [];
  const lineOf = (model: FoundModel): FoundModel[] => [...model.ancestors, model];
  const shared = lineOf(models[0]!).filter((candidate) => models.every((model) => lineOf(model).includes(candidate)));
  const outsiders = models.flatMap(lineOf).filter((model) => !shared.includes(model));
  // A second parent of one of the models is no kind of the shared one, and would be refused.
  const narrowest = mostSpecific(shared);
  const coversAll = outsiders.every(({ ancestors }) => narrowest.some((parent) => ancestors.includes(parent)));
  return narrowest.length > 0 && coversAll ? narrowest : models.sort((a, b) => (a.label < b.label ? -1 : 1));
}

/** One pair of ends for each set of sources that reach the same targets. */
export function findEnds(joined: Survey['ends'], models: readonly FoundModel[]): FoundEnds[] {
  const endsFor = (labels: readonly string[]): End[] => {
    const found = mostSpecific(models.filter(({ label }) => labels.includes(label)));
    return found.length > 0 ? found : [undefined];
  };
  const targets = new Map<End, Set<End>>();
  for (const { source, target } of joined) {
    for (const from of endsFor(source)) targets.set(from, new Set([...(targets.get(from) ?? []), ...endsFor(target)]));
  }
  const pairs = new Map<string, { from: Set<End>; to: FoundModel[] }>();
  for (const [from, ends] of targets) {
    const to = summarise(ends);
    const id = JSON.stringify(to.map(({ label }) => label));
    pairs.set(id, { from: new Set([...(pairs.get(id)?.from ?? []), from]), to });
  }
  const found = [...pairs]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([, { from, to }]) => ({ from: summarise(from), to }));
  return found.length > 0 ? found : [{ from: [], to: [] }];
}
