// The models as one schema: which of them a node or a relationship can be, and what follows from that.
import { isKindOf } from '../model/definition/ends.js';
import type { Definition } from '../model/definition/definition.js';
import type { ModelField } from '../model/definition/field.js';

/** The models that one node or relationship can be of. A parent's label also admits its children. */
export type Candidates = readonly Definition[];

/** It is `a` itself if nothing is left out, so that a caller can tell by identity that nothing has changed. */
export function common(a: Candidates, b: Candidates): Candidates {
  const isInBoth = (model: Definition): boolean => b.includes(model);
  return a === b || a.every(isInBoth) ? a : a.filter(isInBoth);
}

export function overlap(a: Candidates, b: Candidates): boolean {
  return a.some((model) => b.includes(model));
}

export function either(lists: readonly Candidates[]): Candidates {
  return lists.length === 1 ? lists[0]! : [...new Set(lists.flat())];
}

export class Graph {
  readonly nodes: Candidates;
  readonly relationships: Candidates;
  /** Each label and each type, with the models that can have it. */
  readonly labels = new Map<string, Definition[]>();
  readonly types = new Map<string, Definition[]>();
  readonly #fields = new Map<Definition, Map<string, ModelField>>();
  readonly #steps = new Map<Definition, (readonly [from: Candidates, to: Candidates])[]>();

  /** The models at a relationship's ends count too, even if they are not listed. */
  constructor(models: readonly Definition[]) {
    this.relationships = [...new Set(models.filter(({ kind }) => kind === 'relationship'))];
    const ends = this.relationships.flatMap((model) => model.pairs!().flatMap(({ from, to }) => [...from, ...to]));
    this.nodes = [...new Set([...models.filter(({ kind }) => kind === 'node'), ...ends])];
    for (const model of [...this.nodes, ...this.relationships]) {
      const names = model.kind === 'node' ? this.labels : this.types;
      const fromFields = model.fieldList.flatMap(({ label }) => label?.names ?? []);
      for (const name of [...model.labels, ...fromFields]) names.set(name, [...(names.get(name) ?? []), model]);
    }
  }

  /** By stored name, with those of every model whose labels this one has. */
  fieldsOf(model: Definition): ReadonlyMap<string, ModelField> {
    let fields = this.#fields.get(model);
    if (!fields) {
      const bases = (model.kind === 'node' ? this.nodes : this.relationships).filter((base) => isKindOf(model, base));
      const stored = [...bases, model].flatMap(({ fieldList }) => fieldList).filter(({ label }) => !label);
      fields = new Map(stored.map((field) => [field.stored, field]));
      this.#fields.set(model, fields);
    }
    return fields;
  }

  /** What a relationship can lead from and to, a pair at a time. */
  stepsOf(relationship: Definition): readonly (readonly [from: Candidates, to: Candidates])[] {
    let steps = this.#steps.get(relationship);
    if (!steps) {
      const kindsOf = (allowed: Candidates): Candidates =>
        allowed.length === 0 ? this.nodes : this.nodes.filter((model) => allowed.some((base) => isKindOf(model, base)));
      steps = relationship.pairs!().map(({ from, to }) => [kindsOf(from), kindsOf(to)] as const);
      this.#steps.set(relationship, steps);
    }
    return steps;
  }
}

/** The graph that was last made of a list, under the list's first model. */
const graphs = new WeakMap<Definition, readonly [models: Candidates, graph: Graph]>();

/** A program checks many queries against the same models, so their graph is made once. */
export function graphOf(models: Candidates): Graph {
  const [first] = models;
  if (!first) return new Graph(models);
  const [known, graph] = graphs.get(first) ?? [];
  if (graph && known?.length === models.length && known.every((model, at) => model === models[at])) return graph;
  const made = new Graph(models);
  graphs.set(first, [models, made]);
  return made;
}

/** The candidates that extend none of the others, as a message names them. */
export function namesOf(candidates: Candidates): string {
  const widest = candidates.filter(
    (model) => !candidates.some((base) => isKindOf(model, base) && !isKindOf(base, model)),
  );
  return [...new Set(widest.map(({ name }) => name))].join(' or ');
}
