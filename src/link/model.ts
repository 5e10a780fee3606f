import type ts from 'typescript';
import type { Checker } from '../program/checker';
import { append } from '../syntax/file-index';
import { Facts, type ManualMock, type ModuleMock } from '../recognise/facts';
import { labelOf } from '../recognise/handovers';
import { Links, type Supply } from './links';
import { decisiveRoles, type Role } from '../recognise/roles';
import type { Project } from '../program/project';
import { recogniseAccesses } from '../recognise/member-uses';
import { recogniseManualMock } from '../recognise/manual-mocks';
import { recogniseStatement } from '../recognise/sites';
import type { Survey } from '../recognise/survey';
import { FileTracer } from '../trace/file-tracer';
import type { Tracer } from '../trace/tracer';
import { isCallable, isHolder, realTypes, type Value } from '../trace/values';

/** Everything that is known of one test file: its values, what they stand in for, and what it does with them. */
export class Model implements Survey {
  readonly tracer: Tracer;
  readonly links: Links;
  readonly checker: Checker;
  readonly facts = new Facts();
  readonly manualMock: ManualMock | undefined;
  private readonly answers = new Map<unknown, unknown>();

  constructor(
    readonly project: Project,
    readonly file: ts.SourceFile,
  ) {
    this.checker = project.checker;
    const tracer = (this.tracer = new FileTracer(project, file));
    this.links = new Links(this.tracer);
    for (const statement of file.statements) recogniseStatement(this, statement);
    recogniseAccesses(this);
    this.manualMock = recogniseManualMock(this);
    // A set's loop also reaches what is added while it runs: helpers that helpers use.
    for (const statement of this.tracer.helperStatements) recogniseStatement(this, statement);
    this.linkUnhandedClasses();
    tracer.endSurvey();
  }

  owns(node: ts.Node): boolean {
    return node.getSourceFile() === this.file;
  }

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

  /** A class of this file that stands in for nothing is an original in its own right. */
  private linkUnhandedClasses(): void {
    const { tracer, links, checker } = this;
    const classes = [...tracer.made('instance'), ...tracer.made('class')].filter(({ node }) => this.owns(node));
    const doubles = new Set(classes.filter((value) => links.roles.has(value)).map(({ node }) => node));
    for (const value of classes) {
      const symbol = value.node.name && checker.getSymbolAtLocation(value.node.name);
      if (!symbol || doubles.has(value.node) || value.node.heritageClauses) continue;
      const type = value.kind === 'class' ? checker.getTypeOfSymbol(symbol) : checker.getDeclaredTypeOfSymbol(symbol);
      links.cast(value, {
        type,
        context: 'handed',
        via: 'self',
        site: value.node,
        label: symbol.name,
        forced: false,
        depth: 0,
      });
    }
  }
}

function suppliesByName({ links }: Model): Map<string, Supply[]> {
  const byName = new Map<string, Supply[]>();
  for (const supply of links.supplies.values()) append(byName, supply.member.name, supply);
  return byName;
}
