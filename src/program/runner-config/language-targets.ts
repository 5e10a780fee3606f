import { fieldOf, isOpen, itemsOf, List, stringsOf, Table, Unknown, type Static } from '../static-values/values';

/** The year of an edition of JavaScript. 0 is ES5, and also stands for what cannot be read. */
export type Target = number;

/** Presets that leave functions as they are under test. Any other may not. */
const KEEPING_PRESETS = ['typescript', 'react', 'flow', 'react-app', 'next/babel', 'solid', 'jest', 'vite'];
const LOWERING_PLUGINS = new Map([
  ['transform-arrow-functions', 0],
  ['transform-shorthand-properties', 0],
  ['transform-async-to-generator', 2016],
]);
/** The first version of Node.js with every kind of function. */
const MODERN_NODE = 10;

export function babelTarget(configs: readonly Static[]): Target {
  const overrides = configs.flatMap((config) => itemsOf(fieldOf(config, 'overrides')));
  const ofTests = configs.map((config) => fieldOf(config, 'env', 'test'));
  // A preset that is named twice has the options of the more specific place.
  const layers = [...configs.slice(0, 1), ...ofTests, ...configs.slice(1)];
  const targets = layers.map((layer) => fieldOf(layer, 'targets')).find((each) => each !== undefined);
  const presets = layers.flatMap((layer) => entriesIn(layer, 'presets'));
  const effective = presets.filter(({ name }, index) => presets.findIndex((other) => other.name === name) === index);
  const byPresets = [...effective, ...overrides.flatMap((layer) => entriesIn(layer, 'presets'))].map(
    ({ name, options }) =>
      name === 'env'
        ? engineTarget(fieldOf(options, 'targets') ?? targets)
        : KEEPING_PRESETS.includes(name)
          ? Infinity
          : 0,
  );
  const byPlugins = [...layers, ...overrides]
    .flatMap((layer) => entriesIn(layer, 'plugins'))
    .map(({ name }) => LOWERING_PLUGINS.get(name) ?? Infinity);
  const isUnread = layers.some((layer) => isOpen(fieldOf(layer, 'presets')) || fieldOf(layer, 'extends'));
  return isUnread ? 0 : Math.min(...byPresets, ...byPlugins);
}

function entriesIn(config: Static, list: 'presets' | 'plugins'): { name: string; options: Static }[] {
  return itemsOf(fieldOf(config, list)).map((entry) => {
    const [written, options] = entry instanceof List ? entry.items : [entry];
    const module = typeof written === 'string' ? written : written instanceof Unknown ? written.origin : undefined;
    return { name: (module ?? '').replace(/^(?:@babel\/|babel-)(?:preset-|plugin-)?/, ''), options };
  });
}

/** Undefined if the configuration does not say. */
export function swcTarget(config: Static): Target | undefined {
  if (config instanceof List) return Math.min(...config.items.map((each) => swcTarget(each) ?? Infinity));
  const env = fieldOf(config, 'env');
  if (env !== undefined) return engineTarget(fieldOf(env, 'targets'));
  const target = fieldOf(config, 'jsc', 'target');
  if (typeof target !== 'string') return target === undefined ? undefined : 0;
  const edition = target.toLowerCase() === 'esnext' ? Infinity : Number(target.slice(2));
  return edition === 6 ? 2015 : edition >= 2015 ? edition : 0;
}

/** Only a target of Node.js alone is read. Lists of browsers change their meaning with the installed data. */
function engineTarget(targets: Static): Target {
  const node =
    targets instanceof Table
      ? [targets.fields.size === 1 && !targets.open ? fieldOf(targets, 'node') : undefined]
      : stringsOf(targets).map((query) => /^(?:(current) node|node (?:>= ?)?([\d.]+))$/.exec(query)?.slice(1).join(''));
  const isModern = (version: Static): boolean =>
    version === 'current' || version === true || (typeof version !== 'object' && parseInt(`${version}`) >= MODERN_NODE);
  return node.length > 0 && node.every(isModern) ? Infinity : 0;
}
