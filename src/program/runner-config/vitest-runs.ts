import path from 'node:path';
import { absolutePath, isRelativeSpecifier } from '../file-paths';
import type { Conditions } from '../paths/conditions';
import { majorInUse } from '../paths/manifests';
import { bounded, TOO_SLOW } from '../slow-patterns';
import type { StaticReader } from '../static-values/static-reader';
import {
  fieldOf,
  isOpen,
  itemsOf,
  possibilities,
  Table,
  tableOf,
  truthOf,
  Unknown,
  type Static,
} from '../static-values/values';
import { aliasList, mergeAliases, mergeConfig } from './config-libraries';
import {
  allStrings,
  foldersOf,
  globMatcher,
  holds,
  mayBeOn,
  mentionedPaths,
  OF_ENVIRONMENT,
  platformsIn,
  surelyOn,
} from './run';
import type { Compiler, Mapping, Run } from './run';
import { setupIn } from './setup-lists';

const ENVIRONMENT = { mode: 'test', command: 'serve' };
const DEEPEST_PROJECT = 3;
/** From this version on, inline projects extend the file that declares them. */
const FIRST_INHERITING = 5;
const OF_MODE_OR_PLUGIN = ['development', 'svelte', 'solid'];
const SWC_PLUGINS = ['unplugin-swc', 'rollup-plugin-swc3', '@rollup/plugin-swc', 'vite-plugin-swc-transform'];

export function readViteConfig(reader: StaticReader, fileName: string): Static {
  return reader.configIn(fileName, tableOf(ENVIRONMENT, true));
}

/** The runs of a Vitest configuration or workspace file. Projects that are named by folder have their own. */
export function vitestRuns(reader: StaticReader, config: Static, directory: string, depth = 0): Run[] {
  const major = majorInUse('vitest', `${directory}/package.json`);
  const isRecent = major === undefined ? undefined : major >= FIRST_INHERITING;
  const run = (options: Static): Run => vitestRun(reader, options, directory);
  const isWorkspace = !(config instanceof Table || config instanceof Unknown);
  const projects = isWorkspace ? config : (fieldOf(config, 'test', 'projects') ?? fieldOf(config, 'test', 'workspace'));
  const listed = depth < DEEPEST_PROJECT ? itemsOf(projects).flatMap(possibilities) : [];
  if (listed.length === 0 && !isWorkspace) return [run(config)];
  const runs = listed.flatMap((project) => {
    if (typeof project === 'string') {
      const fileName = /\.[cm]?[jt]s$/.test(project) && reader.locate(absolutePath(directory, project), directory);
      if (!fileName) return [];
      const other = readViteConfig(reader, fileName);
      const isNested = isRecent && path.dirname(fileName) !== directory;
      return vitestRuns(reader, other, path.dirname(fileName), isNested ? depth + 1 : DEEPEST_PROJECT);
    }
    const own = reader.called(project, tableOf(ENVIRONMENT, true));
    const parent = fieldOf(own, 'extends');
    if (typeof parent === 'string')
      return run(mergeConfig(readViteConfig(reader, absolutePath(directory, parent)), own));
    const inherits = !isWorkspace && (parent === undefined ? isRecent : truthOf(parent));
    // Where that cannot be told, what the two readings disagree on is unknown.
    return [...(inherits === false ? [] : [mergeConfig(config, own)]), ...(inherits ? [] : [own])].map(run);
  });
  const hasUnread = isOpen(projects) || itemsOf(projects).some((each) => each instanceof Unknown);
  return hasUnread ? [...runs, run(new Unknown([config]))] : runs;
}

/** Which of Vite's lists applies depends on its version and on the test's environment. */
function conditionsOf(config: Static): Conditions {
  const [client, ...server] = [[], ['ssr'], ['environments', 'ssr']].map((owner) =>
    fieldOf(config, ...owner, 'resolve', 'conditions'),
  );
  const isInNode = (fieldOf(config, 'test', 'environment') ?? 'node') === 'node';
  return (name) => {
    if (server.some((list) => holds(list, name)) && (isInNode || holds(client, name))) return true;
    const isUnlisted = [client, ...server].every((list) => holds(list, name) === false);
    return isUnlisted && ![...OF_ENVIRONMENT, ...OF_MODE_OR_PLUGIN].includes(name) ? false : undefined;
  };
}

