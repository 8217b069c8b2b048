import { BUILT_IN_NAMES, isCypher25Function } from '../../../src/ast/functions.js';
import { exportNameOf } from '../../../src/codegen/signatures.js';

export const BUILT_IN_FUNCTIONS = new Map(
  Array.from(BUILT_IN_NAMES, ([key, name]) => [
    key,
    { name, exportName: exportNameOf(name), versions: isCypher25Function(name) ? [25] : [5, 25] },
  ]),
);
