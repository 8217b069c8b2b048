import { embedded } from 'cypherloom/embedded';
import { describe } from 'vitest';
import { closing } from '../../execute/fixtures.js';
import { acrossTests } from './suite.js';

describe('across relationships, on the embedded engine', () => acrossTests(() => closing(embedded())));
