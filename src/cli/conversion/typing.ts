// Puts the project's models into converted code. A variable gets its model only where all that the query does with it stays
// the same, and still compiles.
import { scopeProblem } from '../../analysis/check-text.js';
import { analyse } from '../../analysis/clauses.js';
import { Graph } from '../../analysis/graph.js';
import type { Query } from '../../ast/clauses.js';
import { nameOf } from '../../ast/declarations.js';
import { isElement, isKind } from '../../ast/guards.js';
import type { NodePattern, RelationshipPattern } from '../../ast/patterns.js';
import { childrenOf, holds, walkTree, type AstNode } from '../../ast/walk.js';
import { Expr } from '../../builder/expressions/expression.js';
import type { Module } from '../../codegen/module.js';
import type { StaticType } from '../../codegen/static-types.js';
import type { Getter, Typist } from '../../codegen/typing.js';
import type { Definition } from '../../model/definition/definition.js';
import type { Storage } from '../../values/storage.js';
import type { LoadedModel } from '../project/model-files.js';
import { exportOf, modelImporter } from '../queries/model-imports.js';
import { parameterSource } from '../queries/type-source.js';

type Element = NodePattern | RelationshipPattern;

const STATIC_TYPES: Readonly<Record<string, StaticType>> = {
  STRING: 'string',
  INTEGER: 'number',
  FLOAT: 'number',
  BOOLEAN: 'boolean',
  DATE: 'string',
  'LOCAL DATETIME': 'string',
  'LOCAL TIME': 'string',
  'ZONED TIME': 'string',
  'ZONED DATETIME': 'date',
  DURATION: 'duration',
  POINT: 'point',
};

/** Nothing for a type that the model would encode otherwise than the query's text does. */
function staticTypeOf({ kind, cypherType, isoText, item }: Storage): StaticType | undefined {
  if (kind) return undefined;
  if (!item) return isoText ? 'string' : STATIC_TYPES[cypherType];
  const type = staticTypeOf(item);
  return type && { item: type };
}

function getterOf({ fieldList }: Definition, stored: string): Getter | undefined {
  const field = fieldList.find((each) => each.stored === stored && !each.label);
  const type = field && staticTypeOf(field.spec.storage);
  return type && { name: field.name, type };
}

/** The model that an element's labels name: they hold its first label, and no label that it lacks. */
function modelNamed({ kind, labels, properties }: Element, graph: Graph): Definition | undefined {
  const parts = labels?.kind === 'LabelAnd' ? labels.operands : [labels];
  const names = parts.map((part) => (part?.kind === 'Label' ? part.name : undefined));
  const models = kind === 'NodePattern' ? graph.nodes : graph.relationships;
  const model = models.find(
    (each) => names.includes(each.name) && names.every((name) => each.labels.some((own) => own === name)),
  );
  if (!model || properties?.kind === 'Parameter') return undefined;
  // A property hides a method of its name.
  if (model.fieldList.some(({ name }) => name in Expr.prototype)) return undefined;
  return (properties?.entries ?? []).every(({ key }) => getterOf(model, key)) ? model : undefined;
}

/** Whether a part of the query uses a variable in a way that its model would change or refuse. */
function disturbs(node: AstNode, name: string, declaring: Element, model: Definition): boolean {
  const isIt = (part: AstNode): boolean => part.kind === 'Variable' && part.name === name;
  if (node.kind === 'Property') return isIt(node.subject) && !getterOf(model, node.key);
  if (isElement(node))
    return node !== declaring && nameOf(node.variable) === name && !!(node.labels ?? node.properties);
  if (node.kind === 'ProjectionItem') return (node.name === name) !== isIt(node.expression);
  if ('variable' in node && (node.variable === name || (node.variable instanceof Object && isIt(node.variable))))
    return true;
  if (node.kind === 'SetProperty')
    return node.target.kind === 'Property' && isIt(node.target.subject) && node.value.kind !== 'Parameter';
  if (node.kind === 'FunctionCall' && /^(?:count|id|elementid|labels|type)$/i.test(node.name)) return false;
  return (
    !isKind(node, 'Binary', 'IsNull', 'HasLabels', 'Delete', 'SortItem', 'LabelItem') && childrenOf(node).some(isIt)
  );
}

function modelsIn(query: Query, graph: Graph, isImportable: (model: Definition) => boolean): Map<Element, Definition> {
  const chosen = new Map<Element, Definition>();
  const isWritten = (element: Element): boolean =>
    holds(query, (node) => isKind(node, 'Create', 'Merge') && holds(node, (part) => part === element));
  walkTree(query, (element) => {
    if (!isElement(element)) return;
    const model = modelNamed(element, graph);
    if (!model || !isImportable(model)) return;
    // A write would add the labels that the text left out.
    const given = element.labels?.kind === 'LabelAnd' ? element.labels.operands.length : 1;
    if (given < model.labels.length && isWritten(element)) return;
    const name = nameOf(element.variable);
    const isList = element.kind === 'RelationshipPattern' && !!(element.hops ?? element.quantifier);
    if (name === undefined || (!isList && !holds(query, (node) => disturbs(node, name, element, model))))
      chosen.set(element, model);
  });
  return chosen;
}

/** `out` is the file that the module goes to. */
export function typistFor(models: readonly LoadedModel[], module: Module, out: string): Typist {
  const graph = new Graph(models.map(({ model }) => model));
  const importModel = modelImporter(models, module, out);
  return (query) => {
    const { problems, strays, parameters } = analyse(query, graph);
    if (problems.length > 0 || scopeProblem(query, strays)) return undefined;
    // A path's nodes, and the variables of a quantified path, are read in ways that no one variable shows.
    const isIndirect = holds(
      query,
      (node) => node.kind === 'ParenthesizedPath' || (node.kind === 'Pattern' && node.variable !== undefined),
    );
    const chosen = isIndirect
      ? new Map<Element, Definition>()
      : modelsIn(query, graph, (model) => !!exportOf(models, model));
    const byName = new Map(Array.from(chosen, ([{ variable }, model]) => [nameOf(variable), model]));
    return {
      modelOf(element) {
        const model = chosen.get(element);
        return model && { identifier: importModel(model)!, nameOf: (stored) => getterOf(model, stored)!.name };
      },
      getterOf(variable, stored) {
        const model = byName.get(variable);
        return model && getterOf(model, stored);
      },
      typeOf: (parameter) => parameterSource(parameters.get(parameter)),
    };
  };
}
