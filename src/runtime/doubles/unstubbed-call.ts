import { entryPoint, fail, failure } from '../failure.js';
import type { Call, Imitation, Member } from '../model.js';
import { formatAccess, formatArguments, INSPECT } from '../values/format.js';
import { tagOf } from '../values/reflection.js';

// Nest calls these on every provider that has them.
const LIFECYCLE_HOOK = /^(onModule(Init|Destroy)|onApplication(Bootstrap|Shutdown)|beforeApplicationShutdown)$/;

/** The answer to a call by which printers look at an object, if this is one. */
function answerPrinter({ key, owner }: Member, { self, args }: Call): unknown {
  if (key === 'toJSON') return { ...(self as object) };
  if (key === 'hasAttribute' && args[0] === 'is') return false;
  const asksForText = key === 'toString' || key === 'valueOf' || (key === 'inspect' && Object(args[1]).stylize);
  return asksForText ? `[fake ${owner}]` : undefined;
}

function adviceToStub(member: Member, { copies, scope }: Call): string {
  const stubbed = member.stubsIn(scope).map((stub) => `\n  ${member.show(stub.pattern)}`);
  const cure = `Stub it:\n  stub(…)${formatAccess(member.key!)}${formatArguments(copies)}.returns(…)`;
  return stubbed.length ? `${cure}\nIts stubs are for other arguments:${stubbed.join('')}` : cure;
}

/** Behind the proxy that an unstubbed call returns. It is a function so that calling the result can be refused. */
type MissingResult = () => [Member, Call];

function refuseUse(result: MissingResult, use: string): never {
  const [member, call] = result();
  fail(`${member.show(call.copies)} is not stubbed, so its result cannot be ${use}. ${adviceToStub(member, call)}`);
}

const MISSING_RESULT: ProxyHandler<MissingResult> = {
  get: entryPoint((result: MissingResult, key: PropertyKey): unknown => {
    if (key === 'then') return undefined;
    if (key === INSPECT) return (): string => `[result of unstubbed ${result()[0].show(result()[1].copies)}]`;
    return refuseUse(result, key === Symbol.toPrimitive ? 'converted' : `asked for \`${String(key)}\``);
  }),
  set: entryPoint((result: MissingResult) => refuseUse(result, 'written to')),
  ownKeys: entryPoint((result: MissingResult) => refuseUse(result, 'spread')),
  apply: entryPoint((result: MissingResult) => refuseUse(result, 'called')),
};

export const NO_RESULT = Symbol();

export const missingResult = (member: Member, call: Call): unknown =>
  new Proxy<MissingResult>(() => [member, call], MISSING_RESULT);

/** What a fake does with a call for which no stub gives an outcome. */
export function answerAsFake(member: Member, imitation: Imitation, call: Call, isStubbed: boolean): unknown {
  const key = member.key!;
  const isWrite = member.isProperty && call.args.length > 0;
  if (!isWrite && imitation.defaults && Object.hasOwn(imitation.defaults, key)) {
    const result = imitation.defaults[key];
    return tagOf(member.models[0]) === 'AsyncFunction' ? Promise.resolve(result) : result;
  }
  if (isStubbed) return undefined;
  const printed = answerPrinter(member, call);
  if (printed !== undefined) return printed;
  if (imitation.strictSince && !LIFECYCLE_HOOK.test(String(key))) {
    const refusal = failure(
      `A strict fake refused ${member.show(call.args)}. ${adviceToStub(member, call)}`,
      imitation.strictSince,
    );
    call.scope?.refusals.push(refusal);
    throw refusal;
  }
  return NO_RESULT;
}
