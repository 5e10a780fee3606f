import type ts from 'typescript';
import type { Api } from '../libraries';
import type { ApiCall } from '../libraries/vocabulary';
import type { Checker } from '../program/checker';
import type { Project } from '../program/project';
import type { Access } from '../syntax/expressions';
import type { Answers, Recursion } from './recursion';
import type { Holder, Member, Real, Value } from './values';

/** Answers "what may this expression be?". Tracing is recursive, so its parts call each other through this. */
export interface Tracer {
  readonly project: Project;
  readonly checker: Checker;
  readonly file: ts.SourceFile;
  readonly members: MemberLister;
  /** Top-level statements of helper files that a value came from. */
  readonly helperStatements: Set<ts.Node>;
  readonly recursion: Recursion;
  readonly forcedVariables: Answers<boolean>;
  readonly variableWrites: Map<ts.Node, readonly ts.Node[]>;
  readonly symbolOf: (name: ts.Identifier) => ts.Symbol | undefined;
  valuesOf(node: ts.Node): readonly Value[];
  valuesOfSymbol(symbol: ts.Symbol): readonly Value[];
  /** Traces once for each key. A value that depends on itself gains nothing from doing so. */
  remember(key: object, trace: () => readonly Value[]): readonly Value[];
  /** The one value of its kind that a node makes. */
  intern<Made extends Value & { node: ts.Node }>(value: Made): Made;
  /** Every value of a kind that recognising the file has met. */
  made<Kind extends Value['kind']>(kind: Kind): Extract<Value, { kind: Kind }>[];
  isTestCode(node: ts.Node): boolean;
  apiOf(expression: ts.Expression): Api | undefined;
  /** What a call means, if it is a framework's. */
  meaningOf(call: ts.CallExpression): ApiCall | undefined;
  /** The one string that an expression can be. */
  stringOf(expression: ts.Expression): string | undefined;
  nameOf(access: Access): string | undefined;
  /** What the checker says, for an expression or declaration that is not followed further. */
  typed(node: ts.Node): Real;
  claim(type: ts.TypeNode | undefined): Real[];
  memberValues(owners: readonly Value[], name: string): Value[];
  elementValues(lists: readonly Value[], index?: number): Value[];
  awaited(values: readonly Value[]): Value[];
  /** An instance of a class in test code is also an instance of the real class that it extends. */
  instanceOf(node: ts.ClassLikeDeclaration): readonly Value[];
}

export interface Listing {
  members: readonly Member[];
  /** False when a spread, a base class or a computed key may add more. */
  complete: boolean;
}

/** Lists the members that test code gives to its objects and classes. */
export interface MemberLister {
  of(holder: Holder): Listing;
  /** The values of a member, as listed or as assigned later. */
  valuesOf(holder: Holder, name: string): Value[];
  nameOf(name: ts.PropertyName | ts.BindingName): string | undefined;
}
