import type { Entry } from './fingerprints';

/** GitLab's code quality report. */
export function codeQualityOf(entries: readonly Entry[]): string {
  const issues = entries.map(({ file, rule, fingerprint, message }) => ({
    type: 'issue',
    check_name: rule,
    description: message.message,
    categories: ['Bug Risk'],
    severity: message.severity === 2 ? 'major' : 'minor',
    fingerprint,
    location: { path: file, lines: { begin: message.line || 1, end: message.endLine ?? (message.line || 1) } },
  }));
  return JSON.stringify(issues, undefined, 2);
}
