import ts from '#typescript';
import { componentOf } from '../program/components';
import { vuePropsOf } from '../program/components/component-types';
import { linksOf, WHOLE_MODULE } from '../program/imports/import-bindings';
import { isAccess, unwrap, writtenName } from '../syntax/expressions';
import { symbolOf } from '../trace/symbols';
import type { Member } from '../trace/values';
import type { Role } from './roles';
import type { Survey } from './survey';

/** Where the argument after the component has the props: under `props`, at its top, or in either place. */
type PropsAt = 'option' | 'top' | 'either';

const MOUNTERS = new Map<string, Readonly<Record<string, PropsAt>>>([
  ['@vue/test-utils', { mount: 'option', shallowMount: 'option', renderToString: 'option' }],
  ['@nuxt/test-utils/runtime', { mountSuspended: 'option', renderSuspended: 'option' }],
  ['@testing-library/vue', { render: 'option' }],
  ['vitest-browser-vue', { render: 'option' }],
  ['vue', { h: 'top', createApp: 'top', createSSRApp: 'top' }],
  ['@testing-library/svelte', { render: 'either' }],
  ['@testing-library/svelte/svelte5', { render: 'either' }],
  ['vitest-browser-svelte', { render: 'either' }],
  ['svelte', { mount: 'option', hydrate: 'option' }],
  ['svelte/server', { render: 'option' }],
]);
const PROPS_OPTIONS = ['props', 'propsData'];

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
  const holdsProps = ({ name }: Member): boolean => PROPS_OPTIONS.includes(name);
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

function propsTypeOf(checker: ts.TypeChecker, component: ts.Expression): ts.Type | undefined {
  const named = ts.isIdentifier(component) ? symbolOf(checker, component) : checker.getSymbolAtLocation(component);
  const symbol = named && named.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(named) : named;
  const declaration = symbol?.declarations?.find(ts.isExportAssignment);
  const declared = declaration && componentOf(declaration.getSourceFile());
  return declared ? declared.propsType(checker) : vuePropsOf(checker, checker.getTypeAtLocation(component));
}
