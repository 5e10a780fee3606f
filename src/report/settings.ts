import { SetupError } from '../program/setup-error';

export const PLUGIN_NAME = 'safe-doubles';

export interface Settings {
  /** Module path prefixes that only the test runner knows, each with the path that it stands for. */
  aliases: Readonly<Record<string, string>>;
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function readSettings(all: Readonly<Record<string, unknown>>): Settings {
  const given = all[PLUGIN_NAME] ?? {};
  const example = `Write it as settings: { '${PLUGIN_NAME}': { aliases: { '@': './src' } } }.`;
  if (!isRecord(given)) throw new SetupError(`The setting \`${PLUGIN_NAME}\` is not an object. ${example}`);
  const { aliases = {}, ...others } = given;
  const [unknown] = Object.keys(others);
  if (unknown !== undefined)
    throw new SetupError(`\`${PLUGIN_NAME}\` has no setting \`${unknown}\`, only \`aliases\`. ${example}`);
  if (!isRecord(aliases) || Object.values(aliases).some((path) => typeof path !== 'string')) {
    throw new SetupError(`The setting \`aliases\` must map each prefix to a path. ${example}`);
  }
  return { aliases: aliases as Record<string, string> };
}
