import { describe } from 'vitest';
import { closing } from '../../execute/fixtures.js';
import { useFalkorDB } from '../../server/falkordb-suite.js';
import { acrossTests } from './suite.js';
import { WRITES } from './cases.js';

const server = (await useFalkorDB())!;

// It cannot MERGE or DELETE in a subquery that may run for several rows.
const RUNS = ['create with one link', 'a conditional write', 'upsert leaves an immutable field'];
const refused = WRITES.map(({ name }) => name).filter((name) => !RUNS.includes(name));

describe.skipIf(!server)('across relationships, on FalkorDB', () => acrossTests(() => closing(server.open()), refused));
