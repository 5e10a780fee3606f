import path from 'node:path';
import { absolutePath, isRelativeSpecifier } from '../file-paths';
import type { Conditions } from '../paths/conditions';
import { packageNameOf } from '../paths/manifests';
import { bounded, TOO_SLOW } from '../slow-patterns';
import { regExpOf } from '../static-values/expressions';
import type { StaticReader } from '../static-values/static-reader';
import {
  fieldOf,
  isOpen,
  itemsOf,
  List,
  possibilities,
  stringsOf,
  Table,
  UNKNOWN,
  Unknown,
  type Static,
} from '../static-values/values';
import { knownPreset } from './jest-presets';
import { allStrings, foldersOf, globMatcher, holds, mayBeOn, OF_ENVIRONMENT, platformsIn, surelyOn } from './run';
import type { Compiler, Mapping, Run } from './run';
import { setupIn } from './setup-lists';

const DEEPEST_PROJECT = 2;
const ENVIRONMENTS = ['node', 'jsdom'];
const COMPILERS = new Map<string, Compiler['name']>([
  ['ts-jest', 'typescript'],
  ['jest-preset-angular', 'typescript'],
  ['babel-jest', 'babel'],
  ['@swc/jest', 'swc'],
]);

/** The runs of a Jest configuration. `implied` is what the command that starts Jest adds to it. */
export function jestRuns(reader: StaticReader, config: Static, directory: string, implied?: Static, depth = 0): Run[] {
  const [rootDir = ''] = stringsOf(fieldOf(config, 'rootDir'));
  const root = absolutePath(directory, rootDir);
  const preset = implied ?? presetOf(reader, fieldOf(config, 'preset'), root);
  const projects = fieldOf(config, 'projects') ?? fieldOf(preset, 'projects');
  const listed = depth < DEEPEST_PROJECT ? itemsOf(projects).flatMap(possibilities) : [];
  if (listed.length === 0) return [jestRun(reader, config, preset, root)];
  const runs = listed.flatMap((project) => {
    if (typeof project !== 'string') return jestRuns(reader, project, root, undefined, depth + 1);
    const name = absolutePath(root, fromRoot(project, root));
    if (name === root) return jestRun(reader, config, preset, root);
    const fileName = /\.(?:[cm]?[jt]s|json)$/.test(name) && reader.locate(name, root);
    return fileName ? jestRuns(reader, reader.configIn(fileName), path.dirname(fileName), undefined, depth + 1) : [];
  });
  const hasUnread = isOpen(projects) || itemsOf(projects).some((each) => each instanceof Unknown);
  return hasUnread ? [...runs, jestRun(reader, UNKNOWN, UNKNOWN, root)] : runs;
}

function presetOf(reader: StaticReader, name: Static, root: string): Static {
  if (typeof name !== 'string') return name instanceof Unknown ? new Unknown(stringsOf(name).map(knownPreset)) : name;
  const known = knownPreset(name);
  if (known) return known;
  const module = name.startsWith('.') ? name : `${fromRoot(name, root)}/jest-preset`;
  const fileName = reader.locate(module, `${root}/package.json`);
  return fileName ? reader.configIn(fileName) : UNKNOWN;
}

function fromRoot(name: string, root: string): string {
  return name.startsWith('<rootDir>') ? absolutePath(root, `./${name.slice('<rootDir>'.length)}`) : name;
}

