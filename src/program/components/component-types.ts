import { isTypeReference } from 'ts-api-utils';
import type ts from 'typescript';
import type { Checker } from '../checker';

/** The props of a Vue component. Its typings make it a constructor, though no code calls it with `new`. */
export function vuePropsOf(checker: Checker, component: ts.Type): ts.Type | undefined {
  const props = component
    .getConstructSignatures()
    .map((signature) => signature.getReturnType().getProperty('$props'))
    .find(Boolean);
  return props && checker.getTypeOfSymbol(props);
}

/** Vue takes a function or any object of options in a component's place, so its type says nothing of a stub. */
export function isVueComponent(type: ts.Type): boolean {
  // Asking for signatures makes the compiler work out every member, which for each `Promise<T>` and `T[]` adds up.
  if (isTypeReference(type) && type.target.getConstructSignatures().length === 0) return false;
  return type.getConstructSignatures().some((signature) => signature.getReturnType().getProperty('$props'));
}
