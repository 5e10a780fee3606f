import ts from 'typescript';
import { isAssignment, isCast } from '../syntax/expressions';
import { indexOf } from '../syntax/file-index';
import { isFunctionNode } from '../syntax/functions';
import { isMatcherCall } from './assertions';
import { recogniseCall } from './framework-calls';
import { Facts, type ManualMock } from './facts';
import { linkArguments, linkAssignment, linkHeritage, linkJsx, linkReturns, linkToWrittenType } from './handovers';
import { Links } from './links';
import { recogniseAccesses, recogniseAssignment, recogniseReflection } from './member-uses';
import { recogniseManualMock } from './module-mocks';
import type { Project } from './project';
import { linkOverride, linkProvider } from './providers';
import { Tracer } from './tracer';

/** Everything that is known of one test file: its values, what they stand in for, and what is done with them. */
export class Survey {
  readonly tracer: Tracer;
  readonly links: Links;
  readonly checker: ts.TypeChecker;
  readonly facts = new Facts();
  readonly manualMock: ManualMock | undefined;

  constructor(
    readonly project: Project,
    readonly file: ts.SourceFile,
  ) {
    this.checker = project.checker;
    this.tracer = new Tracer(project, file);
    this.links = new Links(this.tracer);
    for (const statement of file.statements) this.visitStatement(statement);
    recogniseAccesses(this);
    this.manualMock = recogniseManualMock(this);
    // A set's loop also reaches what is added while it runs: helpers that helpers use.
    for (const statement of this.tracer.helperStatements) this.visitStatement(statement);
    this.linkUnhandedClasses();
  }

  owns(node: ts.Node): boolean {
    return node.getSourceFile() === this.file;
  }

  private visitStatement(statement: ts.Node): void {
    for (const site of indexOf(statement.getSourceFile()).sites.get(statement) ?? []) this.visit(site);
  }

  private visit(site: ts.Node): void {
    if (ts.isCallExpression(site)) {
      // A matcher is read along with its `expect`, and hands nothing over.
      if (isMatcherCall(this, site)) return;
      if (!recogniseCall(this, site) && !recogniseReflection(this, site) && !linkOverride(this, site))
        linkArguments(this, site);
    } else if (ts.isNewExpression(site)) linkArguments(this, site);
    else if (isCast(site)) linkToWrittenType(this, site.expression, site.type, 'cast');
    else if (ts.isSatisfiesExpression(site)) linkToWrittenType(this, site.expression, site.type, 'declaration');
    else if (ts.isPropertyAssignment(site)) linkProvider(this, site);
    else if (ts.isJsxAttribute(site) || ts.isJsxSpreadAttribute(site)) linkJsx(this, site);
    else if (ts.isHeritageClause(site)) linkHeritage(this, site);
    else if (isFunctionNode(site)) linkReturns(this, site);
    else if (isAssignment(site)) {
      if (!recogniseAssignment(this, site)) linkAssignment(this, site);
    } else if (
      (ts.isVariableDeclaration(site) || ts.isPropertyDeclaration(site) || ts.isParameter(site)) &&
      site.initializer &&
      site.type
    ) {
      linkToWrittenType(this, site.initializer, site.type, 'declaration');
    }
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
