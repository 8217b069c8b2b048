// In a clone: npm run tracker
import { serve } from '@hono/node-server';
import { embedded } from 'cypherloom/embedded';
import { schemaOf } from 'cypherloom/schema';
import { tracker } from './app.js';
import * as models from './models.js';

const db = embedded();
for (const command of schemaOf(models, { tenant: 'org' })) await db.run(command);

const app = tracker(db, new Map([['demo', 'acme']]));
serve({ fetch: app.fetch, hostname: '127.0.0.1', port: Number(process.env.PORT ?? 3000) }, ({ port }) => {
  console.log(`curl -H 'authorization: Bearer demo' http://127.0.0.1:${port}/schemas`);
});
