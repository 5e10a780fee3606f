/** Some files, and all that a function leads to from them. */
export function closure(
  start: Iterable<string>,
  next: (fileName: string) => Iterable<string> | undefined,
): Set<string> {
  const reached = new Set(start);
  for (const fileName of reached) for (const each of next(fileName) ?? []) reached.add(each);
  return reached;
}
