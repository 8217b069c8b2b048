export function miss(id: string, reason: unknown): void {
  process.exitCode = 1;
  console.error(`MISS ${id}: ${reason instanceof Error ? reason.message : reason}`);
}

export function report(what: string, passed: number, of: number): void {
  console.log(`${what}: ${passed} of ${of}${of > 0 ? ` (${((100 * passed) / of).toFixed(1)}%)` : ''}`);
}
