import ts from '#typescript';
import { Model } from '../../link/model';
import {
  type MockedExport,
  realExport,
  pathOf,
  isModuleOf,
  mockedExport,
  exportsHolding,
  codeOf,
  calleeOf,
} from './mocked-exports';
import { type Binding, linksOf, WHOLE_MODULE } from '../../program/imports/import-bindings';
import { identifyImport, identifyModule, specifierFor } from '../../program/module-identity';
import { occurrences } from '../../syntax/file-index';
import { projectIndex } from '../../program/project-index';
import { filesLoadedFrom } from '../../program/imports/module-graph';
import { type ModuleMock, isLifted } from '../../recognise/facts';
import { moduleCallsIn } from '../../program/imports/module-calls';
import { enclosingFunction, plainName } from '../../syntax/functions';
import type { Cause, Bypass, Candidate } from './bypass';
import { isRelativeSpecifier } from '../../program/file-paths';
import type { Member, Value } from '../../trace/values';
import { Ledger } from '../../interpreter/ledger';
import { filesNear } from '../evidence';
import { idleReliances, hasDoubles } from './reliances';
import { callOf, contains } from '../../syntax/expressions';
import { mockMethodCall } from '../../trace/mock-methods';
import { signaturesOfRole } from '../../recognise/roles';
import { blockOf, runsBefore } from '../test-structure';
import { testResults, usesAround } from '../../uses';

/** The binding by which a file takes an export, from whichever module. */
function bindingTo(model: Model, file: ts.SourceFile, { name, real }: MockedExport): Binding | undefined {
  return [...linksOf(file).bindings.values()].find(({ request, imported }) => {
    const { symbol } = identifyImport(model.project, request.specifier);
    const names = imported === WHOLE_MODULE ? [name, real.name] : [imported];
    return names.some((each) => realExport(model, symbol, each) === real);
  });
}

/** Bun patches what a file has imported, but not what the file has made of it while loading. */
function isUsedOnlyAtLoad({ local }: Binding): boolean {
  const isLater = (node: ts.Node): boolean => ts.isFunctionLike(node) || ts.isPropertyDeclaration(node);
  return occurrences(local.getSourceFile(), local.text).every(
    (word) => ts.findAncestor(word, ts.isTypeNode) ?? !ts.findAncestor(word, isLater),
  );
}

/** The production files that would get the mock of an export. */
function takersOf({ project, file }: Model, { mock, name }: MockedExport): ts.SourceFile[] {
  const { source } = identifyModule(project, mock.path, file);
  const users = source ? projectIndex(project).usersOf(source, name) : [];
  return users.map((user) => user.file).filter((each) => project.sideOf(each) === 'production');
}

function loadableFiles({ project, file }: Model): Set<ts.SourceFile> {
  return filesLoadedFrom(project, [file], () => true);
}

/** Whether production code may load a module at any time, and with it a mock that was set after the imports. */
function mayLoadLater(model: Model, mock: ModuleMock): boolean {
  const { project, file } = model;
  const later = [...model.shared(loadableFiles)].flatMap((each) =>
    moduleCallsIn(each).flatMap(({ does, call, specifier }) =>
      does === 'loads' && each !== file && enclosingFunction(call)
        ? (identifyModule(project, specifier.text, each).source ?? [])
        : [],
    ),
  );
  const { source } = identifyModule(project, mock.path, file);
  return source === undefined || filesLoadedFrom(project, later, () => true).has(source);
}

function causeAt(model: Model, exported: MockedExport, call: ts.Node): Cause | undefined {
  const { project, file } = model;
  const { mock, real } = exported;
  const caller = call.getSourceFile();
  if (real.declarations?.some((each) => each.getSourceFile() === caller)) {
    const [root] = pathOf(model, calleeOf(call));
    const isByName = real.declarations.some((each) => plainName(each) === root);
    return isByName && mock.runner !== 'bun' && isLifted(mock) ? { is: 'own-module' } : undefined;
  }
  const binding = bindingTo(model, caller, exported);
  if (!binding) return undefined;
  if (isModuleOf(model, mock, binding))
    return isLifted(mock) || (mock.runner === 'bun' && !isUsedOnlyAtLoad(binding))
      ? undefined
      : { is: 'late', mock, binding };
  const { specifier } = binding.request;
  const { source, symbol } = identifyImport(project, specifier);
  if (!source || mock.runner === 'bun') return undefined;
  const path = isRelativeSpecifier(specifier.text)
    ? specifierFor(source.fileName, file.fileName, mock.path)
    : specifier.text;
  const moves = ({ name }: Member): boolean =>
    mockedExport(model, mock, name).some(
      (each) =>
        realExport(model, symbol, name) === each.real &&
        !takersOf(model, each).some((taker) => model.shared(loadableFiles).has(taker)),
    );
  return {
    is: 'other-module',
    mock,
    binding,
    path,
    canMove: mock.exports?.complete === true && mock.exports.members.every(moves),
  };
}

