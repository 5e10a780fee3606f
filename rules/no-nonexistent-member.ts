import { strayMembers } from '../src/judge/members/stray-members';
import { staleProps } from '../src/judge/members/stale-props';
import { overwrites, strayUses } from '../src/judge/members/stray-uses';
import { upheld } from '../src/judge/verdict';
import { memberNames } from '../src/compare/members';
import { nearestNames } from '../src/compare/nearest-names';
import { isForced } from '../src/trace/forced';
import { createRule } from '../src/report/create-rule';
import { fixableStrayFindings, removeDeadStubsOption } from '../src/report/dead-stub-fixes';
import { unreadOption } from '../src/report/evidence';
import { nameOfOriginals, nameOfRole } from '../src/report/names';
import { editMessages, renameUse, strayFindings } from '../src/report/stray-findings';
import { didYouMean } from '../src/report/wording';

export default createRule({
  name: 'no-nonexistent-member',
  description: 'Disallow supplying, stubbing or reaching for a member that the original does not have',
  type: 'problem',
  hasSuggestions: true,
  fixable: 'code',
  messages: {
    nonexistent: '`{{original}}` has no member {{name}}{{evidence}}.{{advice}}',
    prop: '`{{original}}` has no prop {{name}}, so this double always reads `undefined`.{{advice}}',
    ...editMessages,
  },
  options: {
    schema: { ...unreadOption, ...removeDeadStubsOption },
    defaults: { unread: false, removeDeadStubs: false },
  },
  *check(model, options) {
    const supplied = upheld(strayMembers(model, 'double', 'record'), options);
    yield* (options.removeDeadStubs ? fixableStrayFindings : strayFindings)(model, supplied, 'nonexistent');

    for (const { at, name, role, originals } of upheld(staleProps(model))) {
      const nearest = nearestNames(
        name,
        originals.flatMap((type) => memberNames(type)),
      );
      yield {
        at,
        messageId: 'prop',
        data: { original: nameOfRole(model, role), evidence: '', name: `\`${name}\``, advice: didYouMean(nearest) },
      };
    }

    for (const { use, originals } of upheld(strayUses(model))) {
      // Only behind a cast would a private name compile.
      const visibility = use.receiver && !isForced(model.tracer, use.receiver) ? 'public' : undefined;
      const nearest = nearestNames(
        use.name,
        originals.flatMap((type) => memberNames(type, visibility)),
      ).filter((name) => !overwrites(model, use, name));
      yield {
        at: use.nameNode,
        messageId: 'nonexistent',
        data: {
          original: nameOfOriginals(model, originals),
          name: `\`${use.name}\``,
          evidence: '',
          advice: didYouMean(nearest),
        },
        suggest: nearest.map((name) => ({ messageId: 'rename', data: { name }, edits: renameUse(model, use, name) })),
      };
    }
  },
});
