import { located } from '../failure.js';
import { MEMBER } from '../identify.js';
import type { Member } from '../model.js';
import type { AnyFunction } from '../types.js';
import { isObject } from '../values/reflection.js';
import { RUNNER_VIEW } from './runner-view.js';

/** The handler of a recording function's proxy. As a class, it costs one object for each member and no closures. */
class Recording implements ProxyHandler<AnyFunction> {
  declare readonly proxy: AnyFunction;

  constructor(
    private readonly member: Member,
    private readonly real?: AnyFunction,
  ) {
    this.proxy = new Proxy<AnyFunction>(real ?? function () {}, this);
  }

  apply(_: unknown, self: unknown, args: unknown[]): unknown {
    const { member, real } = this;
    try {
      return member.invoke(self, args, real && Reflect.apply.bind(undefined, real, self, args));
    } catch (error) {
      throw located(error as Error, this.apply);
    }
  }

  construct(target: AnyFunction, args: unknown[], newTarget: AnyFunction): object {
    const self = Object.create(newTarget.prototype ?? null);
    const construct = (): unknown => Reflect.construct(target, args, newTarget === this.proxy ? target : newTarget);
    try {
      const made = this.member.invoke(self, args, construct);
      return isObject(made) ? made : self;
    } catch (error) {
      throw located(error as Error, this.construct);
    }
  }

  has(target: AnyFunction, key: PropertyKey): boolean {
    return this.shows(key) || key in target;
  }

  get(target: AnyFunction, key: PropertyKey): unknown {
    // A function that is a runner's mock already keeps its own view, which may be read-only.
    const isOurs = this.shows(key) && !Object.hasOwn(target, key);
    return isOurs ? RUNNER_VIEW[key]!(this.member, this.real) : Reflect.get(target, key);
  }

  private shows(key: PropertyKey): boolean {
    return key in RUNNER_VIEW && (key === MEMBER || !this.member.isOnlyWitnessed);
  }
}

/** The function through which `member` is called. It keeps the name, length and properties of `real`. */
export const recordingFunction = (member: Member, real?: AnyFunction): AnyFunction => new Recording(member, real).proxy;
