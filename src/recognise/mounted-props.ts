import ts from '#typescript';
import type { PropsAt } from '../libraries/library-vocabulary';
import { svelteMounters } from '../libraries/svelte';
import { propsOptions, vueMounters } from '../libraries/vue';
import type { Checker } from '../program/checker';
import { componentOf } from '../program/components';
import { vuePropsOf } from '../program/components/component-types';
import { linksOf, WHOLE_MODULE } from '../program/imports/import-bindings';
import { isAccess, unwrap, writtenName } from '../syntax/expressions';
import { symbolOf } from '../trace/symbols';
import type { Member } from '../trace/values';
import type { Role } from './roles';
import type { Survey } from './survey';

const MOUNTERS = new Map(Object.entries({ ...vueMounters, ...svelteMounters }));

/** Links the props in `mount(Component, { props })` and its kin to those that the component declares. */
export function linkMountedProps(survey: Survey, call: ts.CallExpression): boolean {
  const { tracer, checker, links } = survey;
  const [component, given] = call.arguments;
  const place = given && placeOfProps(call);
  const type = place && component && propsTypeOf(checker, unwrap(component));
  if (!given || !type) return false;
  // A component passes on the attributes that it does not declare.
  const role = (wanted: ts.Type, site: ts.Node): Role => ({
    type: wanted,
    context: 'handed',
    via: 'argument',
    site,
    label: 'props',
    forced: true,
    open: true,
    depth: 0,
  });
  const options = tracer
    .valuesOf(given)
    .flatMap((value) => (value.kind === 'object' ? tracer.members.of(value).members : []));
  const holdsProps = ({ name }: Member): boolean => propsOptions.includes(name);
  if (place === 'top' || (place === 'either' && !options.some(holdsProps))) links.link(given, role(type, given));
  else
    for (const option of options)
      links.link(option.source, role(holdsProps(option) ? type : checker.getAnyType(), given), option.values());
  return true;
}

function placeOfProps(call: ts.CallExpression): PropsAt | undefined {
  const callee = unwrap(call.expression);
  const variable = isAccess(callee) ? callee.expression : callee;
  const binding = ts.isIdentifier(variable) ? linksOf(call.getSourceFile()).bindings.get(variable.text) : undefined;
  const mounters = binding && MOUNTERS.get(binding.request.specifier.text);
  if (!mounters || isAccess(callee) !== (binding.imported === WHOLE_MODULE)) return undefined;
  const name = (isAccess(callee) ? writtenName(callee) : binding.imported) ?? '';
  return Object.hasOwn(mounters, name) ? mounters[name] : undefined;
}

function propsTypeOf(checker: Checker, component: ts.Expression): ts.Type | undefined {
  const named = ts.isIdentifier(component) ? symbolOf(checker, component) : checker.getSymbolAtLocation(component);
  const symbol = named && named.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(named) : named;
  const declaration = symbol?.declarations?.find(ts.isExportAssignment);
  const declared = declaration && componentOf(declaration.getSourceFile());
  return declared ? declared.propsType(checker) : vuePropsOf(checker, checker.getTypeAtLocation(component));
}
