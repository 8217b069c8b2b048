import { once } from 'node:events';
import { connect, createServer, type AddressInfo, type Socket } from 'node:net';

/** What goes wrong, at the `occurrence`th message of a kind that a client sends. */
export interface Fault {
  readonly message: string;
  readonly occurrence: number;
  /** `before`: the server never gets the message. `after`: it does, and the client never gets the answer. */
  readonly when: 'before' | 'after';
  readonly how: 'cut' | 'stall';
}

/** Gives the first whole message in what a client has sent: its kind, and its length. */
export type Protocol = (bytes: Buffer, isFirst: boolean) => readonly [string, number] | undefined;

const BOLT_MESSAGES: Record<number, string> = {
  0x01: 'HELLO',
  0x6a: 'LOGON',
  0x0f: 'RESET',
  0x10: 'RUN',
  0x11: 'BEGIN',
  0x12: 'COMMIT',
  0x13: 'ROLLBACK',
  0x2f: 'DISCARD',
  0x3f: 'PULL',
  0x66: 'ROUTE',
};

export const bolt: Protocol = (bytes, isFirst) => {
  if (isFirst) return bytes.length >= 20 ? ['HANDSHAKE', 20] : undefined;
  // The choice of a version from the server's manifest, which no message can start like.
  if (bytes[0] === 0 && bytes[1] === 0) return bytes.length >= 5 ? ['VERSION', 5] : undefined;
  for (let at = 0; at + 2 <= bytes.length; at += 2 + bytes.readUInt16BE(at)) {
    if (bytes.readUInt16BE(at) === 0) return [BOLT_MESSAGES[bytes[3]!] ?? 'OTHER', at + 2];
  }
};

export const redis: Protocol = (bytes) => {
  const words: string[] = [];
  let at = 0;
  const length = () => {
    const end = bytes.indexOf('\r\n', at);
    const digits = end < 0 ? NaN : Number(bytes.toString('latin1', at + 1, end));
    at = end + 2;
    return digits;
  };
  const count = length();
  while (words.length < count) {
    const size = length();
    if (!(at + size + 2 <= bytes.length)) return undefined;
    words.push(bytes.toString('utf8', at, at + size));
    at += size + 2;
  }
  return count > 0 ? [words[0]!, at] : undefined;
};

/** A loopback proxy that sees each message of its clients, and can cut or stall a connection at one of them. */
export async function startFaultyProxy(url: string, protocol: Protocol) {
  const target = new URL(url);
  const sockets = new Set<Socket>();
  const state = {
    fault: undefined as Fault | undefined,
    /** The kinds of the messages since the fault was set. */
    seen: [] as string[],
    hasStruck: false,
    /** Clients whose connections were stalled, and that have not closed them. */
    stalled: new Set<Socket>(),
  };

  const forward = (client: Socket) => {
    const server = connect({ port: Number(target.port), host: target.hostname, noDelay: true });
    let [pending, isFirst] = [Buffer.alloc(0), true];
    let struck: Fault | undefined;
    let ending: NodeJS.Timeout | undefined;
    const cut = () => [client, server].forEach((socket) => socket.destroy());
    for (const socket of [client, server]) {
      sockets.add(socket);
      socket.on('error', () => {}).on('close', () => sockets.delete(socket));
    }
    client.on('close', () => (state.stalled.delete(client), server.destroy()));
    server.on('close', () => struck?.how === 'stall' || client.destroy());
    server.on('data', (chunk) => {
      if (!struck) client.write(chunk);
      // The server has acted on the message once it answers.
      else if (struck.how === 'cut') ending ??= setTimeout(cut, 10);
    });
    client.on('data', (chunk) => {
      pending = Buffer.concat([pending, chunk]);
      for (let next; !struck && (next = protocol(pending, isFirst)); isFirst = false) {
        const [message, length] = next;
        const { fault, seen } = state;
        seen.push(message);
        const strikes =
          fault?.message === message && seen.filter((each) => each === message).length === fault.occurrence;
        if (!strikes || fault.when === 'after') server.write(pending.subarray(0, length));
        pending = pending.subarray(length);
        if (!strikes) continue;
        [struck, state.hasStruck] = [fault, true];
        if (fault.how === 'stall') state.stalled.add(client);
        else if (fault.when === 'before') cut();
      }
    });
  };
  const listener = createServer({ noDelay: true }, forward).listen(0, '127.0.0.1');
  await once(listener, 'listening');
  const { port } = listener.address() as AddressInfo;
  return Object.assign(state, {
    url: url.replace(`:${target.port}`, `:${port}`),
    set(fault?: Fault) {
      Object.assign(state, { fault, seen: [], hasStruck: false });
    },
    cut: () => sockets.forEach((socket) => socket.destroy()),
    [Symbol.dispose]() {
      listener.close();
      sockets.forEach((socket) => socket.destroy());
    },
  });
}

/** Every fault that can strike a call which sends these messages. */
export function faultsFor(messages: readonly string[], hows: readonly Fault['how'][] = ['cut', 'stall']): Fault[] {
  return messages.flatMap((message, at) => {
    const occurrence = messages.slice(0, at + 1).filter((each) => each === message).length;
    return (['before', 'after'] as const).flatMap((when) => hows.map((how) => ({ message, occurrence, when, how })));
  });
}
