import path from 'node:path';
import { directoriesHolding } from '../../hosts/project-files';
import { statOf } from '../../program/change-detection';
import { nearestManifest, packageNamed, type Manifest } from '../../program/paths/manifests';
import { isSubpathMap } from '../../program/paths/subpath-maps';
import { SetupError } from '../../program/setup-error';
import { manifest as own } from '../../report/docs-url';

/** These come with the plugin, so they say nothing of the project's own install. */
const BROUGHT_ALONG = [own.name, 'eslint', 'typescript'];

/** For each of a package's dependencies, whether it is installed. */
function presenceOfDependencies({ directory, fields }: Manifest): boolean[] {
  return [fields.dependencies, fields.devDependencies]
    .flatMap((list) => (isSubpathMap(list) ? Object.keys(list) : []))
    .filter((name) => !BROUGHT_ALONG.includes(name))
    .map((name) => directoriesHolding([`node_modules/${name}`, '.pnp.cjs'], directory).length > 0);
}

function isUninstalled(manifest: Manifest): boolean {
  const presence = presenceOfDependencies(manifest);
  return presence.length > 0 && !presence.includes(true);
}

/**
 * Whether a package lacks what it needs, has no install of its own, and is no member of an installed workspace. Examples
 * often are so. `fault` may name a missing package that its manifest does not.
 */
export function isLeftUninstalled(manifest: Manifest, fault: string): boolean {
  const { directory, fields } = manifest;
  const isLinked =
    typeof fields.name === 'string' &&
    packageNamed(fields.name, path.join(directory, '../index'))?.directory === directory;
  const lacksOne = /File '[^./][^']*' not found/.test(fault) || presenceOfDependencies(manifest).includes(false);
  return lacksOne && !isLinked && !statOf(path.join(directory, 'node_modules'));
}

function packagesOf(tests: readonly string[]): (Manifest | undefined)[] {
  const inEachFolder = new Map(tests.map((fileName) => [path.dirname(fileName), fileName])).values();
  return [...new Map([...inEachFolder].map(nearestManifest).map((each) => [each?.directory, each])).values()];
}

/** Without its dependencies a package's types are unknown, and its tests would pass unchecked. Throws if that is so of all `among`. */
export function assertInstalled(tests: readonly string[], cwd: string, among = tests): void {
  const lacking = packagesOf(tests)
    .filter((each) => each !== undefined)
    .filter(isUninstalled);
  if (lacking.length === 0) return;
  const names = lacking.map(({ directory }) => path.relative(cwd, path.join(directory, 'package.json')));
  const message = `The dependencies of ${names.join(', ')} are not installed, so their types are unknown. Run \`npm install\`, or your package manager's equivalent.`;
  if (packagesOf(among).every((each) => each && isUninstalled(each))) throw new SetupError(message);
  // An example or a fixture often is not installed with the rest.
  console.error(message);
}
