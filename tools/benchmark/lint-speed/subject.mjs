import fs from 'node:fs';
import path from 'node:path';
import { codeFilesIn } from '../../checkout/checkout.mjs';
import { scratchCopyOf } from '../../checkout/scratch-copy.mjs';
import { isSuite, isTestCode } from '../../checkout/test-names.mjs';
import { git } from '../../replay/history.mjs';

/** A copy of a checkout in a repository of its own, with everything committed. Gives the copy's folder. */
export function committedCopyOf(checkout) {
  const { top, folder } = scratchCopyOf(checkout);
  const settings = [
    'user.name=benchmark',
    'user.email=',
    'commit.gpgSign=false',
    'gc.auto=0',
    'maintenance.auto=false',
  ];
  git(top, ['init', '--quiet']);
  git(top, ['add', '--all']);
  git(top, [...settings.flatMap((each) => ['-c', each]), 'commit', '--quiet', '--no-verify', '--message', 'Copy']);
  return folder;
}

export function ofMedianSize(files) {
  const sizes = new Map(files.map((name) => [name, fs.statSync(name).size]));
  return files.toSorted((a, b) => sizes.get(a) - sizes.get(b))[files.length >> 1];
}

const stemOf = (file) => path.basename(file).replace(/(?:[._-](?:tests?|specs?))?\.\w+$/, '');

/** The production files that one of the tests is named after and imports. */
export function testedFiles(folder, tests) {
  const imported = tests.filter(isSuite).flatMap((test) => {
    const specifiers = fs.readFileSync(test, 'utf8').match(/(?<=['"])[^\s'"]*\/[^\s'"]+(?=['"])/g) ?? [];
    return specifiers
      .map((specifier) => specifier.replace(/\.[cm]?[jt]sx?$/, ''))
      .filter((specifier) => path.basename(specifier) === stemOf(test))
      .map((specifier) =>
        specifier.startsWith('.') ? path.join(test, '..', specifier) : specifier.replace(/^[^/]*/, ''),
      );
  });
  // An alias is known by what follows its first segment.
  const isImported = (file) => imported.some((ending) => file.replace(/\.\w+$/, '').endsWith(ending));
  return codeFilesIn(folder).filter((file) => !isTestCode(path.relative(folder, file)) && isImported(file));
}
