import plugin from '../index';

type Level = 'error' | 'warn';

interface OxlintPreset {
  /** Left out, it would turn on oxlint's default plugins in a config that has chosen others. */
  plugins: [];
  jsPlugins: { name: string; specifier: string }[];
  overrides: { files: string[]; rules: Record<string, Level | [Level, object]> }[];
}

/** oxlint knows braces, but not extended globs. */
const files = (plugin.configs.recommended.files as string[]).map((glob) =>
  glob.replace(/@\((.*?)\)/g, (_, words: string) => `{${words.replaceAll('|', ',')}}`),
);

function preset(name: keyof typeof plugin.configs): OxlintPreset {
  const rules = plugin.configs[name].rules as OxlintPreset['overrides'][number]['rules'];
  return {
    plugins: [],
    jsPlugins: [{ name: plugin.meta.namespace, specifier: require.resolve('../index') }],
    overrides: [{ files, rules }],
  };
}

/** The presets, for `extends` in an `oxlint.config.ts`. */
const presets = { correctness: preset('correctness'), recommended: preset('recommended'), strict: preset('strict') };

// Node finds a CommonJS module's named exports by reading lines like these.
module.exports.correctness = presets.correctness;
module.exports.recommended = presets.recommended;
module.exports.strict = presets.strict;

export = presets;