function vitestRun(reader: StaticReader, config: Static, directory: string): Run {
  const test = fieldOf(config, 'test');
  const [written = ''] = mentionedPaths(fieldOf(test, 'root')).concat(mentionedPaths(fieldOf(config, 'root')));
  const root = absolutePath(directory, written);
  const [folder = ''] = mentionedPaths(fieldOf(test, 'dir'));
  const globs = allStrings(fieldOf(test, 'include')) ?? [];
  const excluded = mentionedPaths(fieldOf(test, 'exclude')).filter((glob) => glob !== '' && !glob.startsWith('!'));
  const [isIncluded, isExcluded] = [globMatcher(globs), globMatcher(excluded)];
  const aliases = aliasList(mergeAliases(fieldOf(config, 'resolve', 'alias'), fieldOf(test, 'alias')));
  const isComplete = !aliases.open && aliases.items.every((entry) => !(fieldOf(entry, 'find') instanceof Unknown));
  const compiler = compilerAmong(fieldOf(config, 'plugins'));
  return {
    runner: 'vitest',
    root,
    folders: globs.length > 0 ? foldersOf(globs, absolutePath(root, folder)) : [absolutePath(root, folder)],
    matches(fileName) {
      const names = [fileName, path.posix.relative(absolutePath(root, folder), fileName)];
      return names.some(isIncluded) && !(excluded.length > 0 && names.slice(1).some(isExcluded));
    },
    mappings: aliases.items.flatMap(possibilities).flatMap((entry) => mappingOf(entry, root, isComplete) ?? []),
    modulePaths: [],
    platforms: platformsIn(fieldOf(config, 'resolve', 'extensions')),
    mockRoots: [root],
    ...setupIn(reader, [fieldOf(test, 'setupFiles')], root),
    conditions: conditionsOf(config),
    resetsMocks: mayBeOn(test, 'mockReset'),
    restoresMocks: mayBeOn(test, 'restoreMocks'),
    unstubsGlobals: mayBeOn(test, 'unstubGlobals'),
    undoes: surelyOn(test, { mocks: 'mockReset', spies: 'restoreMocks', globals: 'unstubGlobals' }),
    automocks: false,
    compilerOf: () => compiler,
  };
}

function compilerAmong(plugins: Static): Compiler {
  const swc = itemsOf(plugins)
    .flatMap(itemsOf)
    .find((plugin) => plugin instanceof Unknown && SWC_PLUGINS.includes(plugin.origin ?? ''));
  return swc instanceof Unknown ? { name: 'swc-plugin', options: swc.given[0] } : { name: 'vite' };
}

function mappingOf(entry: Static, root: string, isComplete: boolean): Mapping | undefined {
  const find = fieldOf(entry, 'find');
  const replacement = fieldOf(entry, 'replacement');
  if (typeof find !== 'string' && !(find instanceof RegExp)) return undefined;
  const targets = possibilities(replacement).filter((each) => typeof each === 'string');
  const isFolder = typeof find === 'string' && find.endsWith('/') && targets.every((each) => each.endsWith('/'));
  const replaced = bounded(find, (specifier) => {
    const matches =
      typeof find === 'string'
        ? specifier === find || specifier.startsWith(isFolder ? find : `${find}/`)
        : specifier.search(find) !== -1;
    return matches ? targets.flatMap((target) => readings(specifier.replace(find, target), root)) : undefined;
  });
  return {
    targets: targets.map((target) => (isRelativeSpecifier(target) ? absolutePath(root, target) : target)),
    certain: isComplete && typeof replacement === 'string' && fieldOf(entry, 'customResolver') === undefined,
    apply(specifier) {
      const names = replaced(specifier);
      return names === TOO_SLOW ? [] : names;
    },
  };
}

/** Vite also reads a relative path, and one with a leading slash, from the project's root. */
function readings(name: string, root: string): string[] {
  if (isRelativeSpecifier(name)) return [name, absolutePath(root, name)];
  return name.startsWith('/') && !name.startsWith(`${root}/`) ? [name, absolutePath(root, `.${name}`)] : [name];
}
