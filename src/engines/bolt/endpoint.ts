import type * as Neo4j from 'neo4j-driver';
import { fail, type Interruption } from '../../execute/index.js';
import { isBundled, loadBundled } from '../bundles.js';
import type { Driver } from './driver.js';
import { fromDriverError, type Server } from './errors.js';
import type { Address } from './url.js';

/** A driver, and the database that its URL names. */
export interface Endpoint {
  readonly database?: string | undefined;
  driver(): Promise<Driver>;
  /** Fails at once if the server has never answered, and does not now. */
  reach(database: string | undefined, stop: Interruption): Promise<void>;
  close(): Promise<void>;
}

export interface Login {
  readonly auth?: Neo4j.AuthToken | Neo4j.AuthTokenManager | undefined;
  readonly user?: string | undefined;
  readonly password?: string | undefined;
}

export function borrowedEndpoint(driver: Driver): Endpoint {
  return { driver: async () => driver, reach: async () => {}, close: async () => {} };
}

type DriverModule = Pick<typeof Neo4j, 'driver'>;

const importDriver = (): Promise<DriverModule & { default?: DriverModule }> => import('neo4j-driver');

async function loadDriver(): Promise<DriverModule> {
  const isInBundle = isBundled(importDriver, 'neo4j-driver');
  try {
    const module = await (isInBundle ? loadBundled(importDriver) : importDriver());
    return module.default ?? module;
  } catch (cause) {
    const cure = isInBundle
      ? 'It could not be loaded from this bundle: see docs/deploying.md'
      : 'Run: npm install neo4j-driver';
    fail('MISSING_DEPENDENCY', `Connecting by URL needs the package neo4j-driver. ${cure}`, { cause });
  }
}

/** The driver takes TLS from the scheme or from its settings, never both, and only its settings can name certificates. */
function securitySettings({ security }: Address, config: Neo4j.Config): Neo4j.Config {
  const { encrypted, trust, trustedCertificates, clientCertificate } = config;
  if (security === 'none') {
    if ((trust ?? trustedCertificates ?? clientCertificate) && encrypted !== true && encrypted !== 'ENCRYPTION_ON') {
      fail('INVALID_CONFIGURATION', 'Certificates were given for a connection without TLS. Add +s to the scheme.');
    }
    return {};
  }
  const chosen =
    security === 'self-signed'
      ? 'TRUST_ALL_CERTIFICATES'
      : trustedCertificates?.length
        ? 'TRUST_CUSTOM_CA_SIGNED_CERTIFICATES'
        : 'TRUST_SYSTEM_CA_SIGNED_CERTIFICATES';
  if (encrypted === false || encrypted === 'ENCRYPTION_OFF' || (trust ?? chosen) !== chosen) {
    fail(
      'INVALID_CONFIGURATION',
      "The options `encrypted` and `trust` disagree with the URL's scheme. Leave them out.",
    );
  }
  if (security === 'self-signed' && trustedCertificates?.length) {
    fail('INVALID_CONFIGURATION', '+ssc accepts any certificate, and so would ignore `trustedCertificates`. Use +s.');
  }
  return { encrypted: 'ENCRYPTION_ON', trust: chosen };
}

function authFor(address: Address, { auth, user = address.user, password = address.password }: Login): Login['auth'] {
  if (auth || (user === undefined && password === undefined)) return auth;
  return { scheme: 'basic', principal: user ?? 'neo4j', credentials: password ?? '' };
}

/** A driver of our own, made at the first call. */
export function ownEndpoint(server: Server, address: Address, login: Login, config: Neo4j.Config): Endpoint {
  const settings = { ...config, ...securitySettings(address, config) };
  const auth = authFor(address, login);
  let created: Promise<Driver> | undefined;
  let reached: Promise<void> | undefined;

  const create = async (): Promise<Driver> => {
    const neo4j = await loadDriver();
    try {
      // The driver turns a client certificate into a provider only under a `+s` scheme.
      const certificate = settings.clientCertificate;
      if (certificate && 'certfile' in certificate) {
        settings.clientCertificate = { hasUpdate: () => true, getClientCertificate: () => certificate };
      }
      return neo4j.driver(address.driverUrl, auth, settings);
    } catch (cause) {
      fail('INVALID_CONFIGURATION', `neo4j-driver refused its settings: ${(cause as Error).message}`, { cause });
    }
  };

  const driver = (): Promise<Driver> => (created ??= create());

  // The driver would retry a wrong address or an untrusted certificate for 30 seconds before it said so.
  const reach = async (database: string | undefined): Promise<void> => {
    try {
      await (await driver()).verifyConnectivity({ database });
    } catch (cause) {
      const error = fromDriverError(server, cause);
      if (error.code !== 'CONNECTION_FAILED' && error.code !== 'AUTHENTICATION_FAILED') return;
      throw cause;
    }
  };

  return {
    database: address.database,
    driver,
    async reach(database, stop) {
      const attempt = (reached ??= reach(database));
      await stop.race(attempt).catch((cause: unknown) => {
        if (reached === attempt) reached = undefined;
        throw fromDriverError(server, cause);
      });
    },
    async close() {
      await (await created?.catch(() => undefined))?.close();
    },
  };
}
