import ts from '#typescript';
import { isAssignment, isCast } from '../syntax/expressions';
import { indexOf, isVariable } from '../syntax/file-index';
import { isFunctionNode } from '../syntax/functions';
import { isMatcherCall } from './assertions';
import { recogniseCall } from './framework-calls';
import { linkArguments, linkAssignment, linkHeritage, linkJsx, linkReturns, linkToWrittenType } from './handovers';
import { recogniseAssignment, recogniseReflection } from './member-uses';
import { linkMountedProps } from './mounted-props';
import { linkOverride, linkProvider } from './providers';
import type { Survey } from './survey';

export function recogniseStatement(survey: Survey, statement: ts.Node): void {
  for (const site of indexOf(statement.getSourceFile()).sites.get(statement) ?? []) recogniseSite(survey, site);
}

function recogniseSite(survey: Survey, site: ts.Node): void {
  if (ts.isCallExpression(site)) {
    // A matcher is read along with its `expect`, and hands nothing over.
    if (isMatcherCall(survey, site)) return;
    if (linkMountedProps(survey, site)) return;
    if (!recogniseCall(survey, site) && !recogniseReflection(survey, site) && !linkOverride(survey, site))
      linkArguments(survey, site);
  } else if (ts.isNewExpression(site)) linkArguments(survey, site);
  else if (isCast(site)) linkToWrittenType(survey, site.expression, site.type, 'cast');
  else if (ts.isSatisfiesExpression(site)) linkToWrittenType(survey, site.expression, site.type, 'declaration');
  else if (ts.isPropertyAssignment(site)) linkProvider(survey, site);
  else if (ts.isJsxAttribute(site) || ts.isJsxSpreadAttribute(site)) linkJsx(survey, site);
  else if (ts.isHeritageClause(site)) linkHeritage(survey, site);
  else if (isFunctionNode(site)) linkReturns(survey, site);
  else if (isAssignment(site)) {
    if (!recogniseAssignment(survey, site)) linkAssignment(survey, site);
  } else if (isVariable(site) && site.initializer && site.type) {
    linkToWrittenType(survey, site.initializer, site.type, 'declaration');
  }
}