function jestRun(reader: StaticReader, config: Static, preset: Static, root: string): Run {
  const options = new Table().spread(preset).spread(config);
  const option = (name: string): Static => fieldOf(options, name);
  const ofBoth = (name: string): Static[] => [fieldOf(config, name), fieldOf(preset, name)];
  const folders = (names: string[]): string[] => names.map((name) => absolutePath(root, fromRoot(name, root)));
  const written = folders(stringsOf(option('roots')));
  const roots = written.length > 0 ? written : [root];
  const globs = (allStrings(option('testMatch')) ?? []).map((glob) => fromRoot(glob, root));
  const patterns = (allStrings(option('testRegex')) ?? [])
    .map((source) => regExpOf(source))
    .filter((each) => each instanceof RegExp)
    .map((pattern) => bounded(pattern, (fileName) => pattern.test(fileName)));
  const directories = stringsOf(option('moduleDirectories')).filter((name) => !name.endsWith('node_modules'));
  const hasResolver = stringsOf(option('resolver')).length > 0;
  return {
    runner: 'jest',
    root,
    folders: globs.length > 0 && globs.every(path.isAbsolute) ? foldersOf(globs, root) : roots,
    matches: patterns.length > 0 ? (fileName) => patterns.some((each) => each(fileName) !== false) : globMatcher(globs),
    mappings: ofBoth('moduleNameMapper').flatMap((mapper) => mappingsOf(mapper, root, hasResolver)),
    modulePaths: folders([...stringsOf(option('modulePaths')), ...directories]),
    platforms: platformsOf(option('haste'), option('moduleFileExtensions')),
    mockRoots: roots,
    ...setupIn(reader, [...ofBoth('setupFiles'), ...ofBoth('setupFilesAfterEnv')], root, (name) =>
      fromRoot(name, root),
    ),
    conditions: conditionsOf(options),
    resetsMocks: mayBeOn(options, 'resetMocks'),
    restoresMocks: mayBeOn(options, 'restoreMocks'),
    unstubsGlobals: false,
    // With fresh modules, a factory runs again after the reset.
    undoes: mayBeOn(options, 'resetModules') ? {} : surelyOn(options, { mocks: 'resetMocks', spies: 'restoreMocks' }),
    automocks: mayBeOn(options, 'automock'),
    compilerOf: (fileName) => compilerAmong(ofBoth('transform'), fieldOf(options, 'globals', 'ts-jest'), fileName),
  };
}

/** A resolver or an environment of the project's own may set any. */
function conditionsOf(options: Static): Conditions {
  const custom = fieldOf(options, 'testEnvironmentOptions', 'customExportConditions');
  const environment = fieldOf(options, 'testEnvironment') ?? 'node';
  const isKnown = ENVIRONMENTS.some((name) => environment === name || environment === `jest-environment-${name}`);
  return (name) => {
    if (mayBeOn(options, 'resolver')) return undefined;
    if (custom !== undefined) return holds(custom, name) || (isKnown ? holds(custom, name) : undefined);
    return isKnown && !OF_ENVIRONMENT.includes(name) ? false : undefined;
  };
}

function entriesOf(value: Static): [string, Static][] {
  return possibilities(value).flatMap((table) => (table instanceof Table ? [...table.fields] : []));
}

function mappingsOf(mapper: Static, root: string, hasResolver: boolean): Mapping[] {
  return entriesOf(mapper).flatMap(([source, written]) => {
    const pattern = regExpOf(source);
    if (!(pattern instanceof RegExp)) return [];
    const targets = stringsOf(written).map((target) => target.replace(/^<rootDir>\/?/, () => `${root}/`));
    const isResolvedByPath =
      !hasResolver || targets.every((each) => path.isAbsolute(each) || isRelativeSpecifier(each));
    const matchOf = bounded(pattern, (specifier) => pattern.exec(specifier));
    return {
      targets: targets.map(normalised),
      certain: !isOpen(mapper) && allStrings(written) !== undefined && isResolvedByPath,
      apply(specifier) {
        const match = matchOf(specifier);
        if (match === TOO_SLOW) return [];
        const filled = (target: string): string => target.replace(/\$(\d+)/g, (_, index) => match?.[+index] ?? '');
        return match ? targets.map(filled).map(normalised) : undefined;
      },
    };
  });
}

const normalised = (name: string): string => (path.isAbsolute(name) ? absolutePath(name) : name);

function platformsOf(haste: Static, extensions: Static): string[] | undefined {
  const platform = fieldOf(haste, 'defaultPlatform');
  const all = allStrings(fieldOf(haste, 'platforms'));
  const others = platformsIn(extensions);
  if (platform instanceof Unknown || !all || !others) return undefined;
  const byHaste = [...stringsOf(platform), ...all.filter((name) => name === 'native')];
  return [...byHaste.map((name) => `.${name}`), ...others];
}

function compilerAmong(transforms: Static[], tsJestOptions: Static, fileName: string): Compiler {
  for (const [source, transform] of transforms.flatMap(entriesOf)) {
    const pattern = regExpOf(source);
    const matches = pattern instanceof RegExp && bounded(pattern, (name) => pattern.test(name))(fileName);
    if (matches === TOO_SLOW) return { name: 'unknown' };
    if (!matches) continue;
    const [written, options] = transform instanceof List ? transform.items : [transform];
    const module = typeof written === 'string' ? written : written instanceof Unknown ? written.origin : undefined;
    const packageName = packageNameOf(module?.split('node_modules/').at(-1) ?? '');
    const name = COMPILERS.get(packageName) ?? 'unknown';
    return { name, options: options ?? (name === 'typescript' ? tsJestOptions : undefined) };
  }
  return { name: transforms.every((each) => each === undefined) ? 'babel' : 'unknown' };
}
