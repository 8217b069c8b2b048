import { binary, invoke, literal } from '../../../ast/constructors.js';
import type { Expression } from '../../../ast/expressions.js';
import type { Basics } from '../../lowering/basics.js';
import { cypher, local, withAggregates } from '../../lowering/templates.js';
import { unlessFlat } from '../refusal.js';

export function hasType(value: Expression, ...types: string[]): Expression {
  return binary(invoke('typeOf', value), types.length > 1 ? 'IN' : '=', literal(types.length > 1 ? types : types[0]));
}

export const basics: Basics = {
  isString: (value) => hasType(value, 'String'),
  isFloat: (value) => hasType(value, 'Float'),
  isNumber: (value) => hasType(value, 'Integer', 'Float'),
  isList: (value) => hasType(value, 'List'),
  // FalkorDB works out every branch of a CASE, but only those items of a comprehension that pass.
  when: (condition, value) => cypher`head([${local()} IN [0] WHERE ${condition} | ${value}])`,
  failing: (condition, error, value) => cypher`CASE WHEN ${unlessFlat(condition, error)} THEN ${value} END`,
  digits: (float) => cypher`toJSON(${float})`,
  shifted: (float, power) => cypher`${float} / 10.0 ^ ${power}`,
  split: (text, delimiter) => cypher`split(${text}, ${delimiter})`,
  apply: withAggregates,
};
