import ts from '#typescript';
import { replaceableTypeOf, typeOfMember } from '../compare/members';
import type { MockModule } from '../libraries/vocabulary';
import type { Checker } from '../program/checker';
import { unwrap } from '../syntax/expressions';
import { resultsOf, resultsOfMock } from '../trace/results';
import type { SuppliedExports } from './facts';
import { typeOfModule } from '../trace/imports';
import type { Role } from './roles';
import type { Survey } from './survey';
import { isCallable, UNKNOWN, type Value } from '../trace/values';

export function recogniseModuleMock(survey: Survey, call: ts.CallExpression, meaning: MockModule): void {
  const { tracer, project, facts } = survey;
  const [first, second, third] = call.arguments;
  const written = first && unwrap(first);
  const isImport = written && ts.isCallExpression(written) && written.expression.kind === ts.SyntaxKind.ImportKeyword;
  const specifier = isImport ? written.arguments[0] : written;
  const path = specifier && tracer.stringOf(specifier);
  const runner = tracer.apiOf(call.expression)?.framework.name;
  if (!specifier || path === undefined || !runner) return;

  const module = project.moduleSymbol(path, call.getSourceFile());
  const exports = second && suppliedExports(survey, meaning, second);
  // A library's mock reaches only some kinds of import, so nothing can be said to be missing from it.
  if (exports && runner === 'library') exports.complete = false;
  if (exports) linkExports(survey, module, exports, call);
  const virtual =
    third !== undefined &&
    !meaning.returnsMock &&
    tracer
      .memberValues(tracer.valuesOf(third), 'virtual')
      .some((value) => value.kind !== 'primitive' || value.value === true);
  const { hoisted = false, unmocks = false, linksStrictly = false } = meaning;
  if (survey.owns(call))
    facts.moduleMocks.push({
      call,
      specifier,
      path,
      runner,
      hoisted,
      unmocks,
      linksStrictly,
      virtual,
      module,
      exports,
    });
}

function suppliedExports(
  { tracer }: Survey,
  { exports: form }: MockModule,
  argument: ts.Expression,
): SuppliedExports | undefined {
  const given = tracer.valuesOf(argument);
  const list = (values: readonly Value[]): SuppliedExports => {
    const own = values.filter((value) => value.kind !== 'real' || !value.claimed);
    const listings = own.map((value) =>
      value.kind === 'object' ? tracer.members.of(value) : { members: [], complete: false },
    );
    return {
      members: listings.flatMap(({ members }) => members),
      complete: listings.every(({ complete }) => complete),
      values,
    };
  };
  if (form === 'value') return list(given);
  if (form === 'options') {
    const options = list(given);
    const named = list(
      options.members
        .filter(({ name }) => name === 'namedExports' || name === 'exports')
        .flatMap((member) => member.values()),
    );
    const defaults = options.members
      .filter(({ name }) => name === 'defaultExport')
      .map((member) => ({ ...member, name: 'default' }));
    return { ...named, members: [...named.members, ...defaults], complete: named.complete && options.complete };
  }
  // `{ spy: true }` in a factory's place keeps the real module.
  if (form === 'none' || given.every(({ kind }) => kind === 'object' || kind === 'primitive')) return undefined;
  const results = given.flatMap((factory) =>
    factory.kind === 'function'
      ? tracer.awaited(resultsOf(tracer, factory.node))
      : factory.kind === 'mock'
        ? resultsOfMock(tracer, factory)
        : [UNKNOWN],
  );
  return list(results.length > 0 ? results : [UNKNOWN]);
}

function typeOfExport(checker: Checker, module: ts.Symbol, name: string): ts.Type | undefined {
  const whole = typeOfModule(checker, module);
  const exported = checker.getPropertyOfType(whole, name);
  if (exported) return replaceableTypeOf(checker, exported);
  // The default export of a CommonJS module is the module.
  if (name === 'default') return whole;
  // To CommonJS, the object that a factory returns is also the default export.
  const main = typeOfMember(checker, whole, 'default');
  const member = main && checker.getPropertyOfType(main, name);
  return member && main.getCallSignatures().length === 0 ? replaceableTypeOf(checker, member) : undefined;
}

export function linkExports(
  { checker, links }: Survey,
  module: ts.Symbol | undefined,
  { members, values }: SuppliedExports,
  site: ts.Node,
): void {
  const role = (type: ts.Type | undefined, label: string): Role => ({
    type: type ?? checker.getAnyType(),
    context: 'export',
    via: 'module',
    site,
    label,
    forced: true,
    depth: 0,
  });
  for (const value of values) {
    if (isCallable(value) || value.kind === 'class')
      links.cast(value, role(module && typeOfExport(checker, module, 'default'), 'default'));
    else links.cast(value, { ...role(module && typeOfModule(checker, module), 'module'), context: 'module' });
  }
  for (const member of members) {
    const type = module && typeOfExport(checker, module, member.name);
    // A `default` that repeats a module's exports is there for interop, and is not compared by name.
    const open = module !== undefined && type === typeOfModule(checker, module);
    if (type || !module) links.link(member.source, { ...role(type, member.name), open }, member.values());
  }
}
