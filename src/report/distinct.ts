/** The first of the findings that are one mistake: those with the same owner and key. */
export function distinct<Finding>(
  findings: readonly Finding[],
  identify: (finding: Finding) => readonly [owner: object, key: string],
): Finding[] {
  const seen = new Map<object, Set<string>>();
  return findings.filter((finding) => {
    const [owner, key] = identify(finding);
    const keys = seen.get(owner) ?? new Set<string>();
    return !keys.has(key) && seen.set(owner, keys.add(key));
  });
}
