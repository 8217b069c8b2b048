import type { VectorType } from '../ast/operators.js';
import { acceptCount } from './numbers.js';
import type { Reader } from './reader.js';

/** The normal spelling of each type that is one word. */
const SIMPLE: Readonly<Record<string, string>> = {
  NOTHING: 'NOTHING',
  NULL: 'NULL',
  BOOL: 'BOOLEAN',
  BOOLEAN: 'BOOLEAN',
  VARCHAR: 'STRING',
  STRING: 'STRING',
  UUID: 'UUID',
  INT: 'INTEGER',
  INT64: 'INTEGER',
  INTEGER: 'INTEGER',
  INTEGER64: 'INTEGER',
  FLOAT: 'FLOAT',
  FLOAT64: 'FLOAT',
  DATE: 'DATE',
  DURATION: 'DURATION',
  POINT: 'POINT',
  NODE: 'NODE',
  VERTEX: 'NODE',
  RELATIONSHIP: 'RELATIONSHIP',
  EDGE: 'RELATIONSHIP',
  MAP: 'MAP',
  PATH: 'PATH',
  PATHS: 'PATH',
};
const COMPOUND = /^(?:SIGNED|LOCAL|ZONED|TIME|TIMESTAMP|VECTOR|LIST|ARRAY|PROPERTY|ANY)$/;

/** A type, in the spelling that `isTypeName` takes. */
export function readType(r: Reader): string {
  r.enter();
  let type = readPart(r);
  while (continuesUnion(r)) {
    r.next();
    type += ` | ${readPart(r)}`;
  }
  r.leave();
  return type;
}

/** In `[x IN list WHERE x IS :: DATE | date(x)]` the bar is the comprehension's. */
function continuesUnion(r: Reader): boolean {
  if (!r.at('|') || r.index === r.lastBar) return false;
  if (r.index > r.lastBar) return true;
  const { key } = r.peek();
  const after = r.peek(2).key;
  return (key in SIMPLE || COMPOUND.test(key)) && after !== '.' && (after !== '(' || key === 'VECTOR');
}

function readPart(r: Reader): string {
  let type = readName(r) + readNullability(r);
  for (let lists = 1; r.accept('LIST') || r.accept('ARRAY'); lists++) {
    r.checkDepth(lists);
    type = `LIST<${type}>${readNullability(r)}`;
  }
  return type;
}

function readNullability(r: Reader): string {
  return r.accept('!') || r.acceptAll('NOT', 'NULL') ? ' NOT NULL' : '';
}

function readInner(r: Reader): string {
  r.expect('<');
  const type = readType(r);
  r.expect('>');
  return type;
}

function readName(r: Reader): string {
  const { key } = r.token;
  if (!(key in SIMPLE) && !COMPOUND.test(key)) r.expected('a type, such as STRING or LIST<INTEGER>');
  r.next();
  switch (key) {
    case 'SIGNED':
      return r.expectOneOf(['INTEGER']);
    case 'LOCAL':
    case 'ZONED':
      return `${key} ${r.expectOneOf(['TIME', 'DATETIME'])}`;
    case 'TIME':
    case 'TIMESTAMP': {
      const zone = r.expectOneOf(['WITH', 'WITHOUT']) === 'WITH' ? 'ZONED' : 'LOCAL';
      if (!r.acceptAll('TIME', 'ZONE')) r.expect('TIMEZONE', 'TIME ZONE');
      return `${zone} ${key === 'TIME' ? 'TIME' : 'DATETIME'}`;
    }
    case 'LIST':
    case 'ARRAY':
      return `LIST<${readInner(r)}>`;
    case 'PROPERTY':
      return `PROPERTY ${r.expectOneOf(['VALUE'])}`;
    case 'VECTOR':
      return readVector(r);
    case 'ANY':
      if (/^(?:NODE|VERTEX|RELATIONSHIP|EDGE|MAP|PROPERTY)$/.test(r.token.key)) return readName(r);
      r.accept('VALUE');
      return r.at('<') ? readInner(r) : 'ANY';
    default:
      return SIMPLE[key]!;
  }
}

function readVector(r: Reader): string {
  let coordinates: VectorType | undefined;
  let size = '';
  if (r.accept('<')) {
    coordinates = readVectorType(r);
    r.expect('>');
  }
  if (r.accept('(')) {
    size = `(${acceptCount(r) ?? r.expected('a dimension')})`;
    if (!coordinates && r.accept(',')) coordinates = readVectorType(r);
    r.expect(')');
  }
  return `VECTOR${coordinates ? `<${coordinates}>` : ''}${size}`;
}

/** The type of a vector's coordinates, which are never null. */
export function readVectorType(r: Reader): VectorType {
  r.accept('SIGNED');
  const match = /^(?:INT(?:EGER)?(8|16|32|64)?|FLOAT(32|64)?)$/.exec(r.token.key);
  if (!match) r.expected('a coordinate type, such as FLOAT32 or INTEGER8');
  const family = r.next().key.startsWith('INT') ? 'INTEGER' : 'FLOAT';
  readNullability(r);
  return `${family}${match[1] ?? match[2] ?? 64}` as VectorType;
}
