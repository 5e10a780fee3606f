import { isUtf8 } from 'node:buffer';
import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { FILE_HEADERS_ONLY, formatPatch, structuredPatch } from 'diff';
import { decode } from '../check/text-files';
import type { Drafts } from './drafts';

export type Rewrite = ReturnType<Drafts['changed']>[number];

const WRITABLE = 0o222;

/** A reader sees the old file or the new one, never a part, even if the disk fills up. */
function replaceWhole(target: string, bytes: Buffer, { mode, uid, gid }: fs.Stats): void {
  const draft = path.join(path.dirname(target), `.${randomUUID()}.tmp`);
  try {
    fs.writeFileSync(draft, bytes, { flag: 'wx', flush: true });
    if (process.getuid?.() === 0) fs.chownSync(draft, uid, gid);
    fs.chmodSync(draft, mode);
    fs.renameSync(draft, target);
  } finally {
    fs.rmSync(draft, { force: true });
  }
}

/** Returns why the file was left as it is, if it was. */
export function write({ fileName, formerName, original, text }: Rewrite): string | undefined {
  const bytes = original.encode(text);
  if (!bytes) return 'it is not UTF-8, and the edit needs a character that it may not have. Save it as UTF-8';
  try {
    const stats = fs.statSync(formerName);
    // A rename would replace a file that its owner has locked.
    if (!(stats.mode & WRITABLE)) return 'it is read-only';
    fs.accessSync(formerName, fs.constants.W_OK);
    if (!fs.readFileSync(formerName).equals(original.bytes)) return 'it changed while the command ran. Run it again';
    if (fileName !== formerName) fs.mkdirSync(path.dirname(fileName), { recursive: true });
    replaceWhole(fileName === formerName ? fs.realpathSync(fileName) : fileName, bytes, stats);
    if (fileName !== formerName) fs.rmSync(formerName);
    return undefined;
  } catch (error) {
    return (error as Error).message;
  }
}

/** A patch as `git diff` would print it from a folder. That of a file in another encoding is only for reading. */
export function patchOf({ fileName, formerName, original, text }: Rewrite, folder: string): string {
  const [from, to] = [formerName, fileName].map((name) => path.relative(folder, name).replaceAll(path.sep, '/'));
  const mark = isUtf8(original.bytes) && decode(original.bytes).text !== original.text ? '\uFEFF' : '';
  const patch = structuredPatch(`a/${from}`, `b/${to}`, mark + original.text, mark + text, undefined, undefined, {
    context: 3,
  });
  return formatPatch({ ...patch, isGit: true, isRename: from !== to }, FILE_HEADERS_ONLY).replace(/\n$/, '');
}
