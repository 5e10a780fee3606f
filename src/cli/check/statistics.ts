import path from 'node:path';
import { countOf } from '../../compare/arity';
import { describeLimit } from '../limits';
import type { RunStatistics, Stage } from '../../program/run-statistics';

const STAGES: Record<Stage | 'other', string> = {
  program: 'loading types',
  doubles: 'finding doubles and their originals',
  uses: 'following the code under test',
  verdicts: 'verdicts',
  other: 'start-up, choosing tests, ESLint',
};

/** Gathers what `--stats` prints. */
export class Statistics implements RunStatistics {
  private readonly times = new Map<string, number>();
  private readonly entered: Stage[] = [];
  private since = 0;
  private readonly followed = new Set<string>();
  /** By limit and file. Several analyses of a file cover the same tests, so the highest count stands for all. */
  private readonly limits = new Map<string, Map<string, number>>();

  /** `now` gives the milliseconds since the process started. */
  constructor(private readonly now: () => number = () => performance.now()) {}

  enter(stage: Stage): void {
    this.lap();
    this.entered.push(stage);
  }

  leave(): void {
    this.lap();
    this.entered.pop();
  }

  noteLimits(fileName: string, limits: ReadonlyMap<string, number>): void {
    this.followed.add(fileName);
    for (const [limit, count] of limits) {
      const byFile = this.limits.get(limit) ?? new Map<string, number>();
      this.limits.set(limit, byFile.set(fileName, Math.max(count, byFile.get(fileName) ?? 0)));
    }
  }

  describe(cwd: string): string {
    this.lap();
    const row = (time: number, label: string): string => `${(time / 1000).toFixed(2).padStart(8)} s  ${label}`;
    const times = Object.entries(STAGES).map(([stage, label]) => row(this.times.get(stage) ?? 0, label));
    return ['Time by stage:', ...times, row(this.since, 'in all'), ...this.describeLimits(cwd)].join('\n');
  }

  private describeLimits(cwd: string): string[] {
    const limited = new Set([...this.limits.values()].flatMap((byFile) => [...byFile.keys()]));
    const rows = [...this.limits].map(([limit, byFile]) => {
      const files = [...byFile].sort(([a, inA], [b, inB]) => inB - inA || a.localeCompare(b));
      const total = files.reduce((sum, [, count]) => sum + count, 0);
      const where = `in ${countOf(files.length, 'file')}, most in ${path.relative(cwd, files[0]?.[0] ?? '')}`;
      return { total, text: `${String(total).padStart(8)}    ${describeLimit(limit)}, ${where}` };
    });
    return [
      `Followed the code under test for ${countOf(this.followed.size, 'file')}, and reached a limit in ${limited.size || 'none'}${rows.length > 0 ? ':' : '.'}`,
      ...rows.sort((a, b) => b.total - a.total).map(({ text }) => text),
    ];
  }

  private lap(): void {
    const [stage, now] = [this.entered.at(-1) ?? 'other', this.now()];
    this.times.set(stage, (this.times.get(stage) ?? 0) + now - this.since);
    this.since = now;
  }
}
