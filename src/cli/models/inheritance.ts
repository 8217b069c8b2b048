// The node models of a graph. A label whose nodes all have another label extends that one.
import type { SchemaItem } from '../../ast/commands.js';
import type { PropertySource } from './model-source.js';
import { propertiesOf } from './properties.js';
import type { LabelSet, Survey } from './survey.js';

export interface FoundModel {
  /** The label that names it. */
  readonly label: string;
  /** The labels to write in its definition. */
  readonly labels: readonly string[];
  /** Every model whose label all of its nodes have. */
  readonly ancestors: readonly FoundModel[];
  /** The models to write after `extends`. */
  readonly parents: readonly FoundModel[];
  readonly properties: readonly PropertySource[];
  /** Its own properties and the inherited ones. */
  readonly fields: readonly PropertySource[];
}

/** Labels that always come together, and the combinations that they occur in. */
interface LabelGroup {
  readonly labels: [string, ...string[]];
  readonly sets: readonly LabelSet[];
}

type ItemsOn = (label: string) => readonly SchemaItem[];

/** Wider groups come first. A label with constraints or indexes names a group of its own. */
function groupLabels({ node, labelSets }: Survey, itemsOn: ItemsOn): LabelGroup[] {
  const hasItems = (label: string): boolean => itemsOn(label).length > 0;
  const inUse = [...new Set([...labelSets.flatMap(({ labels }) => labels), ...node.keys()])];
  const groups: LabelGroup[] = [];
  for (const label of inUse.sort((a, b) => Number(hasItems(b)) - Number(hasItems(a)))) {
    const sets = labelSets.filter(({ labels }) => labels.includes(label));
    const twin = groups.find((group) => group.sets.length === sets.length && contains(group, sets));
    if (twin && !hasItems(label)) twin.labels.push(label);
    else groups.push({ labels: [label], sets });
  }
  return groups.sort((a, b) => b.sets.length - a.sets.length);
}

function contains({ labels: [label] }: LabelGroup, sets: readonly LabelSet[]): boolean {
  return sets.length > 0 && sets.every(({ labels }) => labels.includes(label));
}

/** The models that none of the others extends. */
export function mostSpecific(models: readonly FoundModel[]): FoundModel[] {
  return models.filter((model) => !models.some(({ ancestors }) => ancestors.includes(model)));
}

/** The keys of a group, less those that only some of its children have. */
function keysOf({ sets }: LabelGroup, children: readonly LabelGroup[]): string[] {
  const ownSets = sets.filter((set) => !children.some((child) => child.sets.includes(set)));
  const all = new Set(sets.flatMap(({ keys }) => [...keys]));
  return [...all].filter((key) => sets.every(({ keys }) => keys.has(key)) || ownSets.some(({ keys }) => keys.has(key)));
}

/** A model cannot declare a field twice, add a constraint to an inherited one, or have two keys. */
function canExtend(parents: readonly FoundModel[], items: readonly SchemaItem[]): boolean {
  const fields = [...new Set(parents.flatMap((parent) => parent.fields))];
  const names = new Set(fields.map(({ name }) => name));
  const keyFields = fields.filter(({ isKey }) => isKey);
  const hasOneKey = parents.some((parent) => keyFields.every((field) => parent.fields.includes(field)));
  const needsKey = items.some(({ kind, properties }) => kind === 'constraint' && properties.length > 1);
  const constrainsInherited = items.some(({ properties }) => properties.some((name) => names.has(name)));
  return names.size === fields.length && hasOneKey && !(needsKey && keyFields.length > 0) && !constrainsInherited;
}

/** In the order of their names, except that a model comes after those that it extends. */
export function findModels(survey: Survey, itemsOn: ItemsOn): FoundModel[] {
  const groups = groupLabels(survey, itemsOn);
  const models: FoundModel[] = [];
  for (const [at, group] of groups.entries()) {
    const [label] = group.labels;
    const items = itemsOn(label);
    const ancestors = models.filter((_, other) => contains(groups[other]!, group.sets));
    const parents = canExtend(mostSpecific(ancestors), items) ? mostSpecific(ancestors) : [];
    const inherited = [...new Set(parents.flatMap(({ fields }) => fields))];
    const children = groups.slice(at + 1).filter((other) => contains(group, other.sets));
    const names = keysOf(group, children).filter((key) => !inherited.some(({ name }) => name === key));
    const hasKey = inherited.some(({ isKey }) => isKey);
    const properties = propertiesOf(survey.node.get(label)!, items, names, hasKey);
    // A model that cannot extend its parents still has their labels.
    const otherLabels = parents.length > 0 ? [] : ancestors.flatMap(({ labels }) => labels);
    const labels = [...new Set([...group.labels, ...otherLabels])];
    const fields = [...inherited, ...properties.filter(({ type }) => type !== undefined)];
    models.push({ label, labels, ancestors, parents, properties, fields });
  }
  const byName = models.toSorted((a, b) => (a.label < b.label ? -1 : 1));
  return [...new Set(byName.flatMap((model) => [...model.ancestors, model]))];
}
