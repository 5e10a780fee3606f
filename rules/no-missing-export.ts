import ts from '#typescript';
import { needsOfStandIn } from '../src/judge/modules/stand-ins';
import { describePlace } from '../src/judge/elsewhere';
import { placeholderFor } from '../src/report/export-placeholder';
import { missingExports } from '../src/judge/modules/missing-exports';
import { upheld } from '../src/judge/verdict';
import { createRule } from '../src/report/create-rule';
import { distinct } from '../src/report/distinct';
import { addProperty, propertyKey, type TextEdit, quote, insertAt } from '../src/report/edits';
import { describeNeed } from '../src/report/evidence';
import { type EmptySpread, emptySpreads } from '../src/judge/modules/empty-spreads';
import { enclosingFunction, isAsync } from '../src/syntax/functions';
import { unwrap, isAccess, isJavaScript } from '../src/syntax/expressions';

interface Options {
  when: 'loaded' | 'used';
}

function loadingOriginal({ at, mock, isCalled, isPromised }: EmptySpread): TextEdit[] | undefined {
  const factory = enclosingFunction(at);
  if (!factory || factory !== (mock.call.arguments[1] && unwrap(mock.call.arguments[1]))) return undefined;
  // The loader that a factory is given knows its module.
  const path = isAccess(at) ? quote(mock.path) : '';
  const call = isCalled
    ? ''
    : `${isPromised ? (isJavaScript(at.getSourceFile()) || ts.isExpressionWithTypeArguments(at) ? '' : '<object>') : ''}(${path})`;
  if (!isPromised) return [insertAt(at.end, call)];
  const edits = [insertAt(at.getStart(), '(await '), insertAt(at.end, `${call})`)];
  return isAsync(factory) ? edits : factory.type ? undefined : [insertAt(factory.getStart(), 'async '), ...edits];
}

export default createRule<'load' | 'link' | 'use' | 'standIn' | 'add' | 'spread' | 'loadOriginal', Options>({
  name: 'no-missing-export',
  description: 'Disallow module mocks that omit an export which the code under test needs',
  type: 'problem',
  hasSuggestions: true,
  messages: {
    load: 'The mock of `{{path}}` lacks `{{name}}`, which {{place}} uses while it loads. Add it to the mock.',
    link: 'The mock of `{{path}}` lacks `{{name}}`, which {{place}} imports. Add it to the mock.',
    use: 'The mock of `{{path}}` lacks `{{name}}`, which {{need}}. Add it to the mock.',
    standIn: 'This stand-in lacks `{{name}}`, which {{need}}. Export it.',
    spread:
      'This is {{what}}, so spreading it copies none of the exports of `{{path}}`. {{cure}}, or remove the spread.',
    loadOriginal: '{{cure}}.',
    add: 'Add `{{name}}` to the mock.',
  },
  options: {
    schema: {
      when: {
        type: 'string',
        enum: ['loaded', 'used'],
        description: '`loaded` reports what the test surely needs; `used` adds what it may need.',
      },
    },
    defaults: { when: 'loaded' },
  },
  *check(model, { when }) {
    for (const need of distinct(upheld(needsOfStandIn(model)), ({ place, name }) => [place, name])) {
      const data = { name: need.name, need: describeNeed(`\`${describePlace(model, need.at)}\``, need) };
      yield {
        at: need.place,
        messageId: 'standIn',
        data,
      };
    }
    for (const found of upheld(model.shared(emptySpreads))) {
      const { at, mock, isCalled, isPromised } = found;
      const cure = isCalled ? 'Await it' : isPromised ? 'Call and await it' : 'Call it';
      const data = { path: mock.path, cure, what: isCalled ? 'a promise' : 'the function that loads the real module' };
      yield {
        at,
        messageId: 'spread',
        data,
        suggest: [{ messageId: 'loadOriginal', data, edits: loadingOriginal(found) }],
      };
    }
    const used = when === 'used';
    for (const found of distinct(upheld(missingExports(model, used), { used }), ({ mock, name }) => [mock, name])) {
      const { mock, name, neededAt, how, loading, swallowed } = found;
      const place = `\`${describePlace(model, neededAt)}\``;
      const [literal, other] = mock.exports?.values.filter((value) => value.kind === 'object') ?? [];
      // node:test takes the default export as an option of its own, not as a key.
      const canAdd = literal && !other && model.owns(literal.node) && !(mock.runner === 'node' && name === 'default');
      const property = (): string => `${propertyKey(name)}: ${placeholderFor(model.checker, mock, name)}`;
      yield {
        at: mock.specifier,
        messageId: how === 'imports' ? 'link' : loading && !swallowed ? 'load' : 'use',
        data: { path: mock.path, name, place, need: describeNeed(place, found) },
        suggest: [
          { messageId: 'add', data: { name }, edits: canAdd ? addProperty(literal.node, property()) : undefined },
        ],
      };
    }
  },
});
