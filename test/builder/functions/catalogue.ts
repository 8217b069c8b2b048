import { BUILT_IN_NAMES, isCypher25Function } from '../../../src/ast/functions.js';
import { exportNameOf, signatureOf } from '../../../src/codegen/signatures.js';

export const BUILT_IN_FUNCTIONS = new Map(
  Array.from(BUILT_IN_NAMES, ([key, name]) => [
    key,
    { name, exportName: exportNameOf(name), versions: isCypher25Function(name) ? [25] : [5, 25] },
  ]),
);

/** The types of an export, under any of the names that it stands for. */
export function typesOf(exportName: string) {
  return [...BUILT_IN_FUNCTIONS.values()]
    .filter((each) => each.exportName === exportName)
    .flatMap(({ name }) => [0, 1, 2, 3].flatMap((count) => signatureOf(name, count) ?? []))[0];
}
