import type ts from 'typescript';
import { bun } from './bun';
import { chai } from './chai';
import { jasmine } from './jasmine';
import { jest } from './jest';
import { libraries } from './all';
import type { Overload } from './library-vocabulary';
import { nodeTest } from './node-test';
import { runtime } from './runtime';
import { sinon } from './sinon';
import { vitest } from './vitest';
import type {
  ApiCall,
  CallAssertion,
  Framework,
  FrameworkName,
  MethodEffect,
  MockMethod,
  Reset,
  Recorded,
  ValueCheck,
} from './vocabulary';

/** A place in a framework's API: `vi.spyOn` is the path `vi.spyOn` of Vitest. */
export interface Api {
  kind: 'api';
  framework: Framework;
  path: string;
  /** The calls of `test.extend` that led here. */
  fixtures?: readonly ts.CallExpression[];
}

const frameworks: readonly Framework[] = [vitest, jest, sinon, jasmine, nodeTest, bun, runtime, chai, ...libraries];

/** Jest, Vitest and Jasmine take any object with this method for a matcher. */
export const ASYMMETRIC_MATCH = 'asymmetricMatch';

function apisBy(table: (framework: Framework) => Readonly<Record<string, string>> | undefined): Map<string, Api> {
  return new Map(
    frameworks.flatMap((framework) =>
      Object.entries(table(framework) ?? {}).map(([name, path]): [string, Api] => [
        name,
        { kind: 'api', framework, path },
      ]),
    ),
  );
}

export const moduleApis: ReadonlyMap<string, Api> = apisBy((framework) => framework.modules);
export const globalApis: ReadonlyMap<string, Api> = apisBy((framework) => framework.globals);
export const typeApis: ReadonlyMap<string, Api> = apisBy((framework) => framework.types);

// A mock's methods are known by name alone: a mock that comes from a module mock has no visible maker.
export const mockMethods: ReadonlyMap<string, MockMethod> = new Map(
  frameworks.flatMap((framework) => Object.entries(framework.mockMethods ?? {})),
);
export const ownMethods: ReadonlyMap<string, { maker: FrameworkName; method: MockMethod }> = new Map(
  frameworks.flatMap(({ name: maker, ownMethods = {} }) =>
    Object.entries(ownMethods).map(([name, method]) => [name, { maker, method }] as const),
  ),
);
export const callMatchers: ReadonlyMap<string, CallAssertion> = new Map(
  frameworks.flatMap((framework) => Object.entries(framework.matchers ?? {})),
);

export const valueChecks: ReadonlyMap<string, ValueCheck> = new Map(
  frameworks.flatMap((framework) => Object.entries(framework.checks ?? {})),
);
export const callRecords: ReadonlyMap<string, Recorded> = new Map(
  frameworks.flatMap((framework) => Object.entries(framework.records ?? {})),
);
export const failureChecks: ReadonlyMap<string, 'fails' | 'succeeds'> = new Map(
  frameworks.flatMap((framework) => Object.entries(framework.failureChecks ?? {})),
);
const methodEffects: ReadonlyMap<string, MethodEffect> = new Map(
  frameworks.flatMap((framework) => Object.entries(framework.effects ?? {})),
);
export const equalityHooks: readonly string[] = frameworks.flatMap((framework) => framework.equalityHooks ?? []);

/** What a mock function has for a test to ask it by, without handing it to anything. */
export const mockQuestions: ReadonlySet<string> = new Set([
  ...[...callRecords.keys()].map((path) => path.replace(/\W.*/, '')),
  ...Object.keys(sinon.matchers ?? {}),
  ...['should', 'and'],
]);

/** What a matcher means for a mock that a given framework made, where frameworks share its name. */
export function matcherOf(maker: FrameworkName, name: string): CallAssertion | undefined {
  return own(frameworks.find((framework) => framework.name === maker)?.matchers, name);
}

export function effectOfMethod(name: string): MethodEffect {
  return methodEffects.get(name) ?? {};
}

export function resetBy({ framework, path }: Api): Reset | undefined {
  return own(framework.resets, path);
}

export function restoresAfterEachTest(maker: FrameworkName): boolean {
  return frameworks.some(({ name, restoresAfterEachTest: does }) => name === maker && does);
}

function own<Entry>(table: Readonly<Record<string, Entry>> | undefined, key: string): Entry | undefined {
  return table && Object.hasOwn(table, key) ? table[key] : undefined;
}

// Tests name the same few functions over and over.
const membersByApi = new WeakMap<Api, Map<string, Api>>();
const meanings = new WeakMap<Api, { meaning: ApiCall | undefined }>();

export function apiMember(owner: Api, name: string): Api {
  let members = membersByApi.get(owner);
  if (!members) membersByApi.set(owner, (members = new Map<string, Api>()));
  let member = members.get(name);
  if (!member) {
    const { framework, path, fixtures } = owner;
    const longer = path ? `${path}.${name}` : name;
    members.set(name, (member = { kind: 'api', framework, path: own(framework.aliases, longer) ?? longer, fixtures }));
  }
  return member;
}

/** The API that importing a name from a module gives, or importing all of it. */
export function importedApi(specifier: string, name?: string): Api | undefined {
  const api = moduleApis.get(specifier);
  if (!api) return undefined;
  const { onlyListed, calls } = api.framework;
  if (onlyListed && !Object.keys(calls).some((path) => path.split('.')[0] === name)) return undefined;
  return name === undefined ? api : apiMember(api, name);
}

export function overloadsOf({ framework, path }: Api): readonly Overload<ApiCall>[] {
  return own(framework.overloads, path) ?? [];
}

export function meaningOf(api: Api): ApiCall | undefined {
  let known = meanings.get(api);
  if (!known) meanings.set(api, (known = { meaning: lookUpMeaning(api) }));
  return known.meaning;
}

function lookUpMeaning({ framework, path }: Api): ApiCall | undefined {
  const meaning = own(framework.calls, path) ?? own(framework.calls, path.replace(/[^.]+$/, '*'));
  if (meaning) return meaning;
  // Modifiers pile up, as in `it.concurrent.skip.each`.
  const modified = own(framework.calls, path.replace(/\..*/, '.*'));
  return modified?.does === 'define' ? modified : undefined;
}

const MOCK_STATE =
  /^(mock|mock[A-Z]\w*|getMock\w+|calls|and|called\w*|notCalled|callCount|args|\w+Call|getCalls?|should|restore|isSinonProxy)$/;

/** Whether a framework may have put a member of this name on a function or class that it replaced. */
export function isMockState(name: string): boolean {
  return mockMethods.has(name) || MOCK_STATE.test(name);
}
