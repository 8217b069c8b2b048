import { defineNode, defineRelationship, t, toMany } from 'cypherloom';
import { schemaOf } from 'cypherloom/schema';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { drain, open } from '../execute/fixtures.js';
import { describeOnOneServer } from '../server/servers.js';

const Account = defineNode('Account', { id: t.integer().key(), balance: t.integer(), stock: t.integer() });
const Ticket = defineNode('Ticket', { id: t.integer().key(), owner: t.integer().optional() });
const Token = defineNode(
  'Token',
  { id: t.integer().key(), name: t.string(), state: t.enum(['odd', 'even']).asLabel() },
  { associations: () => ({ others: toMany(Near, 'both', Token) }) },
);
const Near = defineRelationship('NEAR', { from: Token, to: Token }, { weight: t.integer() }, { symmetric: true });

const [CLIENTS, STEPS, ROWS] = [16, 60, 20];
const range = (length: number) => Array.from({ length }, (_, index) => index);
const sum = (values: number[]) => values.reduce((total, value) => total + value, 0);

describeOnOneServer('16 clients on 20 rows', 'newest', (server) => {
  it('keep the sum of the balances, one owner for each claim, and no stock below zero', async () => {
    const db = open(server, { maxTransactionRetryTime: 100_000 });
    for (const command of schemaOf([Account, Ticket, Token])) await db.run(command);
    await db.run(Account.createMany(range(ROWS).map((id) => ({ id, balance: 100, stock: 2 }))));
    await db.run(Ticket.createMany(range(ROWS).map((id) => ({ id }))));

    const claims: { id: number; owner: number | null }[] = [];
    let [sold, created, received] = [0, 0, 0];
    const actions = [
      async (from: number, to: number) => {
        await db.transaction(async (tx) => {
          // In the order of their keys, so that transfers do not deadlock.
          for (const id of [from, to].sort((a, b) => a - b))
            await tx.run(Account.update({ id }, (a) => ({ balance: a.balance })));
          const paid = Account.updateMany({ where: (a) => [{ id: from }, a.balance.gte(60)] }, (a) => ({
            balance: a.balance.minus(60),
          }));
          if (await tx.first(paid)) await tx.run(Account.update({ id: to }, (a) => ({ balance: a.balance.plus(60) })));
        });
      },
      async (id: number) => {
        const sale = Account.updateMany({ where: (a) => [{ id }, a.stock.gt(0)] }, (a) => ({
          stock: a.stock.minus(1),
        }));
        if (await db.first(sale)) sold++;
      },
      async (id: number, _: number, owner: number) =>
        void claims.push(...(await db.all(Ticket.updateMany({ where: { id, owner: null } }, { owner })))),
      async (id: number, other: number) => {
        const { counters } = await db.run(Token.upsert({ id, name: 'token', state: other % 2 ? 'odd' : 'even' }));
        created += counters.nodesCreated;
      },
      async (id: number) => void ((await db.first(Token.delete({ id }))) && received++),
      async (id: number, other: number) => {
        await db.run(Near.upsert({ from: { id }, to: { id: other } }, { weight: 1 })).catch((error) => {
          if (error.code !== 'MISSING_ENDPOINT') throw error;
        });
      },
      () => drain(db.stream(Token.findMany({ orderBy: 'id', include: { others: { include: { others: true } } } }))),
    ];
    const row = fc.nat(ROWS - 1);
    const script = fc.array(fc.tuple(fc.nat(actions.length - 1), row, row), { minLength: STEPS, maxLength: STEPS });
    await Promise.all(
      fc.sample(fc.noBias(script), { seed: 11, numRuns: CLIENTS }).map(async (steps, client) => {
        for (const [action, a, b] of steps) await actions[action]!(a, b, client);
      }),
    );

    const accounts = await db.all(Account.findMany());
    expect(sum(accounts.map((account) => account.balance))).toBe(100 * ROWS);
    expect(accounts.filter(({ balance, stock }) => balance < 0 || stock < 0)).toEqual([]);
    expect(sold + sum(accounts.map((account) => account.stock))).toBe(2 * ROWS);
    expect(claims.sort((a, b) => a.id - b.id)).toEqual(
      await db.all(Ticket.findMany({ where: (ticket) => ticket.owner.isNotNull(), orderBy: 'id' })),
    );
    expect(created - received).toBe((await db.one(Token.count())).count);
    const pairs = (await db.all(Near.findMany({ include: { from: true, to: true } }))).map(({ from, to }) =>
      [from.id, to.id].sort().join(),
    );
    expect(new Set(pairs).size).toBe(pairs.length);
    expect(Math.min(sold, claims.length, received)).toBeGreaterThan(10);
  });
});
