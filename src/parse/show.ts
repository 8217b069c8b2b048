import type { Show } from '../ast/clauses.js';
import { acceptYield } from './call-clauses.js';
import { followsExpression } from './lookahead.js';
import { acceptWhere } from './operands.js';
import { readPaging } from './projections.js';
import type { Reader } from './reader.js';

const INDEXES = '(?:(?:ALL|FULLTEXT|LOOKUP|POINT|RANGE|TEXT|VECTOR) )?INDEXES';
const CONSTRAINTS =
  '(?:ALL |(?:(?:NODE|REL|RELATIONSHIP) )?(?:(?:PROPERTY )?(?:EXIST|EXISTENCE|UNIQUE|UNIQUENESS)|KEY|PROPERTY TYPE) )?CONSTRAINTS';
const FUNCTIONS = '(?:(?:ALL|BUILT IN|USER DEFINED) )?FUNCTIONS';
const SUBJECT = /* @__PURE__ */ new RegExp(
  `^(?:${INDEXES}|${CONSTRAINTS}|${FUNCTIONS}|PROCEDURES|SETTINGS|TRANSACTIONS|CURRENT GRAPH TYPE)$`,
);
const SINGULAR = /^(?:INDEX|CONSTRAINT|FUNCTION|PROCEDURE|SETTING|TRANSACTION)$/;
const LONGEST_SUBJECT = 4;

/** One spelling for each kind of constraint: the one that `show` takes. */
function normalised(subject: string): string {
  return subject
    .replace('REL ', 'RELATIONSHIP ')
    .replace(/(?:PROPERTY )?EXIST\w*/, 'EXISTENCE')
    .replace(/(?:PROPERTY )?UNIQUE\w*/, 'UNIQUENESS');
}

function readSubject(r: Reader): string {
  const words: string[] = [];
  while (words.length < LONGEST_SUBJECT) {
    const { key } = r.peek(words.length);
    words.push(SINGULAR.test(key) ? key + (key === 'INDEX' ? 'ES' : 'S') : key);
    const subject = words.join(' ');
    if (SUBJECT.test(subject)) {
      words.forEach(() => r.next());
      return normalised(subject);
    }
  }
  r.expected('INDEXES, CONSTRAINTS, FUNCTIONS, PROCEDURES, SETTINGS or TRANSACTIONS');
}

/** What follows the word SHOW. Its list of names, its SKIP and its LIMIT take no parameters, so none is lifted. */
export function readShow(r: Reader): Show {
  let subject = readSubject(r);
  let user, args;
  if (/(?:FUNCTIONS|PROCEDURES)$/.test(subject) && r.accept('EXECUTABLE')) {
    subject += ' EXECUTABLE';
    if (r.accept('BY') && !r.acceptAll('CURRENT', 'USER')) user = r.name("CURRENT USER or a user's name");
  } else if (subject === 'SETTINGS' || subject === 'TRANSACTIONS') {
    const ends = r.atStatementEnd() || followsExpression(r.token) || /^(?:YIELD|SHOW|TERMINATE|\})$/.test(r.token.key);
    if (!ends) args = r.withoutLifting(() => r.expressions());
  } else if (subject === 'CURRENT GRAPH TYPE' && r.acceptAll('AS', 'GRAPH')) subject += ' AS GRAPH';
  return { kind: 'Show', subject, user, args, ...readResults(r) };
}

export function readTerminate(r: Reader): Show {
  r.expectOneOf(['TRANSACTIONS', 'TRANSACTION']);
  const args = r.withoutLifting(() => r.expressions());
  return { kind: 'Show', subject: 'TRANSACTIONS', terminate: true, args, ...readResults(r) };
}

function readResults(r: Reader): Partial<Show> {
  const yields = acceptYield(r);
  return { yields, ...(yields && r.withoutLifting(readPaging)), where: acceptWhere(r) };
}
