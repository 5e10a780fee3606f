export { defineFake, fake, fakeClass, fakeConstructor, fakeShared } from './fake.js';
export { interfaceTest } from './interface-test.js';
export { assertReceived, refuteReceived } from './received.js';
export { spy } from './spy.js';
export { mock, stub } from './stub.js';
export type {
  Class,
  Defaults,
  Expectation,
  FakeOptions,
  Pattern,
  Predicate,
  Reason,
  Strictness,
  Times,
} from './types.js';
export { anyArgs } from './values/any-args.js';
export { argThat } from './values/matchers.js';
export { verifyContract } from './verify-contract.js';
