import noArgumentMismatch from './no-argument-mismatch';
import noArityMismatch from './no-arity-mismatch';
import noArrowConstructor from './no-arrow-constructor';
import noBypassedDouble from './no-bypassed-double';
import noDetachedDouble from './no-detached-double';
import noLeftoverResult from './no-leftover-result';
import noMissingExport from './no-missing-export';
import noNonexistentExport from './no-nonexistent-export';
import noMissingMember from './no-missing-member';
import noNonexistentMember from './no-nonexistent-member';
import noNonexistentModule from './no-nonexistent-module';
import noPrivateAccess from './no-private-access';
import noReturnMismatch from './no-return-mismatch';
import noStubbedSubject from './no-stubbed-subject';
import noUnloadedMock from './no-unloaded-mock';
import noUnreachedStub from './no-unreached-stub';
import noUnverifiedDouble from './no-unverified-double';
import requireInterfaceTest from './require-interface-test';

/** Doubles that contradict the code, or never take effect: errors in every preset. */
export const correctnessRules = {
  'no-argument-mismatch': noArgumentMismatch,
  'no-arity-mismatch': noArityMismatch,
  'no-arrow-constructor': noArrowConstructor,
  'no-bypassed-double': noBypassedDouble,
  'no-detached-double': noDetachedDouble,
  'no-leftover-result': noLeftoverResult,
  'no-missing-export': noMissingExport,
  'no-missing-member': noMissingMember,
  'no-nonexistent-export': noNonexistentExport,
  'no-nonexistent-member': noNonexistentMember,
  'no-nonexistent-module': noNonexistentModule,
  'no-return-mismatch': noReturnMismatch,
};

/** Advice on design: warnings in `recommended`. */
export const designRules = {
  'no-private-access': noPrivateAccess,
  'no-stubbed-subject': noStubbedSubject,
  'require-interface-test': requireInterfaceTest,
};

/** Only in `strict`. */
export const strictRules = {
  'no-unloaded-mock': noUnloadedMock,
  'no-unreached-stub': noUnreachedStub,
  'no-unverified-double': noUnverifiedDouble,
};

/** The options with which `recommended` keeps the advice to what an author is likely to act on. */
export const recommendedOptions: Readonly<Record<string, object>> = {
  'no-private-access': { only: 'state' },
  'no-stubbed-subject': { when: 'itself' },
  'require-interface-test': { only: 'fakes' },
};

/** The options that `strict` turns on. It names each rule above, since ESLint keeps an earlier config's options. */
export const strictOptions: Readonly<Record<string, object>> = {
  'no-argument-mismatch': { unread: true },
  'no-missing-export': { when: 'used' },
  'no-missing-member': { when: 'used', incomplete: true },
  'no-nonexistent-member': { unread: true },
  'no-private-access': { only: 'any' },
  'no-return-mismatch': {
    unread: true,
    plainForPromise: true,
    resultForVoid: true,
    enumLiteral: true,
    nullish: true,
    throwForRejection: true,
  },
  'no-stubbed-subject': { when: 'reached' },
  'require-interface-test': { accept: 'test', canned: true },
};
