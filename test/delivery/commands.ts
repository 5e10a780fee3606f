import { execFile } from 'node:child_process';

export interface Finished {
  status: number;
  stdout: string;
  /** Both streams, for an assertion's message. */
  output: string;
}

/** The environment of a user's shell: without what the outer `npm test` and Vitest add. */
function userEnvironment(): NodeJS.ProcessEnv {
  const added = /^(?:npm_(?:package|lifecycle|command|config_local_prefix)|VITEST|NODE_ENV$|NODE_PATH$|FORCE_COLOR$)/;
  return { ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !added.test(name))), NO_COLOR: '1' };
}

export function execute(cwd: string, program: string, ...rest: string[]): Promise<Finished> {
  return new Promise((resolve) => {
    execFile(program, rest, { cwd, env: userEnvironment(), maxBuffer: 1 << 26 }, (error, stdout, stderr) => {
      const status = !error ? 0 : typeof error.code === 'number' ? error.code : -1;
      resolve({ status, stdout, output: stdout + stderr + (status === -1 ? String(error) : '') });
    });
  });
}

/** The command's standard output. Throws if it fails. */
export async function succeed(cwd: string, program: string, ...rest: string[]): Promise<string> {
  const { status, stdout, output } = await execute(cwd, program, ...rest);
  if (status !== 0) throw new Error(`${program} ${rest.join(' ')} failed:\n${output}`);
  return stdout;
}

export async function npmInstall(cwd: string, ...packages: string[]): Promise<void> {
  await succeed(cwd, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', '--save-dev', ...packages);
}
