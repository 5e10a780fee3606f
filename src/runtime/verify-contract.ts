import { checkOptions, checkTarget } from './doubles/call-selector.js';
import { callSite, entryPoint, fail } from './failure.js';
import { fakeRecordOf } from './identify.js';
import { requireHost } from './scope.js';

/**
 * Makes the tests around it prove each claim that fakes make about a class, or about the interfaces named by `as`.
 * Given an instance, it watches that object, arrow-function fields included.
 */
export const verifyContract = entryPoint((subject: object, options?: { as?: string | string[] }): void => {
  checkTarget('verifyContract', subject);
  checkOptions('verifyContract', options, ['as']);
  if (fakeRecordOf(subject)) fail('verifyContract() takes the real class. A fake cannot prove anything.');
  const roles = [options?.as ?? []].flat();
  if (roles.some((role) => typeof role !== 'string' || !role))
    fail("`as` takes the name given to fake(), such as { as: 'logger' }.");
  requireHost('verifyContract()').verifyContract(subject, roles, callSite(verifyContract));
});