function bypassOf(
  model: Model,
  exported: MockedExport,
  code: readonly ts.Node[],
  { realCalls }: Ledger,
  mustBeSure: boolean,
): Pick<Bypass, 'cause' | 'call'> | undefined {
  for (const { at, sure } of code.flatMap((each) => realCalls.get(each) ?? [])) {
    const cause = sure || !mustBeSure ? causeAt(model, exported, at) : undefined;
    if (cause) return { cause, call: at };
  }
  return undefined;
}

function* reliedOn(model: Model): Generator<Candidate> {
  const { tracer, checker } = model;
  for (const { at, how, result, ledger } of idleReliances(model)) {
    const call = how === 'result' ? callOf(at.parent) : undefined;
    const written = call ? mockMethodCall(tracer, call)?.target : (at as ts.Expression);
    if (!written || ledger.realCalls.size === 0) continue;
    for (const exported of exportsHolding(model, written)) {
      const signatures = model
        .originalsOf(tracer.valuesOf(written), written)
        .flatMap((role) => signaturesOfRole(checker, role));
      // An overload has no body, and a constructor runs as its class.
      const code = signatures.flatMap(({ declaration }) => {
        const name = declaration && ts.getNameOfDeclaration(declaration);
        return declaration
          ? [declaration, declaration.parent, ...codeOf(name && checker.getSymbolAtLocation(name))]
          : [];
      });
      const bypass = bypassOf(model, exported, code, ledger, how !== 'denial');
      if (!bypass) continue;
      const hasRoute = (): boolean =>
        bypass.cause.is === 'late'
          ? exported.mock.runner !== 'bun' && mayLoadLater(model, exported.mock)
          : takersOf(model, exported).some((each) => filesNear(model, ledger).has(each));
      const grounds = { incomplete: () => !result.isCompleteIn(ledger) && hasRoute() };
      yield { at, how, name: exported.name, ...bypass, double: exported.mock.call, test: result.test, grounds };
    }
  }
}

function isInForce(model: Model, mock: ModuleMock, test: ts.Node): boolean {
  if (isLifted(mock) || contains(test, mock.call)) return true;
  return blockOf(model, mock.call)
    ? runsBefore(model, mock.call, test)
    : contains(enclosingFunction(mock.call) ?? model.file, test);
}

function hasResult({ facts }: Model, value: Value): boolean {
  return (
    value.kind === 'function' ||
    value.kind === 'class' ||
    (value.kind === 'mock' && (value.behaviours.length > 0 || facts.replacements.has(value)))
  );
}

/** The results that a factory gives for all tests, where nothing can get them. */
function* givenByFactories(model: Model): Generator<Candidate> {
  const { file } = model;
  for (const mock of model.moduleMocks) {
    const members =
      mock.exports?.members.filter(
        (each) => model.owns(each.node) && each.values().some((value) => hasResult(model, value)),
      ) ?? [];
    for (const member of members) {
      for (const exported of mockedExport(model, mock, member.name)) {
        const code = codeOf(exported.real);
        for (const { test, ledger } of testResults(model)) {
          const bypass = bypassOf(model, exported, code, ledger, true);
          if (!bypass || !isInForce(model, mock, test)) continue;
          const isLate = bypass.cause.is === 'late';
          const isTaken = (): boolean =>
            isLate
              ? mock.runner !== 'bun' &&
                (usesAround(model, file).loadedMocks.has(mock.call) || mayLoadLater(model, mock))
              : takersOf(model, exported).some((each) => model.shared(loadableFiles).has(each));
          const at = isLate ? mock.specifier : member.nameNode;
          yield {
            at,
            how: 'result',
            name: member.name,
            ...bypass,
            double: mock.call,
            test,
            grounds: { 'may-take-effect': isTaken },
          };
          break;
        }
      }
    }
  }
}

/** Exports that a module mock replaces, while the code runs the real ones. */
export function bypassedModules(model: Model): Candidate[] {
  return model.moduleMocks.length > 0 && hasDoubles(model) ? [...reliedOn(model), ...givenByFactories(model)] : [];
}
