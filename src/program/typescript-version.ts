import { SetupError } from './setup-error';

const OLDEST = 5_006;
const NEWEST = 6_000;

/** Throws unless `version` is within the package's peer range. */
export function assertSupportedTypeScript(version: string): void {
  const [major = 0, minor = 0] = version.split('.').map(Number);
  const release = major * 1000 + minor;
  if (release >= OLDEST && release <= NEWEST) return;
  const cure =
    major >= 7
      ? 'Give ESLint the TypeScript 6 API with `npm install --save-dev typescript@npm:@typescript/typescript6`; ' +
        'TypeScript 7 can stay beside it as `@typescript/native`.'
      : 'Install one of those, for example with `npm install --save-dev typescript@6.0`.';
  throw new SetupError(`TypeScript ${version} is not supported: the rules need 5.6 to 6.0. ${cure}`);
}
