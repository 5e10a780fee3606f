const names = (list: string): ReadonlySet<string> => new Set(list.split(' '));

/** Generic types of TypeScript and of type libraries that give a view on their first argument. */
export const viewTypes = names(
  'Partial Required Readonly Pick Omit NonNullable Writable Mutable DeepPartial DeepReadonly DeepRequired PartialDeep',
);

/** The frameworks' generic types for a double of their first argument. */
export const doubleTypes = names(
  [
    'Mocked MockedClass MockedFunction MockedFunctionDeep MockedFn MockedObject MockedObjectDeep MockedDeep MockedShallow',
    'MaybeMocked MaybeMockedDeep MaybeMockedConstructor MaybePartiallyMocked MaybePartiallyMockedDeep',
    'PartiallyMockedFunction PartiallyMockedFunctionDeep DeepMocked PartialFuncReturn MockProxy DeepMockProxy',
    'DeepMockProxyWithFuncPropSupport SpyObj SpyObject SinonStubbedInstance SinonStubbedMember SinonStubbedFunction',
    'StubbedInstance Stubbed DoubledObject TestDouble Fake',
  ].join(' '),
);

/** Their types for a mock function, whose original may also be left out or given in pieces. */
export const mockFunctionTypes = names('Mock MockInstance Spy SpyInstance SpiedFunction Spied SinonStub SinonSpy');

/** The files in which the frameworks declare those types. */
export const MOCK_TYPINGS =
  /\/node_modules\/(vitest|@vitest\/\w+|jest-mock|@jest\/\w+|@types\/(jest|sinon|jasmine)|bun-types|\w+-mock-extended)\/|\/@types\/node\/test\.d\.ts$/;

/** Node's classes on which tests build doubles, by assigning members to a bare instance. */
export const emitterClasses = names('EventEmitter EventTarget PassThrough Readable Writable Duplex');
