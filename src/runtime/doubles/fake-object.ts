import { entryPoint, fail } from '../failure.js';
import { FAKE, MARK, type FakeRecord } from '../identify.js';
import type { Imitation, Member, Original, Scope } from '../model.js';
import { currentScope } from '../scope.js';
import { state } from '../state.js';
import type { AnyFunction, Constructor } from '../types.js';
import { INSPECT } from '../values/format.js';
import type { Parts } from '../values/parts.js';
import { findDescriptor, isAccessor, isBehaviour, memberNames } from '../values/reflection.js';
import { replacedNote } from './call-report.js';
import { DoubledMember } from './member.js';
import { failMissingMember } from './missing-member.js';
import { recordingFunction } from './recording-function.js';

// Runners and printers read these to learn what an object is, so an interface must not seem to have them.
const PROBE = /^(asymmetricMatch|nodeType|tagName|_isMockFunction|\$\$.*|@@.*|__.*|Symbol\(.*)$/;
// Awaiting, comparing and printing would call these, so no fake has them unless the test says so.
const PROTOCOL = /^then$|^Symbol\(.*(iterator|toPrimitive|toStringTag|hasInstance|species|inspect)/i;

// Jest asks for this as it starts to copy an object for a diff, and goes on to read each getter once.
const JEST_COPY_SIGNAL = Symbol.for('@jest/serializableProperties');

export const nameOf = (original: Original): string =>
  typeof original === 'string' ? original : original.name || 'anonymous';

/** The handler of a fake's proxy. Making a fake does next to nothing: members come into being when first used. */
export class FakeObject implements ProxyHandler<object>, FakeRecord {
  // Fields that are only declared need no initialiser, which would be one more call for each fake.
  declare private readonly target: object;
  declare readonly imitation: Imitation;
  declare readonly label: string;
  declare readonly proxy: object;
  declare private places?: object[];
  declare private members?: Map<PropertyKey, Member>;
  declare private awaitingCopy?: Set<PropertyKey>;
  /** The scope in which each key was last given a value from outside. */
  declare private replacedIn?: Map<PropertyKey, Scope | undefined>;

  constructor(target: object, imitation: Imitation, fields?: object) {
    const { originals, defaults } = imitation;
    this.target = target;
    this.imitation = imitation;
    this.label = originals.length > 1 ? originals.map(nameOf).join(' | ') : nameOf(originals[0]!);
    this.proxy = new Proxy(target, this);
    (target as Parts)[MARK] = Symbol(this.label);
    if (defaults) for (const key of Reflect.ownKeys(defaults)) this.member(key);
    if (fields) for (const key of Reflect.ownKeys(fields)) this.addField(key, fields as Parts);
    // Printers work on the target or on a copy of it, where they would otherwise run the real class's code.
    if (INSPECT in target) this.shadow(INSPECT);
    if (Symbol.toStringTag in target) this.shadow(Symbol.toStringTag);
    if ('toJSON' in target) this.shadow('toJSON');
  }

  /** Where the real members are. An interface has no such place. */
  private templates(): object[] {
    const { originals, isStatic } = this.imitation;
    return (this.places ??=
      typeof originals[0] === 'string'
        ? []
        : (originals as Constructor[]).map((original) => (isStatic ? original : original.prototype)));
  }

  private shadow(key: PropertyKey): void {
    Object.defineProperty(this.target, key, { value: this.reach(key)?.method, configurable: true, writable: true });
  }

  member(key: PropertyKey): Member {
    const known = this.members?.get(key);
    if (known) return known;
    if (key === 'then') fail(`A fake is never thenable, so ${this.label}.then cannot be faked. Use a real promise.`);
    if (Object.prototype.propertyIsEnumerable.call(this.target, key)) {
      const name = `${this.label}.${String(key)}`;
      const isFunction = typeof (this.target as Parts)[key] === 'function';
      fail(isFunction ? replacedNote(name) : `${name} is a data field, not a method. Assign to it.`);
    }
    if (!this.isMember(key)) {
      const names = this.templates()
        .flatMap(memberNames)
        .filter((name) => this.isMember(name));
      const advice = ' Data fields, arrow functions and abstract methods go in the `fields` option.';
      failMissingMember(this.label, key, [...new Set([...names, ...(this.members?.keys() ?? [])].map(String))], advice);
    }
    return this.addMember(key);
  }

  /** Adds a member that `implementation` answers, if there is one. */
  addMember(key: PropertyKey, implementation?: AnyFunction): Member {
    const member = new DoubledMember(this.label, key, this.imitation);
    const descriptors = this.templates().map((template) => findDescriptor(template, key));
    member.models = descriptors.map((descriptor) => descriptor?.value);
    member.isProperty = !implementation && isAccessor(descriptors[0]);
    member.holder = this;
    const nests = this.imitation.deep && !implementation && !descriptors[0]?.value && key !== 'toString';
    if (!member.isProperty) member.method = nests ? this.nest(member) : recordingFunction(member, implementation);
    else if (nests)
      member.nested = this.nest(new DoubledMember(this.label, key, { ...this.imitation, defaults: undefined }));
    (this.members ??= new Map()).set(key, member);
    return member;
  }

  /** What a deep fake has for a member that may be a method or may hold more: it can be called, and is a fake too. */
  private nest(member: Member): AnyFunction {
    const callable = recordingFunction(member);
    for (const key of ['name', 'length']) Reflect.deleteProperty(callable, key);
    const imitation = { ...this.imitation, originals: [member.name], isStatic: false, defaults: undefined };
    const nested = new FakeObject(callable, imitation);
    // These may be meant for the function or be methods of a client, so they are recorded and work as well.
    for (const key of ['call', 'apply', 'bind'] as const) nested.addMember(key, Function.prototype[key]).models = [];
    return nested.proxy as AnyFunction;
  }

  isReplaced(key: PropertyKey): boolean {
    const own = Object.getOwnPropertyDescriptor(this.target, key);
    const wasReplaced = !!this.replacedIn?.has(key) && this.replacedIn.get(key) === currentScope();
    return wasReplaced || (!!own && this.isForeign(key, own));
  }

  private isForeign(key: PropertyKey, { value }: PropertyDescriptor): boolean {
    return !value || value !== this.members?.get(key)?.method;
  }

  private addField(key: PropertyKey, fields: Parts): void {
    const isInterface = !this.templates().length;
    const isData = key !== 'then' && (isInterface || !this.isMember(key));
    const given = Object.getOwnPropertyDescriptor(fields, key)!;
    // A getter may name what the test has yet to make, or the fake itself.
    if (isData && given.get) return void Object.defineProperty(this.target, key, given);
    const value = fields[key];
    const method = typeof value === 'function' && key !== 'then' && this.addMember(key, value as AnyFunction).method;
    // The fake of an interface stands for a literal, whose functions are copied when it is spread.
    if (method ? isInterface : isData)
      Object.defineProperty(this.target, key, {
        value: method || value,
        enumerable: true,
        writable: true,
        configurable: true,
      });
    else if (method) return;
    else if (this.member(key).isProperty) (this.imitation.defaults ??= {})[key] = value;
    else fail(`${this.label}.${String(key)} is a method, so its result goes in the defaults and not in \`fields\`.`);
  }

  private isMember(key: PropertyKey): boolean {
    return (
      key === 'toString' ||
      (key !== 'constructor' && this.templates().every((template) => isBehaviour(findDescriptor(template, key))))
    );
  }

  /** The member that the code under test reaches by `key`, without the test having named it. */
  private reach(key: PropertyKey): Member | undefined {
    const known = this.members?.get(key);
    if (known) return known;
    if (PROTOCOL.test(String(key))) return undefined;
    const isKnown = key === 'toString' || (this.templates().length && this.isMember(key));
    if (isKnown) return this.addMember(key);
    const takesAnyName = !this.templates().length || this.imitation.deep;
    // Jest takes a function that has `calls.all` for a spy of Jasmine's.
    const isProbe = PROBE.test(String(key)) || (key === 'all' && this.label.endsWith('.calls'));
    return takesAnyName && !isProbe && !(key in this.target) ? this.addMember(key) : undefined;
  }

  get(target: object, key: PropertyKey, receiver: object): unknown {
    if (Object.hasOwn(target, key)) return Reflect.get(target, key, receiver);
    if (key === JEST_COPY_SIGNAL) this.awaitingCopy = new Set(memberNames(target));
    if (key === FAKE) return this;
    if (this.awaitingCopy?.delete(key)) return undefined;
    const member = this.reach(key);
    if (member) return member.method ?? access(member, receiver, []);
    // Real code never runs on a fake: not `then`, not an iterator, not a method that only one of its classes has.
    const isRealCode = key !== 'constructor' && isBehaviour(findDescriptor(target, key));
    if (isRealCode) return undefined;
    return key in target ? Reflect.get(target, key, receiver) : state.host?.unseenField(this, key);
  }

  set(target: object, key: PropertyKey, value: unknown, receiver: object): boolean {
    const member = this.templates().length && this.isMember(key) ? this.reach(key) : undefined;
    if (!member?.isProperty) return Reflect.set(target, key, value, receiver);
    const index = member.calls.length;
    access(member, receiver, [value]);
    (member.writes ??= []).push(member.calls[index]!);
    return true;
  }

  defineProperty(target: object, key: PropertyKey, descriptor: PropertyDescriptor): boolean {
    const givesValue = 'value' in descriptor || 'get' in descriptor;
    if (givesValue && this.isForeign(key, descriptor)) (this.replacedIn ??= new Map()).set(key, currentScope());
    return Reflect.defineProperty(target, key, descriptor);
  }

  has(target: object, key: PropertyKey): boolean {
    return !!this.members?.has(key) || (PROTOCOL.test(String(key)) ? Object.hasOwn(target, key) : key in target);
  }
}

const access = entryPoint((member: Member, self: object, args: unknown[]): unknown => member.invoke(self, args));
