import { ofStrings } from '../static-values/globals';
import {
  Callable,
  concatenated,
  fieldOf,
  List,
  possibilities,
  stringsOf,
  Table,
  tableOf,
  UNKNOWN,
  Unknown,
  type Static,
} from '../static-values/values';

const DEEPEST_MERGE = 8;

/** Vite's `mergeConfig`. */
export function mergeConfig(base: Static, override: Static, depth = 0): Static {
  if (override === undefined || override === null) return base;
  if (base === undefined || base === null) return override;
  if (base instanceof List || override instanceof List) return concatenated(base, override);
  if (!(override instanceof Table || override instanceof Unknown)) return override;
  if (depth > DEEPEST_MERGE) return UNKNOWN;
  const tables = [base, override].flatMap(possibilities).filter((each) => each instanceof Table);
  if (tables.length === 0) return new Unknown([base, override]);
  const names = new Set(tables.flatMap(({ fields }) => [...fields.keys()]));
  const merged = [...names].map((name): [string, Static] => {
    const [one, other] = [fieldOf(base, name), fieldOf(override, name)];
    return [name, name === 'alias' ? mergeAliases(one, other) : mergeConfig(one, other, depth + 1)];
  });
  const open = [base, override].some((each) => each instanceof Unknown || (each instanceof Table && each.open));
  return new Table(merged, open);
}

/** Two objects merge by key. Otherwise the later aliases are tried first. */
export function mergeAliases(base: Static, override: Static): Static {
  if (!base || !override) return base ?? override;
  if (base instanceof Table && override instanceof Table) return new Table().spread(base).spread(override);
  return concatenated(aliasList(override), aliasList(base));
}

/** Aliases in the form `[{ find, replacement }]`. */
export function aliasList(aliases: Static): List {
  if (aliases instanceof Unknown) return concatenated(new Unknown(possibilities(aliases).map(aliasList)));
  if (!(aliases instanceof Table)) return concatenated(aliases);
  const entries = [...aliases.fields].map(([find, replacement]) => tableOf({ find, replacement }));
  return new List(entries, aliases.open);
}

/** The helper of ts-jest that turns a tsconfig's `paths` into a `moduleNameMapper`. */
function pathsToModuleNameMapper(paths: Static, options: Static): Static {
  const prefix = fieldOf(options, 'prefix') ?? '';
  if (!(paths instanceof Table) || typeof prefix !== 'string') return UNKNOWN;
  const folder = prefix === '' || prefix.endsWith('/') ? prefix : `${prefix}/`;
  const useEsm = fieldOf(options, 'useESM') === true;
  const mapper = new Table([], paths.open);
  for (const [key, targets] of paths.fields) {
    const pattern = key.replace(/[\\^$+?.()|[\]{}]/g, '\\$&').replace('*', '(.*)');
    const mapped = new List(stringsOf(targets).map((target) => folder + target.replaceAll('*', '$$1')));
    if (useEsm && key.includes('*')) mapper.fields.set(`^${pattern}\\.js$`, mapped);
    mapper.fields.set(`^${pattern}$`, mapped);
  }
  if (useEsm) mapper.fields.set('^(\\.{1,2}/.*)\\.js$', '$1');
  return mapper;
}

const itself = new Callable((value) => value);
const merge = new Callable((base, override) => mergeConfig(base, override));
const vite = { defineConfig: itself, defineProject: itself, defineWorkspace: itself, mergeConfig: merge };

const tsJestPreset = (pattern: string): Callable =>
  new Callable((options) => tableOf({ transform: tableOf({ [pattern]: new List(['ts-jest', options]) }) }));

/** Next.js adds a compiler and mappings for assets, and leaves the other options as they are given. */
const withNext = new Callable((given) => {
  const config = given instanceof Callable ? given.call() : given;
  const moduleNameMapper = new Table([], true).spread(fieldOf(config, 'moduleNameMapper'));
  return new Table().spread(config).spread(tableOf({ moduleNameMapper, transform: UNKNOWN }));
});
const nextJest = new Callable(() => withNext);

/** Nx's resolver follows the tsconfig's `paths`. */
const nxPreset = (): Table => tableOf({ resolver: '@nx/jest/plugins/resolver', transform: UNKNOWN });

/** The functions of packages that configuration files call. */
export function configLibraries(): Record<string, Static> {
  return {
    vite: tableOf({ ...vite, normalizePath: ofStrings((name) => name.replaceAll('\\', '/')) }, true),
    'vitest/config': tableOf(vite, true),
    jest: tableOf({ defineConfig: itself }, true),
    'next/jest': nextJest,
    'next/jest.js': nextJest,
    '@nx/jest/preset': tableOf({ __esModule: true, default: nxPreset(), nxPreset: nxPreset() }),
    'jest-preset-angular/presets': tableOf(
      { createCjsPreset: tsJestPreset('\\.(?:ts|js|mjs)$'), createEsmPreset: tsJestPreset('\\.(?:ts|js)$') },
      true,
    ),
    'ts-jest': tableOf(
      {
        pathsToModuleNameMapper: new Callable(pathsToModuleNameMapper),
        createDefaultPreset: tsJestPreset('\\.tsx?$'),
        createDefaultEsmPreset: tsJestPreset('\\.m?tsx?$'),
        createJsWithTsPreset: tsJestPreset('\\.[tj]sx?$'),
        createJsWithTsEsmPreset: tsJestPreset('\\.m?[tj]sx?$'),
      },
      true,
    ),
  };
}
