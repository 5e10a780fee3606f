import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

const temporary = [];
process.on('exit', () => temporary.forEach((folder) => fs.rmSync(folder, { recursive: true, force: true })));

/** Removed when the process ends. */
export function temporaryFolder() {
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'safe-doubles-')));
  temporary.push(folder);
  return folder;
}

/** Installed packages are linked; a link to a workspace package leads to that package's copy. */
function mirror(top, copy, name, holdsPackages) {
  function link(from, to) {
    if (!fs.existsSync(from)) return;
    const real = fs.realpathSync(from);
    const below = path.relative(top, real);
    const isCopied = !below.startsWith('..') && !below.split(path.sep).includes('node_modules');
    fs.symlinkSync(isCopied ? path.join(copy, below) : real, to);
  }

  fs.mkdirSync(path.join(copy, name), { recursive: true });
  for (const entry of fs.readdirSync(path.join(top, name), { withFileTypes: true })) {
    const [source, target] = [top, copy].map((root) => path.join(root, name, entry.name));
    if (entry.name === '.git') continue;
    if (entry.isDirectory() && (!holdsPackages || entry.name.startsWith('@')))
      mirror(top, copy, path.join(name, entry.name), holdsPackages || entry.name === 'node_modules');
    else if (entry.isFile()) fs.copyFileSync(source, target);
    else link(source, target);
  }
}

/** Gives a copy of `top` the packages of one of its `node_modules` folders. */
export const linkPackages = (top, copy, name) => mirror(top, copy, name, true);

/** Copies a checkout to a temporary folder, and returns the copy of its `folder`. */
export function scratchCopyOf({ top, folder }) {
  const copy = temporaryFolder();
  mirror(top, copy, '.', false);
  return path.join(copy, path.relative(top, folder));
}
