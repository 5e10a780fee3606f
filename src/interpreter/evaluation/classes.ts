import ts from '#typescript';
import { inFrame, type Interpreter } from '../interpreter';
import { lowerClass, lowerFunction } from '../ir/declarations';
import type { ClassIr, ClassMember } from '../ir/nodes';
import { objectsIn, onlyObject, UNDEFINED } from '../state/lattice';
import { ownMember, peek } from '../state/lookup';
import { Scope } from '../state/scope';
import { Exposure } from '../state/timeline';
import { Trait } from '../state/trait';
import { Content, Shape, TOP, withSelf, type Call, type HeapObject, type Value } from '../state/values';
import { keyIn } from './bindings';
import { applyDecorators } from './decorators';
import { escape } from './escapes';
import { constructed, prototypeOf, runFunction } from './functions';
import { defineMember } from './members';
import { requirePresent } from './notes';
import { skip } from './unknown-calls';

/** The scope that each class was defined in, for a container that reads its constructor's parameters. */
export const classScopes = new Trait<Scope>();

interface Definition {
  ir: ClassIr;
  scope: Scope;
  base: Value | undefined;
  /** The fields that a decorator may have turned into something else. */
  decorated: ReadonlySet<ts.Node>;
}

export function makeClass(interpreter: Interpreter, node: ts.ClassLikeDeclaration, outer: Scope): Value {
  const { heap } = interpreter;
  const { isTest } = outer.home;
  const ir = lowerClass(node);
  const base = ir.base && interpreter.evaluate(ir.base, outer);
  if (base) requirePresent(interpreter, base, 'reads-through');
  const parent = onlyObject(base);
  const inherited =
    parent && (parent.kind === 'foreign' ? onlyObject(peek(parent, 'prototype')) : prototypeOf(interpreter, parent));
  const sealed = isTest && (!base || inherited !== undefined);
  const made = heap.make('function', isTest ? node : undefined).change({ parent, sealed });
  const prototype = heap.make('object').change({ parent: inherited, sealed });
  made.code = node;
  heap.define(made, 'prototype', prototype.value);
  heap.define(prototype, 'constructor', made.value);
  const scopeOn = (above: HeapObject | undefined): Scope => {
    const scope = new Scope(outer.home, outer);
    scope.cells.set('this', heap.cell(made.value));
    scope.cells.set('super', heap.cell(above?.value ?? TOP));
    if (node.name) scope.cells.set(node.name.text, heap.cell(made.value));
    return scope;
  };
  const definition: Definition = { ir, scope: scopeOn(inherited), base, decorated: new Set() };
  classScopes.give(made, definition.scope);
  made.isFixed = (name) => !ir.changing().has(name);
  made.run = (call) => instantiate(interpreter, made, definition, call);
  defineMembers(interpreter, definition, 'prototype', prototype, definition.scope);
  defineMembers(interpreter, definition, 'static', made, scopeOn(parent));
  definition.decorated = applyDecorators(interpreter, ir, made, definition.scope);
  return made.value;
}

function defineMembers(
  interpreter: Interpreter,
  { ir, decorated }: Definition,
  wanted: ClassMember['place'],
  owner: HeapObject,
  scope: Scope,
): void {
  for (const member of ir.members) {
    if (member.place !== wanted || !interpreter.path.isLive) continue;
    const name = keyIn(interpreter, member.key, scope);
    const isOnlyDeclared = ts.isPropertyDeclaration(member.node) && !member.node.initializer;
    // Such a field leaves what the base class or a parameter has put there.
    if (isOnlyDeclared && name !== undefined && (ownMember(owner, name) ?? owner.exposure > Exposure.None)) continue;
    const value = interpreter.evaluate(member.value, scope);
    defineMember(interpreter, owner, name, value, member.node);
    const cell = name !== undefined && decorated.has(member.node) ? owner.cells.get(name) : undefined;
    if (cell) cell.state = new Content(value, cell.state.writtenAt, true);
  }
}

/** With a receiver, the call comes from a subclass. */
function instantiate(interpreter: Interpreter, made: HeapObject, definition: Definition, call: Call): Value {
  const { heap } = interpreter;
  const { ir, scope, base } = definition;
  const heir = call.constructs ? onlyObject(call.self) : undefined;
  const instance =
    heir ?? heap.shaped('object', made.origin, new Shape(prototypeOf(interpreter, made), made.state.sealed));
  const self = instance.value;
  const { isFixed } = instance;
  instance.isFixed = (name): boolean => (isFixed?.(name) ?? true) && !ir.changing().has(name);
  const initialise = (parameters?: Scope): void => {
    for (const name of ir.construct ? lowerFunction(ir.construct).fields : [])
      heap.define(instance, name, parameters?.find(name)?.value ?? TOP);
    const fields = new Scope(scope.home, scope);
    fields.cells.set('this', heap.cell(self));
    inFrame(interpreter, scope.home.isTest, () => defineMembers(interpreter, definition, 'instance', instance, fields));
  };
  const runBase = (inner: Call): void => {
    const result = interpreter.call(base ?? TOP, { ...inner, self, constructs: true });
    // A base that gives an object of its own makes that the instance.
    const isOther = (each: HeapObject): boolean => each !== instance && each.kind !== 'foreign';
    if (objectsIn(result).some(isOther)) escape(interpreter, [self, result], inner.node);
  };
  if (!ir.construct) {
    const result = interpreter.budget.afford(made.code ?? call.node, scope.home.isTest, interpreter.path.isMust, () => {
      if (base) inFrame(interpreter, scope.home.isTest, () => runBase(call));
      initialise();
      return self;
    });
    if (typeof result !== 'string') return self;
    instance.change({ sealed: false });
    skip(interpreter, call, result);
    return self;
  }
  const begin = (parameters: Scope): void => {
    if (!base) return initialise(parameters);
    const callSuper = heap.function((inner) => {
      runBase(inner);
      initialise(parameters);
      return UNDEFINED;
    });
    parameters.cells.set(
      'super',
      heap.cell(callSuper.change({ parent: onlyObject(scope.find('super')?.value) }).value),
    );
  };
  const returned = runFunction(interpreter, ir.construct, scope, withSelf(call, self), begin);
  if (returned.atoms.length > 0) return constructed(self, returned);
  instance.change({ sealed: false });
  return self;
}
