import { entryPoint } from '../failure.js';
import type { Call, Imitation, Member } from '../model.js';
import { contains, refuse } from '../scope.js';
import { state } from '../state.js';
import { formatAccess, formatArguments, INSPECT } from '../values/format.js';
import { tagOf } from '../values/reflection.js';
import { copiesOf } from './recorded-call.js';

/** The answer to a call by which printers look at an object, if this is one. */
function answerPrinter({ key, owner }: Member, { self, first, second }: Call): unknown {
  if (key === 'toJSON') return { ...(self as object) };
  if (key === 'hasAttribute' && first === 'is') return false;
  const asksForText = key === 'toString' || key === 'valueOf' || (key === 'inspect' && Object(second).stylize);
  return asksForText ? `[fake ${owner}]` : undefined;
}

export function adviceToStub(member: Member, call: Call): string {
  const stubbed = member.stubsIn(call.scope).map((stub) => `\n  ${member.show(stub.pattern)}`);
  const cure = `Stub it:\n  stub(…)${formatAccess(member.key!)}${formatArguments(copiesOf(call))}.returns(…)`;
  return stubbed.length ? `${cure}\nIts stubs are for other arguments:${stubbed.join('')}` : cure;
}

const refuseUse = entryPoint((member: Member, call: Call, use: string): never =>
  refuse(
    `${member.show(copiesOf(call))} is not stubbed, so its result cannot be ${use}. ${adviceToStub(member, call)}`,
    member.imitationIn(call.scope)?.strictSince ?? member.stubs.at(-1)?.site,
    call.caller && call.scope,
  ),
);

/** The handler of the placeholder that an unstubbed call returns. */
class MissingResult implements ProxyHandler<object> {
  constructor(
    private readonly member: Member,
    private readonly call: Call,
  ) {}

  get(_: object, key: PropertyKey): unknown {
    if (key === 'then') return undefined;
    if (key === INSPECT) return (): string => `[result of unstubbed ${this.member.show(copiesOf(this.call))}]`;
    return refuseUse(this.member, this.call, key === Symbol.toPrimitive ? 'converted' : `asked for \`${String(key)}\``);
  }
  set(): never {
    return refuseUse(this.member, this.call, 'written to');
  }
  ownKeys(): never {
    return refuseUse(this.member, this.call, 'spread');
  }
  apply(): never {
    return refuseUse(this.member, this.call, 'called');
  }
}

// It is a function so that calling the result can be refused.
const unstubbed = (): void => undefined;

export const NO_RESULT = Symbol();

export const missingResult = (member: Member, call: Call): unknown =>
  new Proxy(unstubbed, new MissingResult(member, call));

/** What a fake does with a call for which no stub gives an outcome. */
export function answerAsFake(member: Member, imitation: Imitation, call: Call, isStubbed: boolean): unknown {
  const key = member.key!;
  const isWrite = member.isProperty && call.given;
  if (!isWrite && imitation.defaults && Object.hasOwn(imitation.defaults, key)) {
    const write = member.writes?.findLast(({ scope }) => contains(scope, call.scope));
    const result = write ? write.first : imitation.defaults[key];
    return tagOf(member.models[0]) === 'AsyncFunction' ? Promise.resolve(result) : result;
  }
  if (isStubbed) return undefined;
  if (member.nested && !isWrite) return member.nested;
  const printed = answerPrinter(member, call);
  if (printed !== undefined) return printed;
  if (imitation.strict) state.host?.checkStrictly(member, imitation, call);
  return NO_RESULT;
}
