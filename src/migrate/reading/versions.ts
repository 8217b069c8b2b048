/** A run of digits, or several with dots between them. A file's name or a user may write `_` for the dot, after a V. */
export const VERSION = /^\d+(?:\.\d+)*$/;

export function readVersion(written: string): string {
  return written.replace(/^v/i, '').replaceAll('_', '.');
}

/** Each part is a number: 007 and 7 are one version. */
export function versionKey(version: string): string {
  return version.replace(/(?<!\d)0+(?=\d)/g, '');
}

/** Part by part, so that 1.9 comes before 1.10, and both after 1. */
export function compareVersions(left: string, right: string): number {
  const [ours, theirs] = [versionKey(left).split('.'), versionKey(right).split('.')];
  for (const [at, a] of ours.entries()) {
    const b = theirs[at] ?? '';
    if (a !== b) return a.length - b.length || (a < b ? -1 : 1);
  }
  return ours.length - theirs.length;
}

export const isVersion = (version: string) => (item: { version: string }) =>
  versionKey(item.version) === versionKey(version);
