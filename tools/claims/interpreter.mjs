import path from 'node:path';
import { PluginLinter } from '../checkout/plugin-linter.mjs';
import { loadBundle, loadPlugin } from '../checkout/presets.mjs';

/** Gives `visit` each file's name and `TestClaims`. A rule asks for them, so the model is the one that a lint has. */
export async function visitClaims(folder, files, build, visit) {
  const { claimsOf, modelFor } = loadBundle(build).loadInternals();
  const create = (context) => ({
    'Program:exit'() {
      const model = modelFor(context);
      visit(path.relative(folder, context.filename), model ? claimsOf(model) : []);
    },
  });
  const linter = new PluginLinter(folder, {
    ...loadPlugin(build).configs.correctness,
    files: ['**/*.*'],
    plugins: { probe: { rules: { claims: { create } } } },
    rules: { 'probe/claims': 'error' },
  });
  const { crashes, unparsed } = await linter.lint(files.map((file) => path.join(folder, file)));
  return [...crashes, ...unparsed];
}
