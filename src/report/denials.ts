import ts from '#typescript';
import type { UnmatchableDenial } from '../judge/calls/unmatchable-denials';
import { type TextEdit, hasComment, replace } from './edits';
import { countOf } from '../compare/arity';
import { unwrap } from '../syntax/expressions';

/** How the code's call differs from one that a test denies, and the way out. */
export function describeDenial(found: UnmatchableDenial): { difference: string; cure: string; edits?: TextEdit[] } {
  const { list, call } = found;
  const expected = list.arguments;
  switch (found.by) {
    case 'count':
      return {
        difference: `has ${countOf(call.arguments.length, 'argument')}, not ${expected.length}`,
        cure: 'Expect as many',
      };
    case 'key':
      return { difference: `also passes \`${found.key}\``, cure: 'Expect that too, or match a part of the object' };
    case 'nothing': {
      const [ours, theirs] = [expected, call.arguments].map((each) => each[found.position]);
      const text = theirs && unwrap(theirs).kind === ts.SyntaxKind.NullKeyword ? 'null' : 'undefined';
      const edits = ours && !hasComment(ours.getSourceFile().text, ours) ? [replace(ours, text)] : undefined;
      return {
        difference: `passes \`${text}\`, which \`expect.anything()\` does not match`,
        cure: `Expect \`${text}\``,
        edits,
      };
    }
    case 'order': {
      const [first, second] = found.positions.map((position) => expected[position]);
      const edits = first && second && [replace(first, second.getText()), replace(second, first.getText())];
      return {
        difference: `has arguments ${found.positions.map((each) => each + 1).join(' and ')} the other way round`,
        cure: 'Swap them',
        edits,
      };
    }
  }
}
