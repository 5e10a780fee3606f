import type ts from 'typescript';
import { append } from '../syntax/file-index';
import type { ModuleMock } from './facts';
import { labelOf } from './handovers';
import type { Supply } from './links';
import { decisiveRoles, type Role } from './roles';
import { Survey } from './survey';
import { isCallable, isHolder, realTypes, type Value } from './values';

/** What rules read: a file's survey, with the questions that several rules ask of it. */
export class Model extends Survey {
  private readonly answers = new Map<unknown, unknown>();

  get moduleMocks(): readonly ModuleMock[] {
    return this.facts.moduleMocks;
  }

  /** Runs an analysis once, however many rules want its result. */
  shared<Result>(analyse: (model: Model) => Result): Result {
    if (!this.answers.has(analyse)) this.answers.set(analyse, analyse(this));
    return this.answers.get(analyse) as Result;
  }

  rolesOf(value: Value): Role[] {
    return decisiveRoles(this.links.roles.get(value)?.filter(({ context }) => context !== 'expected'));
  }

  /** What some values are, or stand in for; nothing if one of them has no known original. */
  originalsOf(values: readonly Value[], subject: ts.Node): Role[] {
    const label = labelOf(subject);
    const reals = realTypes(values).map((type): Role => ({
      type,
      context: 'member',
      via: 'stub',
      site: subject,
      label,
      forced: true,
      depth: 0,
    }));
    const doubles = values.filter((value) => isCallable(value) || isHolder(value)).map((value) => this.rolesOf(value));
    return reals.length === 0 && doubles.some((roles) => roles.length === 0) ? [] : [...doubles.flat(), ...reals];
  }

  /** The linked members that test code supplies under a name. */
  suppliesNamed(name: string): readonly Supply[] {
    return this.shared(suppliesByName).get(name) ?? [];
  }
}

function suppliesByName({ links }: Model): Map<string, Supply[]> {
  const byName = new Map<string, Supply[]>();
  for (const supply of links.supplies.values()) append(byName, supply.member.name, supply);
  return byName;
}
