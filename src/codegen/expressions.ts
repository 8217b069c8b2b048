import type * as E from '../ast/expressions.js';
import { Arguments } from './arguments.js';
import { joined, method, type Code, render } from './code.js';
import {
  CASE_SUBJECT,
  writeCase,
  writeListComprehension,
  writeListPredicate,
  writePatternComprehension,
  writeReduce,
} from './comprehensions.js';
import { writeFunction } from './functions.js';
import { writeBinary, writeUnary } from './operators.js';
import { writeLabelList, writePattern } from './patterns.js';
import type { Scope } from './scope.js';
import { itemOf, mapOf, propertyOf, type StaticType } from './static-types.js';
import { quote, templateText, member } from './text.js';
import { writeList, writeLiteral, writeMap } from './values.js';
import { asOperand, asValue, fitted, wrapped, type Written } from './written.js';

const predicate = (subject: Written, name: string, args: Code[] = []): Written => ({
  code: method(subject.code, name, args),
  type: 'boolean',
});

export function writeExpression(node: E.Expression, at: Scope): Written {
  const { module } = at;
  switch (node.kind) {
    case 'Variable':
      return at.variable(node.name);
    case 'Local':
      return at.variable(node);
    case 'CaseSubject':
      return at.variable(CASE_SUBJECT);
    case 'Parameter':
      return at.parameters.write(node);
    case 'Literal':
      return writeLiteral(node.value, module);
    case 'List':
      return writeList(node.items, at);
    case 'Map':
      return writeMap(node.entries, at);
    case 'Property': {
      const { code, type } = at.write(node.subject);
      const getter = node.subject.kind === 'Variable' && at.parameters.typing?.getterOf(node.subject.name, node.key);
      if (getter && type !== 'unknown') return { code: member(render(code), getter.name), type: getter.type };
      return { code: method(code, 'prop', [quote(getter ? getter.name : node.key)]), type: propertyOf(type, node.key) };
    }
    case 'Index': {
      const { code, type } = at.write(node.subject);
      const index = fitted(at.write(node.index), 'number', 'string');
      return { code: method(code, 'at', [asOperand(index)]), type: itemOf(type) };
    }
    case 'Slice':
      return writeSlice(node, at);
    case 'Binary':
      return writeBinary(node, at);
    case 'Unary':
      return writeUnary(node, at);
    case 'IsNull':
      return predicate(at.write(node.operand), node.negated ? 'isNotNull' : 'isNull');
    case 'IsTyped':
      return predicate(at.write(node.operand), node.negated ? 'isNotTyped' : 'isTyped', [quote(node.type)]);
    case 'IsNormalized': {
      const args = node.form ? [quote(node.form)] : [];
      return predicate(at.write(node.operand), node.negated ? 'isNotNormalized' : 'isNormalized', args);
    }
    case 'HasLabels':
      return predicate(at.write(node.operand), 'hasLabel', writeLabelList(node.labels, 'LabelAnd', at));
    case 'Case':
      return writeCase(node, at);
    case 'FunctionCall':
      return writeFunction(node, at);
    case 'CountAll':
      return { code: module.call('count'), type: 'number' };
    case 'Keyword':
      return { code: quote(node.word), type: 'string' };
    case 'Trim': {
      const texts = [node.source, ...(node.characters ? [node.characters] : [])];
      const [source, ...characters] = texts.map((text) => asOperand(fitted(at.write(text), 'string')));
      return { code: module.call('trim', [source!, quote(node.side), ...characters]), type: 'string' };
    }
    case 'PropertyExists': {
      const subject = fitted(at.write(node.subject), 'node', 'relationship');
      return { code: module.call('propertyExists', [subject.code, quote(node.key)]), type: 'boolean' };
    }
    case 'ListComprehension':
      return writeListComprehension(node, at);
    case 'PatternComprehension':
      return writePatternComprehension(node, at);
    case 'ListPredicate':
      return writeListPredicate(node, at);
    case 'Reduce':
      return writeReduce(node, at);
    case 'MapProjection':
      return writeMapProjection(node, at);
    case 'Subquery':
      return writeSubquery(node, at);
    case 'PatternExpression': {
      const bare = writePattern(node.pattern, at).code;
      return wrapped({ type: 'unknown', bare, isPattern: true }, 'literal', bare, module);
    }
    case 'Interpolation': {
      const parts = node.texts.flatMap((text, index) => [
        ...(index > 0 ? [at.write(node.values[index - 1]!).code] : []),
        ...(text ? [quote(text)] : []),
      ]);
      return { code: module.call('interpolate', parts), type: 'string' };
    }
    case 'Raw':
      return writeRaw(node, at);
  }
}

function writeSlice({ subject, from, to }: E.Slice, at: Scope): Written {
  const list = fitted(at.write(subject), 'list');
  const bounds = (to ? [from, to] : from ? [from] : []).map((bound) =>
    bound ? asOperand(fitted(at.write(bound), 'number')) : 'undefined',
  );
  return { code: method(list.code, 'slice', bounds), type: { item: itemOf(list.type) } };
}

function writeMapProjection({ subject, items }: E.MapProjection, at: Scope): Written {
  const variable = at.write(subject);
  const fields = new Map<string, StaticType>();
  const args = new Arguments();
  let rest: StaticType = 'unknown';
  for (const item of items) {
    if (item.kind !== 'PropertySelector') {
      const [key, value] = item.kind === 'Variable' ? [item.name, at.write(item)] : [item.key, at.write(item.value)];
      args.addEntry(key, asValue(value));
      fields.set(key, fields.has(key) ? 'other' : value.type);
    } else if (item.key === undefined) {
      args.add("'*'");
      if (typeof variable.type === 'object' || variable.type === 'other') rest = 'other';
    } else {
      if (item.key === '*') args.addEntry('*', method(at.write(subject).code, 'prop', ["'*'"]));
      else args.add(quote(item.key));
      fields.set(item.key, fields.has(item.key) ? 'other' : propertyOf(variable.type, item.key));
    }
  }
  return { code: at.module.call('mapProjection', [variable.code, ...args.finish()]), type: mapOf(fields, rest) };
}

function writeSubquery({ form, body, short }: E.SubqueryExpression, at: Scope): Written {
  const [only] = body.clauses;
  const name = form === 'EXISTS' ? 'exists' : form === 'COUNT' ? 'countOf' : 'collectOf';
  const type = form === 'EXISTS' ? 'boolean' : 'number';
  if (short && only?.kind === 'Match' && !only.where && !only.mode) {
    const patterns = only.patterns.map((pattern) => writePattern(pattern, at).code);
    return { code: at.module.call(name, patterns), type };
  }
  const { code, columns } = at.query(body);
  const [column = 'other'] = columns?.size === 1 ? columns.values() : [];
  return { code: at.module.call(name, [code]), type: form === 'COLLECT' ? { item: column } : type };
}

/** Only a query that was built with the `cypher` template holds one of these. */
function writeRaw({ texts, values }: E.Raw, at: Scope): Written {
  const parts = values.flatMap((value, index) => {
    const { code } =
      value.kind === 'Query' ? at.query(value) : value.kind === 'Pattern' ? writePattern(value, at) : at.write(value);
    return ['${', code, `}${templateText(texts[index + 1]!)}`];
  });
  return { code: joined([`${at.module.use('cypher')}\`${templateText(texts[0]!)}`, ...parts, '`']), type: 'unknown' };
}
