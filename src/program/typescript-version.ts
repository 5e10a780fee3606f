import { SetupError } from './setup-error';

const OLDEST = 5_006;
const NEWEST = 6_000;

/** Throws unless `version` is within the range that the package depends on, which only an override can undo. */
export function assertSupportedTypeScript(version: string): void {
  const [major = 0, minor = 0] = version.split('.').map(Number);
  const release = major * 1000 + minor;
  if (release >= OLDEST && release <= NEWEST) return;
  throw new SetupError(
    `TypeScript ${version} is not supported: the rules need 5.6 to 6.0. The plugin installs such a copy for itself, ` +
      'unless `overrides` or `resolutions` in package.json replace it. There, give this plugin typescript@6.0 or ' +
      'npm:@typescript/typescript6, and install again.',
  );
}
