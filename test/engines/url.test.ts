import { inspect } from 'node:util';
import neo4j from 'neo4j-driver';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { connect } from 'cypherloom/neo4j';
import { addressFromEnvironment, parseUrl } from '../../src/engines/bolt/url.js';

// Nothing here runs a query, so no connection is opened.
const URL_OF_NOTHING = 'bolt://db.invalid';
const anyConnect = connect as (...args: unknown[]) => unknown;

function thrownBy(action: () => unknown): Error {
  try {
    action();
  } catch (error) {
    return error as Error;
  }
  throw new Error('It did not throw.');
}

afterEach(() => void vi.unstubAllEnvs());

describe('URLs', () => {
  it.each([
    ['neo4j://host', { driverUrl: 'neo4j://host:7687', security: 'none', user: undefined, database: undefined }],
    ['NEO4J+S://host:1/', { driverUrl: 'neo4j://host:1', security: 'verified', database: undefined }],
    [
      'neo4j+ssl://host/movies?region=eu',
      { driverUrl: 'neo4j://host:7687?region=eu', security: 'verified', database: 'movies' },
    ],
    ['bolt+ssc://my_host/my%20db', { driverUrl: 'bolt://my_host:7687', security: 'self-signed', database: 'my db' }],
    ['memgraph+s://host\n', { driverUrl: 'bolt://host:7687', security: 'verified', memgraph: true }],
    ['bolt://[::1]:7000', { driverUrl: 'bolt://[::1]:7000', memgraph: false }],
    ['bolt://a%40b:p%3A%2F%25%E5%90%8D@host', { user: 'a@b', password: 'p:/%名' }],
    ['bolt://ann:p@:/%ff%@host/db', { user: 'ann', password: 'p@:/%ff%', database: 'db' }],
    ['bolt://ann@host', { user: 'ann', password: undefined }],
  ])('reads %j', (url, expected) => {
    expect(parseUrl(url, 'The URL')).toMatchObject(expected);
  });

  it.each([
    '',
    'ann:s3cret@host',
    'https://ann:s3cret@host',
    'bolt+x://ann:s3cret@host',
    'bolt://ann:s3cret',
    'bolt://ann:s3cret@',
    'bolt://ann:s3cret@::1',
    'bolt://ann:s3cret@host:99999',
    'bolt://ann:s3cret@host/a/b',
    'bolt://host?password=s3cret',
  ])('refuses %j without quoting it', (url) => {
    const error = thrownBy(() => connect(url));
    expect(error).toMatchObject({ code: 'INVALID_CONFIGURATION' });
    expect(inspect(error)).not.toContain('s3cret');
  });

  it('names the variables when there is no URL, and the variable whose URL is wrong', () => {
    for (const name of ['GRAPHDB_URL', 'NEO4J_URI']) vi.stubEnv(name, '');
    expect(() => connect()).toThrow(/GRAPHDB_URL.*NEO4J_URI, NEO4J_USERNAME and NEO4J_PASSWORD/);
    vi.stubEnv('NEO4J_URI', 'db.invalid');
    expect(() => connect()).toThrow(/^NEO4J_URI has an unknown scheme/);
  });

  it("never lends NEO4J_PASSWORD to GRAPHDB_URL's server", () => {
    vi.stubEnv('GRAPHDB_URL', URL_OF_NOTHING);
    vi.stubEnv('NEO4J_PASSWORD', 's3cret');
    expect(addressFromEnvironment().password).toBeUndefined();
  });
});

describe('the arguments of connect', () => {
  it('picks the dialect from the scheme, unless it is given', () => {
    const urls = [URL_OF_NOTHING, new URL('memgraph://db.invalid')];
    expect(urls.map((url) => connect(url).dialect)).toEqual(['neo4j', 'memgraph']);
    expect(connect(URL_OF_NOTHING, { dialect: 'cypher25' }).dialect).toBe('cypher25');
  });

  const driver = neo4j.driver(URL_OF_NOTHING);
  it.each<[unknown[], RegExp]>([
    [[null], /takes a URL, a driver/],
    [[7687], /takes a URL, a driver/],
    [[Promise.resolve(driver)], /takes a URL, a driver/],
    [[{ read: driver }], /takes a URL, a driver/],
    [[{ read: driver, write: driver, database: 'x' }], /Options come second/],
    [[{ url: URL_OF_NOTHING }], /URL first/],
    [[URL_OF_NOTHING, neo4j.auth.basic('a', 'b')], /\{ auth: token \}/],
    [[URL_OF_NOTHING, { auth: { user: 'a' } }], /`auth` must be a token/],
    [[URL_OF_NOTHING, { dialect: 'sql' }], /`dialect` must be 'neo4j' or/],
    [[URL_OF_NOTHING, { timeout: '5s' }], /milliseconds/],
    [[URL_OF_NOTHING, { trustedCertificates: ['ca.pem'] }], /Add \+s/],
    [['bolt+s://db.invalid', { encrypted: false }], /disagree/],
    [['bolt+s://db.invalid', { trust: 'TRUST_ALL_CERTIFICATES' }], /disagree/],
    [['bolt+ssc://db.invalid', { trustedCertificates: ['ca.pem'] }], /Use \+s/],
    [[driver, { maxConnectionPoolSize: 1 }], /`maxConnectionPoolSize` has no effect on an existing driver/],
    [[driver.session(), { database: 'movies' }], /`database` cannot change on an existing session/],
  ])('refuses what would not do as it says (%#)', (args, message) => {
    expect(thrownBy(() => anyConnect(...args))).toMatchObject({
      code: 'INVALID_CONFIGURATION',
      message: expect.stringMatching(message),
    });
  });
});
