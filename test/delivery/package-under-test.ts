import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { REPOSITORY, ScratchProject } from '../program/scratch-project';
import { succeed } from './commands';

export interface Delivered {
  readonly gitUrl: string;
  /** Builds the package and gives the tarball's path. */
  pack(): Promise<string>;
  remove(): void;
}

/** Delivers a copy of the work tree, because packing builds, and other tests are reading this checkout's build. */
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

  const pack = async (): Promise<string> => {
    copy.link('node_modules', path.join(REPOSITORY, 'node_modules'));
    await succeed(copy.root, 'npm', 'pack');
    const tarball = fs.readdirSync(copy.root).find((name) => name.endsWith('.tgz'));
    if (!tarball) throw new Error('npm pack made no tarball');
    return copy.path(tarball);
  };
  return { gitUrl: `git+${pathToFileURL(copy.root).href}`, pack, remove: () => copy.remove() };
}

/** The version that this checkout develops against. */
export function installedVersion(name: string): string {
  const manifest = fs.readFileSync(path.join(REPOSITORY, 'node_modules', name, 'package.json'), 'utf8');
  return `${name}@${(JSON.parse(manifest) as { version: string }).version}`;
}
