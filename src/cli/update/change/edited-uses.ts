import { diffArrays } from 'diff';
import ts from '#typescript';
import { append } from '../../../syntax/file-index';
import { isWord, tokensOf, type Token } from './tokens';

/** A file that differs by more tokens than this was rewritten, and shows nothing of which name became which. */
const MOST_EDITS = 3000;

function isUse({ node }: Token): boolean {
  const { parent } = node;
  if (!isWord(node)) return false;
  if (!ts.isIdentifier(node) && !ts.isPrivateIdentifier(node)) return ts.isElementAccessExpression(parent);
  if ((parent as ts.NamedDeclaration).name !== node) return true;
  return ts.isPropertyAccessExpression(parent) || ts.isBindingElement(parent) || ts.isImportSpecifier(parent);
}

/** What a diff did to the places that use names, as opposed to those that declare them. */
export class EditedUses {
  /** The names that now stand where a name stood. */
  readonly replacements = new Map<string, string[]>();
  /** Names with a use that went, or came, in any other way. */
  readonly lost = new Set<string>();
  readonly gained = new Set<string>();

  add(before: ts.SourceFile, after: ts.SourceFile): void {
    const [old, present] = [tokensOf(before), tokensOf(after)];
    const comparator = (one: Token, other: Token): boolean => one.text === other.text;
    const parts = diffArrays(old, present, { comparator, maxEditLength: MOST_EDITS });
    if (!parts) return this.noteUnpaired(old, present);
    let [went, came]: [Token[], Token[]] = [[], []];
    for (const { added, removed, value } of [...parts, { added: false, removed: false, value: [] }]) {
      if (removed) went = went.concat(value);
      else if (added) came = came.concat(value);
      else {
        this.noteHunk(went, came);
        [went, came] = [[], []];
      }
    }
  }

  private noteHunk(went: readonly Token[], came: readonly Token[]): void {
    const isInPlace = (one: Token, other: Token | undefined): other is Token =>
      other !== undefined && isUse(one) && isUse(other) && one.node.parent.kind === other.node.parent.kind;
    // A call's arguments come after its name, and may have changed with it.
    let index = 0;
    for (const one of went) {
      const other = came[index];
      if (!isInPlace(one, other)) break;
      append(this.replacements, one.text, other.text);
      index += 1;
    }
    this.noteUnpaired(went.slice(index), came.slice(index));
  }

  private noteUnpaired(went: readonly Token[], came: readonly Token[]): void {
    for (const { text } of went.filter(isUse)) this.lost.add(text);
    for (const { text } of came.filter(isUse)) this.gained.add(text);
  }
}
