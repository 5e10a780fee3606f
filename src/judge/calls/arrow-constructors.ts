import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import ts from 'typescript';
import { memberOf } from '../../compare/members';
import type { Model } from '../../link/model';
import { signaturesOfRole, type Role } from '../../recognise/roles';
import { isAsync, type FunctionNode } from '../../syntax/functions';
import { placeOf, type Place } from '../elsewhere';

/** A function that stands in for a class and that `new` throws on. */
export interface ArrowConstructor extends Place {
  node: FunctionNode;
  className: string;
  /** Whether it is a mock's implementation rather than the class's replacement itself. */
  throughMock: boolean;
}

/** Vitest constructs a mock's implementation from this version on; before, it called it. */
const FIRST_CONSTRUCTING_VITEST = 4;

function vitestMajor({ project, file }: Model): number {
  return project.memo('vitest major', file.fileName.replace(/[^/]*$/, ''), () => {
    try {
      const manifest = createRequire(file.fileName).resolve('vitest/package.json');
      return parseInt((JSON.parse(readFileSync(manifest, 'utf8')) as { version: string }).version, 10);
    } catch {
      return 0;
    }
  });
}

function isClassRole(model: Model, role: Role): boolean {
  const { checker } = model;
  const signatures = signaturesOfRole(checker, role);
  const parts = role.type.isUnion() ? role.type.types : [role.type];
  if (signatures.length === 0 || parts.some((part) => part.getCallSignatures().length > 0)) return false;
  // React decides by itself whether to call or construct a component.
  return !signatures.some(
    (each) => memberOf(checker, each.getReturnType(), 'setState') ?? memberOf(checker, each.getReturnType(), 'render'),
  );
}

function frameworkOf(model: Model, through: ts.Node): string | undefined {
  const mock = model.tracer.valuesOf(through).find((value) => value.kind === 'mock');
  if (mock) return mock.framework;
  // A mock that a module mock made has no maker in sight.
  const runners = new Set([
    ...model.moduleMocks.map(({ runner }) => runner),
    ...model.tracer.made('mock').map(({ framework }) => framework),
  ]);
  return /^mock/.test(through.getText()) &&
    (runners.has('vitest') || /from ['"]vitest['"]/.test(model.file.text)) &&
    !runners.has('jest')
    ? 'vitest'
    : undefined;
}

function throwsOnNew(model: Model, { through }: Role): boolean {
  if (!through) return true;
  const framework = frameworkOf(model, through);
  return framework === 'node' || (framework === 'vitest' && vitestMajor(model) >= FIRST_CONSTRUCTING_VITEST);
}

export function* arrowConstructors(model: Model): Generator<ArrowConstructor> {
  for (const value of model.links.roles.keys()) {
    if (value.kind !== 'function') continue;
    const { node } = value;
    if (!ts.isArrowFunction(node) && !ts.isMethodDeclaration(node) && !isAsync(node)) continue;
    const roles = model.rolesOf(value);
    const [role] = roles;
    if (!role || !roles.every((each) => isClassRole(model, each) && throwsOnNew(model, each))) continue;
    const place = placeOf(model, node, roles);
    const className = signaturesOfRole(model.checker, role)[0]?.getReturnType().getSymbol()?.name ?? role.label;
    if (place)
      yield {
        ...place,
        node,
        className: /^(default|__)/.test(className) ? role.label : className,
        throughMock: role.through !== undefined,
      };
  }
}
