import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { absolutePath } from '../file-paths';
import { regExpOf } from './expressions';
import { Callable, fieldOf, fromJson, List, Table, tableOf, truthOf, UNKNOWN, Unknown, type Static } from './values';

/** A function of strings, which is unknown for any other argument and where it would throw. */
export function ofStrings(compute: (...given: string[]) => Static): Callable {
  return new Callable((...given) => {
    const texts = given.map((each) => (each instanceof URL ? each.href : each));
    try {
      return texts.every((each) => typeof each === 'string') ? compute(...texts) : new Unknown([], undefined, given);
    } catch {
      return UNKNOWN;
    }
  });
}

const listing = (item: (entry: [string, Static]) => Static): Callable =>
  new Callable((table) => (table instanceof Table ? new List([...table.fields].map(item), table.open) : UNKNOWN));

function fromEntries(entries: Static): Static {
  if (!(entries instanceof List)) return UNKNOWN;
  const table = new Table([], entries.open);
  for (const entry of entries.items) {
    const name = fieldOf(entry, '0');
    if (typeof name === 'string') table.fields.set(name, fieldOf(entry, '1'));
    else table.doubt();
  }
  return table;
}

/** The globals that configuration files use, as they are while a test runner started in `cwd` reads them. */
export function globalsAt(cwd: string): Record<string, Static> {
  const object = {
    assign: new Callable((target, ...sources) =>
      target instanceof Table ? sources.reduce((table: Table, source) => table.spread(source), target) : UNKNOWN,
    ),
    freeze: new Callable((value) => value),
    keys: listing(([name]) => name),
    values: listing(([, value]) => value),
    entries: listing((entry) => new List(entry)),
    fromEntries: new Callable(fromEntries),
  };
  return {
    undefined,
    Object: tableOf(object, true),
    JSON: tableOf({ parse: ofStrings((text) => fromJson(JSON.parse(text))) }, true),
    Boolean: new Callable((value) => truthOf(value) ?? UNKNOWN),
    RegExp: new Callable(regExpOf),
    URL: ofStrings((url, base) => new URL(url, base)),
    process: tableOf({ cwd: new Callable(() => cwd), env: tableOf({ NODE_ENV: 'test' }, true) }, true),
  };
}

/** The parts of Node's own modules that only compute or read. */
export function nodeModulesAt(cwd: string, readFile: (fileName: string) => string | undefined): Record<string, Table> {
  const slashed = (text: string): string => text.replaceAll(path.sep, '/');
  const pathOf = (name: string): string => absolutePath(cwd, name.startsWith('file:') ? fileURLToPath(name) : name);
  const paths = {
    resolve: ofStrings((...segments) => absolutePath(cwd, ...segments)),
    join: ofStrings((...segments) => slashed(path.join(...segments))),
    normalize: ofStrings((name) => slashed(path.normalize(name))),
    dirname: ofStrings((name) => path.dirname(name)),
    basename: ofStrings((name, ending) => path.basename(name, ending)),
    sep: '/',
  };
  const urls = {
    fileURLToPath: ofStrings((url) => slashed(fileURLToPath(url))),
    pathToFileURL: ofStrings((name) => pathToFileURL(pathOf(name))),
    URL: globalsAt(cwd).URL,
  };
  return {
    path: tableOf({ ...paths, posix: tableOf(paths, true) }, true),
    pathe: tableOf(paths, true),
    url: tableOf(urls, true),
    process: globalsAt(cwd).process as Table,
    fs: tableOf({ readFileSync: ofStrings((name) => readFile(pathOf(name)) ?? UNKNOWN) }, true),
  };
}
