import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

/** Removed when the process ends. */
export function temporaryFolder() {
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'safe-doubles-')));
  process.on('exit', () => fs.rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/**
 * Copies a checkout to another folder, and returns the copy's `top` and `folder`.
 * Installed packages are linked; a link to a workspace package leads to that package's copy.
 */
export function scratchCopyOf({ top, folder }, copy = temporaryFolder()) {
  function link(from, to) {
    if (!fs.existsSync(from)) return;
    const real = fs.realpathSync(from);
    const below = path.relative(top, real);
    const isCopied = !below.startsWith('..') && !below.split(path.sep).includes('node_modules');
    fs.symlinkSync(isCopied ? path.join(copy, below) : real, to);
  }

  function mirror(from, to, holdsPackages) {
    fs.mkdirSync(to, { recursive: true });
    for (const entry of fs.readdirSync(from, { withFileTypes: true })) {
      const [source, target] = [path.join(from, entry.name), path.join(to, entry.name)];
      if (entry.name === '.git') continue;
      if (entry.isDirectory() && (!holdsPackages || entry.name.startsWith('@')))
        mirror(source, target, holdsPackages || entry.name === 'node_modules');
      else if (entry.isFile()) fs.copyFileSync(source, target);
      else link(source, target);
    }
  }

  mirror(top, copy, false);
  return { top: copy, folder: path.join(copy, path.relative(top, folder)) };
}
