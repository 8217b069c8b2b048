// Loads an optional package in an application that may have been bundled. It imports no `node:` module, for browsers' sake.

/** Whether a bundler has put the package itself in place of `() => import(name)`. */
export function isBundled(load: () => Promise<unknown>, name: string): boolean {
  return ![`'`, '"', '`'].some((quote) => String(load).includes(quote + name + quote));
}

interface Globals {
  require?: unknown;
  process?: { getBuiltinModule?: unknown };
}

let loading = 0;

/** In an ESM bundle, a CommonJS package has no `require` for Node's own modules. It is lent one while it loads. */
export async function loadBundled<Module>(load: () => Promise<Module>): Promise<Module> {
  const globals: Globals = globalThis;
  const builtIn = globals.process?.getBuiltinModule;
  if (!builtIn || (globals.require ?? builtIn) !== builtIn) return load();
  globals.require = builtIn;
  loading++;
  try {
    return await load();
  } finally {
    loading--;
    if (loading === 0) delete globals.require;
  }
}
