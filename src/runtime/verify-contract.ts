import { callSite, entryPoint } from './failure.js';
import { requireHost } from './scope.js';

/**
 * Makes the tests around it prove each claim that fakes make about a class, or about the interfaces named by `as`.
 * Given an instance, it watches that object, arrow-function fields included.
 */
export const verifyContract = entryPoint((subject: object, options?: { as?: string | string[] }): void => {
  requireHost('verifyContract()').verifyContract(subject, options, callSite(verifyContract));
});
