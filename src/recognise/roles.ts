import type ts from 'typescript';
import { signaturesOf } from '../compare/arity';
import { isUndecided, settled } from '../compare/types';
import { perType, type Checker } from '../program/checker';
import { originalsOfType } from '../trace/originals';
import type { ArgumentList } from './facts';

/** Where a value stands in relation to the double that it belongs to. */
export type Context =
  /** Given to real code, or cast to a type. A double if it, or its original, has behaviour. */
  | 'handed'
  /** A mocked module's factory result. */
  | 'module'
  /** An export of a mocked module, or what a doubled class constructs. */
  | 'export'
  /** A member of a double, or something inside one. */
  | 'member'
  /** What a stubbed function gives, or something inside that. */
  | 'result'
  /** An argument that a stub or an assertion expects, or something inside one. */
  | 'expected';

/** How the outermost value met its original. `self` is a class in the test file that doubles nothing. */
export type Via = 'cast' | 'declaration' | 'argument' | 'provider' | 'module' | 'stub' | 'heritage' | 'self';

/** One type that a value of test code stands in for. */
export interface Role {
  /** `any` where the value goes somewhere that has no type. */
  type: ts.Type;
  context: Context;
  via: Via;
  /** Where the link is made. */
  site: ts.Node;
  /** The member, export or function that has this type, for messages. */
  label: string;
  /** The compiler did not check the link. */
  forced: boolean;
  /** The type lists only the members that its user needs, so that it rules none out. */
  open?: boolean;
  /** Test code declares the type, so it counts only where no other does. */
  weak?: boolean;
  /** The function stands for an accessor, and the type is the property's. */
  accessor?: 'get' | 'set';
  /** The value is made right on its way, as a plain result is by an `async` function. */
  adapts?: boolean;
  /** The mock function that an implementation was given to. */
  through?: ts.Node;
  /** For an expected argument and all that lies inside it: the list that it is in, and its index in the call. */
  expectation?: ArgumentList;
  position?: number;
  depth: number;
}

/** A changed copy. A spread would do the same, several times slower, and there are millions of these. */
export function revised<Changes extends Partial<Role>>(role: Role, changes: Changes): Role & Changes {
  const {
    type,
    context,
    via,
    site,
    label,
    forced,
    open,
    weak,
    accessor,
    adapts,
    through,
    expectation,
    position,
    depth,
  } = role;
  const copy = {
    type,
    context,
    via,
    site,
    label,
    forced,
    open,
    weak,
    accessor,
    adapts,
    through,
    expectation,
    position,
    depth,
  };
  return Object.assign(copy, changes);
}

export function isUnknownRole({ type }: Role): boolean {
  return type.isUnion() ? type.types.some(isUndecided) : isUndecided(type);
}

/**
 * The roles to judge a value by; none if it cannot be judged. An untyped destination might accept anything, unless the
 * test itself says what the value stands for.
 */
export function decisiveRoles<Some extends Role>(roles: readonly Some[] = []): Some[] {
  const [only] = roles;
  if (roles.length === 1 && only) return isUnknownRole(only) && !only.weak ? [] : [only];
  const isPlayingOthers = roles.some((role) => role.via !== 'self');
  const strong = roles.filter((role) => !role.weak && !(isPlayingOthers && role.via === 'self'));
  const known = strong.filter((role) => !isUnknownRole(role));
  if (known.length === 0) return strong.length === 0 ? [...roles] : [];
  const stated = known.filter((role) => role.via !== 'argument');
  const isExcused = (role: Role): boolean =>
    stated.length > 0 && (role.context === 'handed' || role.via === 'argument');
  return strong.every((role) => !isUnknownRole(role) || isExcused(role)) ? known : [];
}

const targetsOfType = perType((checker, type: ts.Type): readonly ts.Type[] => {
  const parts = settled(checker, type);
  return parts.some(isUndecided) ? [] : parts.flatMap((part) => originalsOfType(checker, part));
});

/** The originals of a value in a role, looking inside a promise; none if one of them is unknown. */
export function targetsOf(checker: Checker, { type }: Role): readonly ts.Type[] {
  return targetsOfType(checker, type);
}

const signaturesOfType = perType((checker, type: ts.Type): readonly ts.Signature[] => {
  const originals = originalsOfType(checker, type);
  return originals.some((each) => each.getSymbol()?.name === 'Function') ? [] : originals.flatMap(signaturesOf);
});

/** How the original of a function in a role can be called; none if that is not known. */
export function signaturesOfRole(checker: Checker, role: Role): readonly ts.Signature[] {
  return role.accessor || isUnknownRole(role) ? [] : signaturesOfType(checker, role.type);
}
