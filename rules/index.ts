import noArgumentMismatch from './no-argument-mismatch';
import noArityMismatch from './no-arity-mismatch';
import noArrowConstructor from './no-arrow-constructor';
import noDetachedDouble from './no-detached-double';
import noNonexistentMember from './no-nonexistent-member';
import noPrivateAccess from './no-private-access';
import noReturnMismatch from './no-return-mismatch';

/** What is provably wrong: errors in every preset. */
export const correctnessRules = {
  'no-argument-mismatch': noArgumentMismatch,
  'no-arity-mismatch': noArityMismatch,
  'no-arrow-constructor': noArrowConstructor,
  'no-detached-double': noDetachedDouble,
  'no-nonexistent-member': noNonexistentMember,
  'no-return-mismatch': noReturnMismatch,
};

/** Advice on design: warnings in `recommended`. */
export const designRules = {
  'no-private-access': noPrivateAccess,
};

/** Only in `strict`. */
export const strictRules = {};

/** The options that `strict` turns on. */
export const strictOptions: Readonly<Record<string, object>> = {
  'no-return-mismatch': { plainForPromise: true, resultForVoid: true, enumLiteral: true, nullish: true },
};
