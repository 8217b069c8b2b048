import type { Reader } from './reader.js';

const NOUN =
  '(?:(?:COMPOSITE |REPLICA |DEFAULT |HOME )?DATABASES?|ALIAS(?:ES)?|(?:CURRENT )?USERS?|(?:IMMUTABLE |POPULATED |ALL )?ROLES?|' +
  'SERVERS?|AUTH RULES?|(?:SUPPORTED |ALL )?PRIVILEGES?)';
const COMMAND = /* @__PURE__ */ new RegExp(
  '^(?:GRANT|DENY|REVOKE|ALTER CURRENT GRAPH TYPE|(?:DRYRUN )?(?:DE|RE)ALLOCATE DATABASES?|' +
    `(?:CREATE(?: OR REPLACE)?|DROP|ALTER|RENAME|SHOW|START|STOP|ENABLE) ${NOUN})(?= (?!=|DEFINED FUNCTION))`,
);

/** Refuses a command on users, roles, privileges, databases or servers. Its line may hold a password, so none is shown. */
export function refuseAdministration(r: Reader): void {
  if (r.peek().key === '(') return;
  const words = [0, 1, 2, 3, 4, 5].map((ahead) => r.peek(ahead).key);
  const name = COMMAND.exec(words.join(' '))?.[0];
  if (name === undefined) return;
  const problem = `${name} is an administration command, which cypherloom does not read. Send it with the driver.`;
  throw r.source.error('UNSUPPORTED_FEATURE', problem, r.token.start, false);
}
