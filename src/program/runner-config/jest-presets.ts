import { fromJson, type Static } from '../static-values/values';

const compiledBy = (pattern: string): object => ({ transform: { [pattern]: 'ts-jest' } });
const native = (platform: string): object => ({
  haste: { defaultPlatform: platform, platforms: [platform, 'native'] },
});
const onPlatform = (platform: string): object => ({ moduleFileExtensions: [`${platform}.ts`] });

/** What well-known presets set, of the options that matter here. The first pattern that matches applies. */
const PRESETS: readonly (readonly [RegExp, object])[] = [
  [/^ts-jest\/presets\/js-with-ts/, compiledBy('\\.m?[tj]sx?$')],
  [/^ts-jest(?:\/|$)/, compiledBy('\\.m?tsx?$')],
  [/^jest-preset-angular(?:\/|$)/, compiledBy('\\.(?:ts|js|mjs)$')],
  [/^jest-expo\/android$/, native('android')],
  [/^jest-expo\/web$/, onPlatform('web')],
  [/^jest-expo\/node$/, { moduleFileExtensions: ['node.ts', 'web.ts'] }],
  [/^jest-expo\/universal$/, { projects: ['ios', 'android', 'web'].map((name) => ({ preset: `jest-expo/${name}` })) }],
  [/^(?:react-native|@react-native\/jest-preset|@testing-library\/react-native|jest-expo(?:\/ios)?)$/, native('ios')],
  [/^eslint-plugin-safe-doubles\/jest$/, {}],
];

export function knownPreset(name: string): Static {
  return fromJson(PRESETS.find(([pattern]) => pattern.test(name))?.[1]);
}

/** The commands that run Jest with the configuration of Create React App. */
export const CREATE_REACT_APP_COMMANDS = ['react-scripts', 'craco', 'react-app-rewired'];

/** It loads `src/setupTests` only if there is such a file. */
export function createReactAppConfig(hasSetup: boolean): Static {
  return fromJson({
    roots: ['<rootDir>/src'],
    resetMocks: true,
    setupFilesAfterEnv: hasSetup ? ['<rootDir>/src/setupTests'] : [],
    moduleFileExtensions: ['web.ts'],
    transform: { '\\.[cm]?[jt]sx?$': ['babel-jest', { presets: ['react-app'], babelrc: false, configFile: false }] },
  });
}
