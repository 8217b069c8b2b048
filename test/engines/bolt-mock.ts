// A mock: a Bolt 5.2 server that runs no Cypher, and gives the replies that a test scripts.
import { once } from 'node:events';
import { createServer, type AddressInfo, type Socket } from 'node:net';
import { onTestFinished } from 'vitest';

function pack(value: unknown): number[] {
  const sized = (marker: number, size: number) => [marker, size >> 8, size & 255];
  if (value === null) return [0xc0];
  if (typeof value === 'boolean') return [value ? 0xc3 : 0xc2];
  if (typeof value === 'number') return [0xca, ...new Uint8Array(Int32Array.of(value).buffer).reverse()];
  if (typeof value === 'string') return [...sized(0xd1, Buffer.byteLength(value)), ...Buffer.from(value)];
  if (Array.isArray(value)) return [...sized(0xd5, value.length), ...value.flatMap(pack)];
  const entries = Object.entries(value as object);
  return [...sized(0xd9, entries.length), ...entries.flat().flatMap(pack)];
}

/** The string that a message's fields start with. */
function firstText(fields: Buffer): string {
  const marker = fields[0]!;
  const width = marker < 0x90 ? 0 : 2 ** (marker - 0xd0);
  const size = width ? fields.readUIntBE(1, width) : marker & 15;
  return fields.toString('utf8', 1 + width, 1 + width + size);
}

export type Reply = { rows?: Record<string, unknown>[] } | { code: string; message: string } | undefined;

const [HELLO, GOODBYE, RESET, RUN, BEGIN, COMMIT, DISCARD, PULL] = [0x01, 0x02, 0x0f, 0x10, 0x11, 0x12, 0x2f, 0x3f];
const [SUCCESS, RECORD, IGNORED, FAILURE] = [0x70, 0x71, 0x7e, 0x7f];

/**
 * `reply` gets each statement, and `COMMIT`. As Memgraph does, it closes the connection on a statement that comes while a
 * result is open. It sends two rows for each pull, so that one stays open.
 */
export async function startMemgraphMock(reply: (text: string, inTransaction: boolean) => Reply) {
  const received: string[] = [];
  const sockets = new Set<Socket>();
  const serve = (socket: Socket) => {
    let [input, message] = [Buffer.alloc(0), Buffer.alloc(0)];
    let [isGreeted, hasFailed, inTransaction] = [false, false, false];
    let open: unknown[][] | undefined;
    const send = (tag: number, ...fields: unknown[]) => {
      const body = [0xb0 + fields.length, tag, ...fields.flatMap(pack)];
      socket.write(Buffer.from([body.length >> 8, body.length & 255, ...body, 0, 0]));
    };
    const handle = (tag: number, fields: Buffer) => {
      if (tag === GOODBYE || (tag === RUN && open)) return socket.destroy();
      if (tag === RESET) [hasFailed, inTransaction, open] = [false, false, undefined];
      if (hasFailed) return send(IGNORED);
      if (tag === PULL || tag === DISCARD) {
        for (const row of tag === PULL ? open!.splice(0, 2) : []) send(RECORD, row);
        if (tag === DISCARD || !open!.length) open = undefined;
        return send(SUCCESS, { has_more: !!open });
      }
      if (tag !== RUN && tag !== COMMIT) {
        if (tag !== HELLO) inTransaction = tag === BEGIN;
        return send(
          SUCCESS,
          tag === HELLO ? { server: 'Neo4j/v5.11.0 compatible graph database server - Memgraph' } : {},
        );
      }
      const text = tag === RUN ? firstText(fields) : 'COMMIT';
      received.push(text);
      const answer = reply(text, inTransaction) ?? {};
      inTransaction &&= tag === RUN;
      if ((hasFailed = 'code' in answer)) return send(FAILURE, answer);
      const { rows = [] } = answer as { rows?: object[] };
      if (tag === RUN) open = rows.map(Object.values);
      send(SUCCESS, { fields: Object.keys(rows[0] ?? {}) });
    };
    sockets.add(socket.setNoDelay().on('error', () => {}));
    socket.on('data', (chunk: Buffer) => {
      input = Buffer.concat([input, chunk]);
      if (!isGreeted && input.length >= 20) {
        [isGreeted, input] = [true, input.subarray(20)];
        socket.write(Buffer.from([0, 0, 2, 5]));
      }
      while (isGreeted && input.length >= 2 && input.length >= 2 + input.readUInt16BE()) {
        const size = input.readUInt16BE();
        if (size) message = Buffer.concat([message, input.subarray(2, 2 + size)]);
        else if (message.length) {
          handle(message[1]!, message.subarray(2));
          message = Buffer.alloc(0);
        }
        input = input.subarray(2 + size);
      }
    });
  };
  const listener = createServer(serve).listen(0, '127.0.0.1');
  await once(listener, 'listening');
  onTestFinished(() => void (listener.close(), sockets.forEach((socket) => socket.destroy())));
  return { url: `memgraph://127.0.0.1:${(listener.address() as AddressInfo).port}`, received };
}
