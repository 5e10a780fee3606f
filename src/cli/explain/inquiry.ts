import type { Linter, Rule } from 'eslint';
import { census } from '../../judge/design/census';
import { explainLine, type DoubleExplanation } from '../../judge/explanation';
import type { Lifts } from '../../judge/reasons';
import type { Model } from '../../link/model';
import { describeFailure } from '../../report/create-rule';
import { modelFor } from '../../report/file-model';
import { PLUGIN_NAME } from '../../report/settings';
import { lineOf } from '../../syntax/expressions';
import type { ConfiguredTest } from '../check/linters';

type RuleEntry = readonly [Linter.Severity, (Lifts & { when?: string })?, ...unknown[]];

export type ConfiguredVerdict = DoubleExplanation['verdicts'][number] & { readonly severity: Linter.Severity };

export interface ConfiguredDouble extends Omit<DoubleExplanation, 'verdicts'> {
  readonly verdicts: readonly ConfiguredVerdict[];
}

export interface Answer {
  readonly doubles: readonly ConfiguredDouble[];
  /** If there are none, the nearest line before and after that has one. */
  readonly nearby: readonly number[];
}

/** To its author, a module mock and the object that its factory gives are one double. */
function withWholeModules(doubles: readonly DoubleExplanation[]): DoubleExplanation[] {
  const byMock = new Map<unknown, DoubleExplanation>();
  for (const double of doubles) {
    const key = double.originals.find(({ context }) => context === 'module')?.linkedAt ?? double;
    const first = byMock.get(key);
    byMock.set(key, {
      ...(first ?? double),
      uses: [...(first?.uses ?? []), ...double.uses],
      verdicts: [...(first?.verdicts ?? []), ...double.verdicts],
      silence: first ? double.silence && first.silence : double.silence,
    });
  }
  return [...byMock.values()];
}

/** A disagreement may be found in several ways. The one nearest to a report stands for all. */
function strongestOf(verdicts: readonly ConfiguredVerdict[]): ConfiguredVerdict[] {
  const byClaim = new Map<string, ConfiguredVerdict>();
  for (const verdict of verdicts) {
    const key = `${verdict.rule} ${verdict.claim}`;
    if (verdict.silences.length < (byClaim.get(key)?.silences.length ?? Infinity)) byClaim.set(key, verdict);
  }
  return [...byClaim.values()];
}

/** Asks about one line from within a lint, so that the parser and the settings are those that the rules get. */
export class Inquiry {
  answer: Answer | undefined;
  readonly rule: Rule.RuleModule = { create: (context) => ({ 'Program:exit': () => this.ask(context) }) };
  private entries: Record<string, RuleEntry | undefined> = {};

  constructor(private readonly line: number) {}

  async readConfig({ eslint, fileName }: ConfiguredTest): Promise<void> {
    this.entries = ((await eslint.calculateConfigForFile(fileName)) as { rules: Record<string, RuleEntry> }).rules;
  }

  private ask(context: Rule.RuleContext): void {
    try {
      const model = modelFor(context);
      const doubles = model ? this.doublesIn(model) : [];
      this.answer = { doubles, nearby: model && doubles.length === 0 ? this.linesNear(model) : [] };
    } catch (error) {
      // The rules meet the same fault, and report it.
      if (describeFailure(error) === undefined) throw error;
    }
  }

  private doublesIn(model: Model): ConfiguredDouble[] {
    return withWholeModules(explainLine(model, this.line)).map((double) => ({
      ...double,
      verdicts: strongestOf(double.verdicts.map((verdict) => this.configure(verdict))),
    }));
  }

  /** Each rule has options of its own, which lift some of the reasons for silence. */
  private configure(verdict: DoubleExplanation['verdicts'][number]): ConfiguredVerdict {
    const [severity, options] = this.entries[`${PLUGIN_NAME}/${verdict.rule}`] ?? [0];
    const lifts: Lifts = { ...options, used: options?.when === 'used' };
    return { ...verdict, severity, silences: verdict.silences.filter(({ liftedBy }) => !liftedBy || !lifts[liftedBy]) };
  }

  private linesNear(model: Model): number[] {
    const lines = census(model)
      .map(({ node }) => lineOf(node))
      .sort((a, b) => a - b);
    return [lines.findLast((line) => line < this.line), lines.find((line) => line > this.line)].flatMap(
      (line) => line ?? [],
    );
  }
}
