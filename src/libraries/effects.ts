import { each } from './vocabulary';

/** What a method of a mock does at run time, beyond what it says about the mock's original. */
export interface MethodEffect {
  /** It is for the next call alone. */
  once?: boolean;
  /** The mock then gives its receiver, or throws at once. */
  gives?: 'this' | 'throws';
  /** What follows it is for some calls only, chosen by their number. */
  selects?: boolean;
  /** The mock forgets what it was told to do. */
  resets?: boolean;
}

const METHOD_EFFECTS: Record<string, MethodEffect> = {
  ...each('mockReturnValueOnce mockResolvedValueOnce mockRejectedValueOnce mockImplementationOnce', { once: true }),
  ...each('thenReturnOnce thenResolveOnce thenRejectOnce resolvesOnce rejectsOnce callsFakeOnce', { once: true }),
  ...each('mockReturnThis returnsThis', { gives: 'this' }),
  ...each('mockThrow throws throwError thenThrow', { gives: 'throws' }),
  ...each('mockThrowOnce thenThrowOnce', { gives: 'throws', once: true }),
  ...each('onCall onFirstCall onSecondCall onThirdCall', { selects: true }),
  ...each('mockReset reset resetBehavior', { resets: true }),
};

export function effectOfMethod(name: string): MethodEffect {
  return (Object.hasOwn(METHOD_EFFECTS, name) && METHOD_EFFECTS[name]) || {};
}

export type Reset = 'mocks' | 'spies' | 'globals' | 'modules' | 'modules-around-callback';

/** What a framework's function does to every mock or module at once, by its API path. */
export const resettingCalls: ReadonlyMap<string, Reset> = new Map(
  Object.entries({
    ...each('vi.resetAllMocks jest.resetAllMocks reset resetBehavior resetAllWhenMocks mockReset', 'mocks'),
    ...each('vi.restoreAllMocks jest.restoreAllMocks mock.reset mock.restoreAll mock.restore restore', 'spies'),
    ...each('vi.unstubAllGlobals', 'globals'),
    ...each('vi.resetModules jest.resetModules', 'modules'),
    ...each('jest.isolateModules jest.isolateModulesAsync', 'modules-around-callback'),
  }),
);

/** The functions that load a module past its mock. */
export const actualLoaders: ReadonlySet<string> = new Set(['vi.importActual', 'jest.requireActual']);

/** The matchers and assertions that call a function to see it fail, and those that need it not to. */
export const failureChecks: ReadonlyMap<string, 'fails' | 'succeeds'> = new Map(
  Object.entries({
    ...each(
      'toThrow toThrowError toThrowMatching toThrowErrorMatchingSnapshot toThrowErrorMatchingInlineSnapshot',
      'fails',
    ),
    ...each(
      'throw throws rejects rejected rejectedWith isRejected toBeRejected toBeRejectedWith toBeRejectedWithError',
      'fails',
    ),
    ...each('doesNotThrow doesNotReject', 'succeeds'),
  }),
);
