import { plugin } from '../../plugin';
import { PLUGIN_NAME } from '../../report/settings';

/**
 * Why a finding is made. Beside those of the config, a diff brings in what `strict` would say: as an error if it is about
 * what the code now uses or goes past, and otherwise as a warning. These count only where the change caused them.
 */
export type Standing = 'configured' | 'error-if-caused' | 'warning-if-caused';

export interface Widening {
  readonly standing: Standing;
  readonly options: object;
}

/** Advice on design says nothing of drift. */
const STRICT: ReadonlyMap<string, object> = new Map(
  Object.entries(plugin.rules)
    .filter(([, { meta }]) => meta?.type === 'problem')
    .map(([name]) => {
      const [, options = {}] = [plugin.configs.strict.rules?.[`${PLUGIN_NAME}/${name}`]].flat();
      return [name, options as object];
    }),
);

/** The rules that a diff turns on where the config does not mention them. */
export const RULES_FOR_A_DIFF: readonly string[] = [...STRICT.keys()].filter(
  (name) => !plugin.configs.correctness.rules?.[`${PLUGIN_NAME}/${name}`],
);

export function wideningsOf(rule: string): Widening[] {
  const { when, ...others } = (STRICT.get(rule) ?? {}) as { when?: string };
  const widenings: Widening[] = when ? [{ standing: 'error-if-caused', options: { when } }] : [];
  if (Object.keys(others).length > 0)
    widenings.push({ standing: 'warning-if-caused', options: STRICT.get(rule) ?? {} });
  return widenings;
}
