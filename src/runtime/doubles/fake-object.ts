import { entryPoint, fail } from '../failure.js';
import { state, type FakeRecord, type Original } from '../state.js';
import type { AnyFunction, Constructor } from '../types.js';
import { format, INSPECT } from '../values/format.js';
import type { Parts } from '../values/parts.js';
import { findDescriptor, isAccessor, isBehaviour, memberNames } from '../values/reflection.js';
import { Member, type Imitation } from './member.js';
import { failMissingMember } from './missing-member.js';
import { recordingFunction } from './recording-function.js';

// Runners and printers read these to learn what an object is, so an interface must not seem to have them.
const PROBE = /^(asymmetricMatch|nodeType|tagName|_isMockFunction|\$\$.*|@@.*|__.*)$/;

// With a value of its own under this plain key, a fake differs from every other for any deep equality.
const MARK = '[fake]';
// Jest asks for this as it starts to copy an object for a diff, and goes on to read each getter once.
const JEST_COPY_SIGNAL = Symbol.for('@jest/serializableProperties');

export const nameOf = (original: Original): string =>
  typeof original === 'string' ? original : original.name || 'anonymous';

function inspectFake(this: Parts): string {
  const { [MARK]: mark, ...fields } = this;
  return `[fake ${(mark as symbol).description}]${Object.keys(fields).length ? ` ${format(fields)}` : ''}`;
}

/** The handler of a fake's proxy. Members are made when they are first used. */
export class FakeObject implements ProxyHandler<object>, FakeRecord {
  readonly label: string;
  readonly originals: Original[];
  readonly isStatic: boolean;
  readonly proxy: object;
  /** Where the real members are. An interface has no such place. */
  private readonly templates: object[];
  private readonly members = new Map<PropertyKey, Member>();
  private readonly methods = new Map<PropertyKey, AnyFunction>();
  private awaitingCopy?: Set<PropertyKey>;

  constructor(
    private readonly target: object,
    private readonly imitation: Imitation,
    readonly fields: object = {},
  ) {
    const { originals, isStatic } = imitation;
    this.originals = originals;
    this.isStatic = isStatic;
    this.label = originals.map(nameOf).join(' | ');
    this.templates =
      typeof originals[0] === 'string'
        ? []
        : (originals as Constructor[]).map((original) => (isStatic ? original : original.prototype));
    (target as Parts)[MARK] = Symbol(this.label);
    // Printers work on the target or on a copy of it, where they would otherwise run the real class's code.
    const shadow = (key: PropertyKey, value: unknown): unknown =>
      Object.defineProperty(target, key, { value, configurable: true, writable: true });
    shadow(INSPECT, inspectFake);
    if (Symbol.toStringTag in target) shadow(Symbol.toStringTag, undefined);
    state.fakes.set((this.proxy = new Proxy(target, this)), this);
    for (const key of Reflect.ownKeys(fields)) this.addField(key, (fields as Parts)[key]);
    for (const key of Reflect.ownKeys(imitation.defaults)) this.member(key);
    if ('toJSON' in target) shadow('toJSON', this.get(target, 'toJSON', target));
  }

  member(key: PropertyKey): Member {
    const known = this.members.get(key);
    if (known) return known;
    if (key === 'then') fail(`A fake is never thenable, so ${this.label}.then cannot be faked. Use a real promise.`);
    if (key in this.fields && Object.hasOwn(this.target, key))
      fail(`${this.label}.${String(key)} is a data field, not a method. Assign to it.`);
    if (!this.isMember(key)) {
      const names = this.templates.flatMap(memberNames).filter((name) => this.isMember(name));
      const advice = ' Data fields, arrow functions and abstract methods go in the `fields` option.';
      failMissingMember(this.label, key, [...new Set([...names, ...this.methods.keys()].map(String))], advice);
    }
    return this.addMember(key);
  }

  /** Adds a member that `implementation` answers, if there is one. */
  addMember(key: PropertyKey, implementation?: AnyFunction): Member {
    const member = new Member(this.label, key, this.imitation);
    const descriptors = this.templates.map((template) => findDescriptor(template, key));
    member.models = descriptors.map((descriptor) => descriptor?.value);
    member.isProperty = !implementation && isAccessor(descriptors[0]);
    if (!member.isProperty) this.methods.set(key, recordingFunction(member, implementation));
    this.members.set(key, member);
    return member;
  }

  private addField(key: PropertyKey, value: unknown): void {
    const isData = !this.templates.length || !this.isMember(key);
    if (typeof value === 'function' && key !== 'then') this.addMember(key, value as AnyFunction);
    else if (isData && key !== 'then')
      Object.defineProperty(this.target, key, { value, enumerable: true, writable: true, configurable: true });
    else if (this.member(key).isProperty) this.imitation.defaults[key] = value;
    else fail(`${this.label}.${String(key)} is a method, so its result goes in the defaults and not in \`fields\`.`);
  }

  private isMember(key: PropertyKey): boolean {
    return (
      key === 'toString' ||
      (key !== 'constructor' && this.templates.every((template) => isBehaviour(findDescriptor(template, key))))
    );
  }

  /** The member that the code under test reaches by `key`, without the test having named it. */
  private reach(key: PropertyKey): Member | undefined {
    if (this.members.has(key)) return this.members.get(key);
    if (typeof key !== 'string' || key === 'then' || !this.isMember(key)) return undefined;
    const isHidden = !this.templates.length && key !== 'toString' && (PROBE.test(key) || key in this.target);
    return isHidden ? undefined : this.addMember(key);
  }

  get(target: object, key: PropertyKey, receiver: object): unknown {
    if (Object.hasOwn(target, key)) return Reflect.get(target, key, receiver);
    if (key === JEST_COPY_SIGNAL) this.awaitingCopy = new Set(memberNames(target));
    if (this.awaitingCopy?.delete(key)) return undefined;
    const member = this.reach(key);
    if (member) return member.isProperty ? access(member, receiver, []) : this.methods.get(key);
    // Real code never runs on a fake: not `then`, not an iterator, not a method that only one of its classes has.
    const isRealCode = key !== 'constructor' && isBehaviour(findDescriptor(target, key));
    return isRealCode ? undefined : Reflect.get(target, key, receiver);
  }

  set(target: object, key: PropertyKey, value: unknown, receiver: object): boolean {
    const member = this.templates.length ? this.reach(key) : undefined;
    if (!member?.isProperty) return Reflect.set(target, key, value, receiver);
    access(member, receiver, [value]);
    if (key in this.imitation.defaults) this.imitation.defaults[key] = value;
    return true;
  }

  has(target: object, key: PropertyKey): boolean {
    return (
      this.members.has(key) ||
      (key !== 'then' && (typeof key === 'string' ? key in target : Object.hasOwn(target, key)))
    );
  }
}

const access = entryPoint((member: Member, self: object, args: unknown[]): unknown => member.invoke(self, args));
