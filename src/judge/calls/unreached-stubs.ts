import ts from '#typescript';
import { memberOf } from '../../compare/members';
import type { Model } from '../../link/model';
import { dependenciesOf } from '../../program/imports/module-graph';
import { isSuiteName } from '../../program/test-paths';
import type { MemberUse } from '../../recognise/facts';
import { isAccess } from '../../syntax/expressions';
import { occurrences } from '../../syntax/file-index';
import { realTypes } from '../../trace/values';
import { usesAround } from '../../uses';
import { filesUnderTest } from '../evidence';
import { requestsOf } from '../modules/unloaded-mocks';
import { isPlainImport, mayLeadTo, namesAnother } from './reach';
import { verdict, type Verdict } from '../verdict';

/** The production code that the file's tests run, and what that imports, since a replay does not follow every call. */
function filesInReach(model: Model): ts.SourceFile[] {
  const { project } = model;
  const run = filesUnderTest(model, model.file);
  const imported = run.flatMap((file) => dependenciesOf(project, file).flatMap(({ module }) => module.source ?? []));
  return [...new Set([...run, ...imported])].filter((file) => project.sideOf(file) === 'production');
}

/** Where a file names a function in a way that a stub can get between. A module calls its own functions directly. */
function mentionsIn(
  { checker }: Model,
  file: ts.SourceFile,
  name: string,
  declarations: readonly ts.Declaration[],
): ts.Node[] {
  const isHome = declarations.some((each) => each.getSourceFile() === file);
  return occurrences(file, name).filter((word) => {
    const { parent } = word;
    if (declarations.includes(parent as ts.Declaration) || isPlainImport(word)) return false;
    if (namesAnother(checker, word, declarations)) return false;
    if (isAccess(parent)) return parent.expression !== word || !isHome;
    // In CommonJS, the compiler calls an exported variable through `exports`.
    return !isHome || !declarations.every(ts.isFunctionDeclaration);
  });
}

/** The stubs of the project's own functions that are given a result, and that nothing under test calls or names. */
export function unreachedStubs(model: Model): Verdict<MemberUse>[] {
  const { facts, checker, project, tracer, file } = model;
  const refuted = new Set(facts.assertions.flatMap(({ uncalled }) => (uncalled ? tracer.valuesOf(uncalled) : [])));
  return facts.memberUses.flatMap((use) => {
    const { how, name, node, owners, supplied = [] } = use;
    const [stub] = supplied;
    if (how !== 'stub' || !stub || !facts.replacements.has(stub) || refuted.has(stub)) return [];
    const declarations = realTypes(owners).flatMap((type) => memberOf(checker, type, name)?.declarations ?? []);
    const isOwn = declarations.every((each) => project.sideOf(each.getSourceFile()) === 'production');
    if (!isOwn || declarations.length === 0 || !model.owns(node) || !isSuiteName(file.fileName)) return [];
    const { calledMocks, files, complete } = usesAround(model, file);
    // A template calls a component's methods out of sight.
    const isDecorated = declarations.some(({ parent }) => ts.isClassLike(parent) && hasTemplate(parent));
    if (calledMocks.has(node) || ![...files].some((each) => project.sideOf(each) === 'production')) return [];
    const inReach = model.shared(filesInReach);
    const helpers = [...files].filter((each) => each !== file && project.sideOf(each) === 'test');
    const isLedTo = (word: ts.Node): boolean =>
      files.has(word.getSourceFile()) ||
      mayLeadTo(model, file, word, { files: [...inReach, ...helpers], methodsToo: false });
    // What is loaded by a computed path may call anything.
    const incomplete = (): boolean =>
      !complete ||
      isDecorated ||
      [...files].some((each) => !requestsOf(project, each)) ||
      inReach.some((each) => mentionsIn(model, each, name, declarations).some(isLedTo));
    return verdict(use.nameNode, 'Nothing calls the stub.', { incomplete }, () => use);
  });
}

function hasTemplate(owner: ts.ClassLikeDeclaration): boolean {
  return (ts.getDecorators(owner) ?? []).some(({ expression }) => {
    const [options] = ts.isCallExpression(expression) ? expression.arguments : [];
    return options && ts.isObjectLiteralExpression(options) && options.properties.some(isTemplate);
  });
}

function isTemplate({ name }: ts.ObjectLiteralElementLike): boolean {
  return name !== undefined && ts.isIdentifier(name) && (name.text === 'template' || name.text === 'templateUrl');
}
