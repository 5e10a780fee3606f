import ts from '#typescript';
import { nameOfLabel, nameOfOriginal } from '../compare/original-names';
import { nameOfType } from '../compare/types';
import type { Model } from '../link/model';
import type { Role } from '../recognise/roles';
import { contains, isCast } from '../syntax/expressions';

const MOST_NAMES_SHOWN = 3;

/** The member, export or function that has a role's type. A default export goes by its own name, or its file's. */
export function nameOfRole({ moduleMocks, manualMock, checker }: Model, { label, site }: Role): string {
  const module = moduleMocks.find(({ call }) => contains(call, site))?.module ?? manualMock?.module;
  const exported = module && checker.tryGetMemberInModuleExports('default', module);
  const symbol = exported && exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
  return nameOfLabel(label, symbol?.valueDeclaration);
}

/** A shape that has no name of its own is known by the name that the test gives it, or by its place. */
export function nameOfOriginals(model: Model, originals: readonly ts.Type[], role?: Role): string {
  const { checker } = model;
  const whole = role?.type.getNonNullableType();
  const names = originals.map((type) => nameOfOriginal(checker, type));
  const isSpeltOut = originals.some((type, index) => !names[index] || (type.isIntersection() && !type.aliasSymbol));
  if (role && whole && isSpeltOut) {
    const { parent } = role.site;
    if (whole.aliasSymbol) return nameOfType(checker, whole);
    if (role.depth === 0 && isCast(parent) && ts.isTypeReferenceNode(parent.type)) return parent.type.getText();
    if (role.context !== 'handed' || role.depth > 0) return nameOfRole(model, role);
  }
  const shown = [...new Set(originals.map((type, index) => names[index] ?? nameOfType(checker, type)))];
  return shown.slice(0, MOST_NAMES_SHOWN).join(' | ') + (shown.length > MOST_NAMES_SHOWN ? ' | …' : '');
}
