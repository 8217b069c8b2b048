import { Graph } from '../../analysis/graph.js';
import type { Definition } from '../../model/definition/definition.js';
import { isKindOf } from '../../model/definition/ends.js';
import type { ProjectOptions } from '../project/config.js';
import { loadProject } from '../project/index.js';
import { loadModels } from '../project/model-files.js';
import { emit, type OutputOptions } from '../project/write-file.js';

/** Mermaid reads `#35;` as that character, so no name can end a label or add markup. */
function escaped(name: string): string {
  return name.replace(/[^\p{L}\p{N}_ ]/gu, (character) => `#${character.codePointAt(0)};`);
}

const extend = (model: Definition, base: Definition): boolean => isKindOf(model, base) && !isKindOf(base, model);

function mermaidOf({ nodes, relationships }: Graph): string {
  const idOf = (model: Definition): string => `n${nodes.indexOf(model) + 1}`;
  const idsOf = (models: readonly Definition[]): string[] =>
    models.length > 0 ? models.map(idOf) : ['any(("any node"))'];
  const lines = nodes.map((model) => {
    const fields = model.fieldList.filter(({ declaredOn }) => declaredOn === model.name).map(({ stored }) => stored);
    return `${idOf(model)}["${[model.name, ...fields].map(escaped).join('<br>')}"]`;
  });
  for (const model of nodes) {
    const ancestors = nodes.filter((base) => extend(model, base));
    const parents = ancestors.filter((base) => !ancestors.some((other) => extend(other, base)));
    lines.push(...parents.map((parent) => `${idOf(model)} -.->|extends| ${idOf(parent)}`));
  }
  for (const model of relationships) {
    const link = `${model.symmetric ? '---' : '-->'}|"${escaped(model.name)}"|`;
    for (const { from, to } of model.pairs!())
      lines.push(...idsOf(from).flatMap((start) => idsOf(to).map((end) => `${start} ${link} ${end}`)));
  }
  return `flowchart LR\n${lines.map((line) => `  ${line}\n`).join('')}`;
}

export async function diagram(flags: ProjectOptions & OutputOptions): Promise<void> {
  await emit(mermaidOf(new Graph(await loadModels(await loadProject(flags)))), flags);
}
