import { embedded } from 'cypherloom/embedded';
import { expect, it, onTestFinished } from 'vitest';
import { judgeGenerated } from './generated.js';

it.each(['tenant', 'tenant with shared labels', 'softDelete', 'tenant and softDelete'] as const)(
  'on the embedded engine, %s keeps its promise or refuses',
  async (regime) => {
    const db = embedded();
    onTestFinished(() => db.close());
    const { same, refused, changed, leak } = await judgeGenerated(db, regime, false, 6);
    expect({ changed, leak }).toEqual({ changed: 0, leak: 0 });
    expect(same).toBeGreaterThan(2 * refused);
  },
);
