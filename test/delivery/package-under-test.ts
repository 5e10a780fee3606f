import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { REPOSITORY, ScratchProject } from '../program/scratch-project';
import { succeed } from './commands';

export interface Delivered {
  readonly gitUrl: string;
  readonly tarball: string;
  remove(): void;
}

/** The work tree as a git repository, and its present build as a tarball. */
export async function deliver(): Promise<Delivered> {
  const copy = new ScratchProject({}, 'manual');
  const listed = await succeed(REPOSITORY, 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard');
  for (const name of listed.split('\0').filter((each) => each && fs.existsSync(path.join(REPOSITORY, each)))) {
    fs.cpSync(path.join(REPOSITORY, name), copy.path(name));
  }
  const git = (...rest: string[]): Promise<string> => succeed(copy.root, 'git', ...rest);
  await git('init', '--quiet');
  await git('add', '.');
  await git('-c', 'user.name=test', '-c', 'user.email=test@example.org', 'commit', '--no-gpg-sign', '--message=Copy');

  // Installing from git tests the build. Some versions of npm would run it here even with --ignore-scripts.
  fs.cpSync(path.join(REPOSITORY, 'dist'), copy.path('dist'), { recursive: true });
  copy.write({ 'package.json': { ...JSON.parse(fs.readFileSync(copy.path('package.json'), 'utf8')), scripts: {} } });
  const tarball = copy.path((await succeed(copy.root, 'npm', 'pack', '--silent')).trim());
  return { gitUrl: `git+${pathToFileURL(copy.root).href}`, tarball, remove: () => copy.remove() };
}

/** The version that this checkout develops against. */
export function installedVersion(name: string): string {
  const manifest = fs.readFileSync(path.join(REPOSITORY, 'node_modules', name, 'package.json'), 'utf8');
  return `${name}@${(JSON.parse(manifest) as { version: string }).version}`;
}
