import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Driver } from 'neo4j-driver';
import { onTestFinished } from 'vitest';

const BLOCKED = "SHOW TRANSACTIONS YIELD status WHERE status STARTS WITH 'Blocked' RETURN status";

/** Waits until the server shows so many transactions waiting for a lock. */
export async function untilBlocked(driver: Driver, count: number, gaveUp = () => false): Promise<void> {
  while ((await driver.executeQuery(BLOCKED)).records.length < count) {
    if (gaveUp()) throw new Error('A rival ended without waiting for the lock.');
    await sleep(10);
  }
}

/**
 * Forces a race: runs `holder` in an open transaction, starts the rivals, waits until each is blocked, runs `last` if
 * there is one, and commits. Gives what the rivals gave.
 */
export async function race<T>(
  driver: Driver,
  holder: string,
  rivals: readonly (() => Promise<T>)[],
  last?: string,
): Promise<T[]> {
  const session = driver.session();
  try {
    const tx = await session.beginTransaction();
    await tx.run(holder);
    let ended = false;
    const started = rivals.map((rival) => rival());
    for (const rival of started) rival.finally(() => (ended = true)).catch(() => {});
    await untilBlocked(driver, rivals.length, () => ended);
    if (last) await tx.run(last);
    await tx.commit();
    return await Promise.all(started);
  } finally {
    await session.close();
  }
}

/**
 * A read takes no lock, so it is held up by a file instead: this gives a URL for LOAD CSV, which answers its first
 * request only after `meanwhile` has ended.
 */
export async function gate(meanwhile: () => Promise<unknown>): Promise<string> {
  let done: Promise<unknown> | undefined;
  const server = createServer((_, response) => void (done ??= meanwhile()).then(() => response.end('open\n')));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}/gate.csv`;
}
