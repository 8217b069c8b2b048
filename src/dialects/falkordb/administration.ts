import type { Administration } from '../../print/administration.js';

const TYPES = {
  String: 'STRING',
  Integer: 'INTEGER',
  Float: 'FLOAT',
  Boolean: 'BOOLEAN',
  Date: 'DATE',
  Time: 'LOCAL TIME',
  Datetime: 'LOCAL DATETIME',
  Duration: 'DURATION',
  Point: 'POINT',
  Vectorf32: 'LIST<FLOAT>',
};

/** Every branch of a CASE is worked out, so each function is given a value of its own type. */
const only = (type: string, value: string, other: string): string =>
  `CASE typeOf(${value}) WHEN '${type}' THEN ${value} ELSE ${other} END`;

function scalarType(value: string): string {
  const [text, whole] = [only('String', value, "''"), only('Integer', value, '0')];
  const stored = `size(string.matchRegEx(${text}, '\\\\A\\\\d{4}-[-\\\\dT:]{14}\\\\.\\\\d{9}Z\\\\[at .+\\\\]\\\\z')) > 0`;
  const names = Object.entries(TYPES).map(([own, name]) => `WHEN typeOf(${value}) = '${own}' THEN '${name}'`);
  return `CASE WHEN ${stored} AND ${text} ENDS WITH '000000Z[at Z]' THEN 'ZONED DATETIME' WHEN ${stored} THEN 'ISO DATETIME'
    WHEN abs(${whole}) > ${Number.MAX_SAFE_INTEGER} THEN 'BIGINT' ${names.join(' ')} ELSE 'ANY' END`;
}

/** FalkorDB's executor reads Neo4j's schema commands and gives Neo4j's lists, so only the rest differs from `standard`. */
export function falkordbAdministration(standard: Administration): Administration {
  return {
    ...standard,
    folder: 'falkordb',
    explains: false,
    fillsIndexesLater: false,
    transactions: false,
    readSchema: (rowsOf) => standard.readSchema((text) => rowsOf(text.split(' YIELD ')[0]!)),
    canRequire: ({ type }) => type === 'exists' || type === 'key',
    describe(value) {
      const list = only('List', value, '[]');
      const types = `list.dedup([item IN ${list} | ${scalarType('item')}])`;
      return {
        type: `CASE typeOf(${value}) WHEN 'List' THEN 'LIST<' + CASE size(${list}) WHEN 0 THEN 'NOTHING' ELSE string.join(${types}, ' | ') END + '>' ELSE ${scalarType(value)} END`,
        length: `size(${only('List', value, 'null')})`,
      };
    },
  };
}
