import ts from '#typescript';
import type { HandRolled } from '../judge/design/hand-rolled';
import { visibilityOf } from '../compare/members';
import type { Model } from '../link/model';
import { isJavaScript } from '../syntax/expressions';
import { mentionsReceiver } from '../syntax/functions';
import { insertAt, quote, type TextEdit } from './edits';
import { referTo } from './type-imports';

export interface Tie {
  clause: string;
  edits: TextEdit[];
}

/** The strongest clause that ties a double to its role and compiles: the whole role, or the part that it plays. */
export function tieFor(model: Model, { double, original }: Pick<HandRolled, 'double' | 'original'>): Tie | undefined {
  const { checker, file } = model;
  const { node } = double;
  const role = model.owns(node) && !isJavaScript(file) ? referTo(model, original, node) : undefined;
  if (!role) return undefined;
  const own = checker.getTypeAtLocation(node);
  const instance = own.getConstructSignatures()[0]?.getReturnType() ?? own;
  const members = instance.getProperties();
  const shared = members.filter((member) => {
    const wanted = checker.getPropertyOfType(original, member.name);
    const isPublic =
      wanted && visibilityOf(wanted) === 'public' && visibilityOf(member) === 'public' && !member.name.startsWith('__');
    return isPublic && checker.isTypeAssignableTo(checker.getTypeOfSymbol(member), checker.getTypeOfSymbol(wanted));
  });
  // `satisfies` refuses a literal's extra members, and would change what `this` is.
  if (shared.length === 0 || (!ts.isClassLike(node) && (shared.length < members.length || mentionsReceiver(node))))
    return undefined;
  const isWhole = original
    .getProperties()
    .every(
      ({ name, flags }) =>
        shared.some((member) => member.name === name) ||
        (flags & ts.SymbolFlags.Optional && !checker.getPropertyOfType(instance, name)),
    );
  const type = isWhole ? role.text : `Pick<${role.text}, ${shared.map(({ name }) => quote(name)).join(' | ')}>`;
  if (!ts.isClassLike(node)) {
    const clause = `satisfies ${type}`;
    const needsParentheses = ts.isTypeAssertionExpression(node.parent);
    const edits = needsParentheses
      ? [insertAt(node.getStart(), '('), insertAt(node.end, ` ${clause})`)]
      : [insertAt(node.end, ` ${clause}`)];
    return { clause, edits: [...role.edits, ...edits] };
  }
  const clause = `implements ${type}`;
  const brace = node.getChildren().find(({ kind }) => kind === ts.SyntaxKind.OpenBraceToken);
  return brace && { clause, edits: [...role.edits, insertAt(brace.pos, ` ${clause}`)] };
}
