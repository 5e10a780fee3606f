import nodeModule from 'node:module';
import { setFlagsFromString } from 'node:v8';

/** For a command that has the process to itself. Call it before the compiler loads. */
export function tuneProcess(): void {
  // V8 lets a heap grow fourfold between full collections, which after a program is built is mostly garbage.
  setFlagsFromString('--heap-growing-percent=100');
  // Node has this from 22.8 on. It comes last, since cached code is valid only under the same flags.
  (nodeModule as { enableCompileCache?: () => unknown }).enableCompileCache?.();
}
