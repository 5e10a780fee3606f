import ts from '#typescript';
import { evidenceOn } from '../../../judge/evidence';
import { occurrences } from '../../../syntax/file-index';
import { isHolder } from '../../../trace/values';
import { usesAround } from '../../../uses';
import type { SiteFinder } from './site-finder';

/** Where no type says what a double stands for, the code shows it by asking the double for the new name. */
function judgeByUse(
  finder: SiteFinder,
  word: ts.Node,
  maker: ts.ObjectLiteralExpression | ts.ClassLikeDeclaration,
): void {
  const { model, name } = finder;
  const { renames, uses: edited } = finder.bench.change;
  const site = finder.sites.at(word);
  const candidates = (renames.get(name) ?? []).filter(({ to }) => edited.replacements.get(name)?.includes(to));
  if (site.isPlaced || site.isExpected || candidates.length === 0) return;
  const { uses } = evidenceOn(model, [maker]);
  const asked = [
    ...uses.map(({ detail }) => detail),
    ...usesAround(model, maker).needs.flatMap((need) => (need.owner === maker ? need.name : [])),
  ];
  const [holder] = ts.isClassLike(maker) ? model.tracer.instanceOf(maker) : model.tracer.valuesOf(maker);
  const member =
    holder && isHolder(holder)
      ? model.tracer.members.of(holder).members.find(({ nameNode }) => nameNode === word)
      : undefined;
  for (const { to } of asked.includes(name) ? [] : candidates.filter((each) => asked.includes(each.to))) {
    site.fates.push({ is: 'renamed', to });
    site.member ??= member;
  }
}

export function judgeUntypedKeys(finder: SiteFinder): void {
  for (const word of occurrences(finder.model.file, finder.name)) {
    const maker = (word.parent as ts.NamedDeclaration).name === word ? word.parent.parent : word;
    if (ts.isObjectLiteralExpression(maker) || ts.isClassLike(maker)) judgeByUse(finder, word, maker);
  }
}
