import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { afterAll } from 'vitest';
import { REPOSITORY, ScratchProject, SMALL, type Files } from '../program/scratch-project';

const FILES: Files = {
  'package.json': {},
  'tsconfig.json': { compilerOptions: SMALL },
  'globals.d.ts': 'declare const vi: any, expect: any;',
  'src/clock.ts': 'export function now() { return 1; }',
  'src/log.ts': `import { now } from './clock';\nexport const log = (text: string) => text + now();`,
  'src/mailer.ts': `
    export interface Receipt { accepted: boolean }
    export class Mailer {
      deliver(to: string, copy: string): Receipt { const accepted = to !== copy; return { accepted }; }
      flush() {}
    }`,
  'src/signup.ts': `
    import { log } from './log';
    import { Mailer } from './mailer';
    export function signUp(mailer: Mailer) { mailer.flush(); return mailer.deliver('a', log('b')).accepted; }`,
  'src/signup.test.ts': `
    import { Mailer } from './mailer';
    import { signUp } from './signup';
    vi.mock('./log', () => ({ log: vi.fn() }));
    const double = { deliver: vi.fn(), flush: vi.fn() };
    double.deliver.mockReturnValue({ accepted: true });
    signUp(double as unknown as Mailer);
    expect(double.deliver).toHaveBeenCalledWith('a', 'b');`,
};

/** A tiny checkout whose one test has a module mock and an object double. Call it while a suite is being defined. */
export function createCheckout(more: Files = {}): ScratchProject {
  const checkout = new ScratchProject({ ...FILES, ...more }, 'manual');
  afterAll(() => checkout.remove());
  return checkout;
}

export function runTool(tool: string, ...args: string[]) {
  return spawnSync(process.execPath, [path.join(REPOSITORY, tool), ...args], { encoding: 'utf8' });
}

/** The cells after the first in a printed table's row. */
export function rowOf(printed: string, first: string): string[] | undefined {
  const rows = printed.split('\n').map((line) => line.split('|').map((cell) => cell.trim()));
  return rows.find((cells) => cells[1] === first)?.slice(2, -1);
}
