import type { Expression } from '../ast/expressions.js';
import { fail } from '../errors.js';
import { array, method, object, type Code } from './code.js';
import type { Scope } from './scope.js';
import { isList } from './static-types.js';
import { entry, quote } from './text.js';
import { distinctEntries } from './values.js';
import { asCondition, asValue, fitted } from './written.js';
import type * as P from '../ast/patterns.js';
import type { StaticType } from './static-types.js';

export interface WrittenPattern {
  readonly code: Code;
  /** The variables that the builder takes to be new. */
  readonly declared: Map<string, StaticType | undefined>;
}

function writeLabel(labels: P.LabelExpression, at: Scope): Code {
  switch (labels.kind) {
    case 'Label':
      return quote(labels.name);
    case 'AnyLabel':
      return at.module.call('labelAny');
    case 'DynamicLabel': {
      const written = at.write(labels.expression);
      const { code } = written.type === 'string' ? written : fitted(written, 'string');
      return labels.any ? at.module.call('labelAny', [code]) : code;
    }
    case 'LabelNot':
      return at.module.call('labelNot', [writeLabel(labels.operand, at)]);
    default:
      return at.module.call(
        labels.kind === 'LabelAnd' ? 'labelAnd' : 'labelOr',
        writeLabelList(labels, labels.kind, at),
      );
  }
}

/** The operands of labels that are joined by `kind`; otherwise the labels as one. */
export function writeLabelList(labels: P.LabelExpression, kind: P.LabelJunction['kind'], at: Scope): Code[] {
  return (labels.kind === kind ? labels.operands : [labels]).map((operand) => writeLabel(operand, at));
}

function writeLabels({ kind, labels }: P.NodePattern | P.RelationshipPattern, at: Scope): Code {
  if (!labels) return 'null';
  const list = writeLabelList(labels, kind === 'NodePattern' ? 'LabelAnd' : 'LabelOr', at);
  return list.length > 1 ? array(list) : list[0]!;
}

function writeProperties(properties: P.NodePattern['properties'], at: Scope, nameOf = (key: string) => key): Code[] {
  if (properties?.kind === 'Parameter') return [at.write(properties).code];
  if (!properties?.entries.length) return [];
  return [
    object(distinctEntries(properties.entries).map(([key, value]) => entry(nameOf(key), asValue(at.write(value))))),
  ];
}

function bounds({ min, max }: P.Range): Code[] {
  return (max !== undefined ? [min, max] : min !== undefined ? [min] : []).map(String);
}

function filtered({ code, declared }: WrittenPattern, where: Expression | undefined, at: Scope): WrittenPattern {
  if (!where) return { code, declared };
  const scope = at.taking(declared);
  return { code: method(code, 'where', [scope.valueOrCallback(asCondition(scope.write(where)))]), declared };
}

function repeated({ code, declared }: WrittenPattern, name: string, range: P.Range | undefined): WrittenPattern {
  if (!range) return { code, declared };
  const lists = new Map(Array.from(declared, ([variable, item]) => [variable, item && { item }]));
  return { code: method(code, name, bounds(range)), declared: lists };
}

function writeElement(element: P.NodePattern | P.RelationshipPattern, at: Scope): WrittenPattern {
  const isNode = element.kind === 'NodePattern';
  const { variable } = element;
  const declared = new Map<string, StaticType | undefined>();
  let name: Code = 'null';
  if (variable?.kind === 'Variable' && !element.bound && !at.has(variable.name)) {
    name = quote(variable.name);
    declared.set(variable.name, isNode ? 'node' : 'relationship');
  } else if (variable) {
    const bound = at.write(variable);
    const isPath = !isNode && isList(bound.type) && bound.type.item === 'relationship';
    name = (isPath ? bound : fitted(bound, isNode ? 'node' : 'relationship')).code;
  }
  const model = at.parameters.typing?.modelOf(element);
  const args = [
    name,
    model?.identifier ?? writeLabels(element, at),
    ...writeProperties(element.properties, at, model?.nameOf),
  ];
  if (model && name === 'null') args.shift();
  while (args.at(-1) === 'null') args.pop();
  return filtered({ code: at.module.call(isNode ? 'node' : 'rel', args), declared }, element.where, at);
}

function writeRelationship(relationship: P.RelationshipPattern, at: Scope): WrittenPattern {
  const { variable, properties, where, hops, quantifier, search } = relationship;
  if (search) {
    fail('UNSUPPORTED_FEATURE', `toSource cannot write *${search.algorithm}. Add that search by hand.`);
  }
  if (!(variable ?? properties ?? where ?? hops ?? quantifier)) {
    return {
      code: at.parameters.typing?.modelOf(relationship)?.identifier ?? writeLabels(relationship, at),
      declared: new Map(),
    };
  }
  return repeated(repeated(writeElement(relationship, at), 'hops', hops), 'repeat', quantifier);
}

export function writePattern({ variable, selector, mode, elements }: P.Pattern, at: Scope): WrittenPattern {
  const declared = new Map<string, StaticType | undefined>();
  const take = (part: WrittenPattern): Code => {
    part.declared.forEach((type, name) => declared.set(name, type));
    return part.code;
  };
  let code: Code | undefined;
  let link: [direction: string, code: Code] | undefined;
  for (const element of elements) {
    if (element.kind === 'RelationshipPattern') {
      link = [element.direction, take(writeRelationship(element, at))];
      continue;
    }
    const part = take(
      element.kind === 'NodePattern'
        ? writeElement(element, at)
        : repeated(filtered(writePattern(element.pattern, at), element.where, at), 'repeat', element.quantifier),
    );
    code = !code ? part : link ? method(code, link[0], [link[1], part]) : method(code, 'followedBy', [part]);
    link = undefined;
  }
  if (mode) code = method(code!, 'mode', [quote(mode)]);
  if (selector) code = writeSelector(code!, selector, at);
  if (variable === undefined) return { code: code!, declared };
  return { code: method(code!, 'as', [quote(variable)]), declared: declared.set(variable, 'path') };
}

const SELECTORS = {
  ANY: 'any',
  SHORTEST: 'shortest',
  'SHORTEST GROUPS': 'shortestGroups',
  'ALL SHORTEST': 'allShortest',
};

function writeSelector(path: Code, { form, count }: P.PathSelector, at: Scope): Code {
  if (form === 'shortestPath' || form === 'allShortestPaths') return at.module.call(form, [path]);
  if (!count) return method(path, SELECTORS[form]);
  // Here the builder writes a plain number into the text.
  return method(path, SELECTORS[form], [
    count.kind === 'Literal' ? String(count.value) : fitted(at.write(count), 'number').code,
  ]);
}
