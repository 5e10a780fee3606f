import { strayMembers } from '../src/judge/members/stray-members';
import { strayUses } from '../src/judge/members/stray-uses';
import { memberNames } from '../src/compare/members';
import { nearestNames } from '../src/compare/nearest-names';
import { isForced } from '../src/trace/forced';
import { createRule } from '../src/report/create-rule';

import { editMessages, nameOfOriginals, renameUse, strayFindings } from '../src/report/stray-findings';
import { didYouMean } from '../src/report/wording';

export default createRule({
  name: 'no-nonexistent-member',
  description: 'Disallow supplying, stubbing or reaching for a member that the original does not have',
  type: 'problem',
  hasSuggestions: true,
  messages: {
    nonexistent: '`{{original}}` has no member {{name}}.{{advice}}',
    ...editMessages,
  },
  *check(model) {
    const supplied = model.shared(strayMembers).filter(({ of }) => of === 'double' || of === 'record');
    yield* strayFindings(model, supplied, 'nonexistent');

    for (const { use, originals } of strayUses(model)) {
      // Only behind a cast would a private name compile.
      const visibility = use.receiver && !isForced(model.tracer, use.receiver) ? 'public' : undefined;
      const nearest = nearestNames(
        use.name,
        originals.flatMap((type) => memberNames(model.checker, type, visibility)),
      );
      yield {
        at: use.nameNode,
        messageId: 'nonexistent',
        data: { original: nameOfOriginals(model, originals), name: `\`${use.name}\``, advice: didYouMean(nearest) },
        suggest: nearest.map((name) => ({ messageId: 'rename', data: { name }, edits: renameUse(model, use, name) })),
      };
    }
  },
});
