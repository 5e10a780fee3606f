export function collectGarbage() {
  if (!globalThis.gc) throw new Error('Run Node with --expose-gc.');
  globalThis.gc();
}
