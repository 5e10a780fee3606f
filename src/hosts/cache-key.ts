import type { ESLint } from 'eslint';
import { PLUGIN_NAME } from '../report/settings';
import { fingerprintOfSources } from './source-fingerprint';

// `eslint --cache` lints a file again when its config, as JSON, has changed. So a preset's JSON holds a fingerprint of
// the sources, taken only when ESLint asks. It is there twice: a user who spreads a preset may replace either field.

const NAME = `${PLUGIN_NAME}-sources`;

let recent: string | undefined;

/** ESLint asks for each distinct config in one burst. A process that lives on must see later changes. */
function fingerprint(): string {
  if (recent === undefined) {
    recent = fingerprintOfSources(process.cwd());
    queueMicrotask(() => (recent = undefined));
  }
  return recent;
}

export const CACHE_KEY_SETTINGS: Record<string, unknown> = {
  // ESLint's serialiser passes no key. `JSON.stringify` does, and a plugin may call that on the settings for every file.
  [NAME]: { toJSON: (key?: string) => (key === undefined ? fingerprint() : null) },
};

export const CACHE_KEY_PLUGINS: Record<string, ESLint.Plugin> = {
  // Not enumerable, so that copying or printing a preset does not read the disk.
  [NAME]: { meta: Object.defineProperty({ name: NAME }, 'version', { get: fingerprint }) },
};
