import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { componentOf } from '../../src/program/components';
import { filesLoadedFrom } from '../../src/program/imports/module-graph';
import { lineOf } from '../../src/syntax/expressions';
import { LintedProject } from './linted-project';
import type { Files } from './scratch-project';

const TEST = 'src/a.test.ts';
const modules = (...names: string[]) =>
  Object.fromEntries(names.map((name) => [`src/${name}.ts`, 'export default 1;']));

function withFrameworks(files: Files) {
  const project = new LintedProject(files, { lib: ['es2022'] });
  project.link('node_modules', path.join(import.meta.dirname, 'libraries/node_modules'));
  return project;
}

function loadedFiles(scratch: LintedProject) {
  const { project, file } = scratch.open(TEST);
  return [...filesLoadedFrom(project, [file], () => true)].slice(1).map((each) => path.parse(each.fileName).name);
}

const VUE = `<template>
  <side-bar v-focus :size>{{ row.unused }} {{ \`\${label}\` }}</side-bar>
</template>
<script lang="ts">
export const rows = 1
export default { name: 'Page' }
</script>
<script setup lang="ts">
import SideBar from './bar'; import vFocus from './focus'; import size from './size'; import label from './label'; import unused from './unused';
const row = { unused: 1 };
</script>`;

const SVELTE = `<script module lang="ts">
  export const rows = 1;
</script>
<script lang="ts">
  import Bar from './bar'; import focus from './focus'; import size from './size'; import label from './label'; import unused from './unused';
  const row = { unused: 1 };
</script>
<Bar.Item {size} /><p use:focus>{row.unused} {$label}</p>
<style lang="scss">$gap: 1px; // not CSS
</style>`;

describe.for([
  ['vue', VUE, 5, 10],
  ['svelte', SVELTE, 2, 6],
])('a .%s file', ([extension, text, loadLine, mountLine]) => {
  const name = `src/Page.${extension}`;
  const files = {
    ...modules('bar', 'focus', 'size', 'label', 'unused'),
    [name]: text,
    [TEST]: `import './Page.${extension}';`,
  };

  it('loads what its markup uses', () => {
    expect(loadedFiles(withFrameworks(files))).toEqual(['Page', 'bar', 'focus', 'size', 'label']);
  });

  it('has its statements at their lines, and tells when they run', () => {
    const file = withFrameworks(files).open(TEST).fileAt(name);
    const component = componentOf(file)!;
    expect(component.framework).toBe(extension);
    expect(file.statements.filter(component.runsOnMount).map(lineOf)).toEqual([mountLine]);
    expect(lineOf(file.statements[0])).toBe(loadLine);
  });

  it('is unknown without its framework, and when it does not parse', () => {
    expect(loadedFiles(new LintedProject(files))).toEqual([]);
    expect(loadedFiles(withFrameworks({ ...files, [name]: text.replace('rows = 1', 'rows = (') }))).toEqual([]);
  });

  it('is read again after an edit', () => {
    const project = withFrameworks(files);
    expect(loadedFiles(project)).toContain('label');
    project.write({ [name]: text.replace('label}', 'other}') });
    expect(loadedFiles(project)).not.toContain('label');
  });

  it('is seen beside the parser’s program', () => {
    const project = withFrameworks(files);
    expect(project.loadedFor(`./Page.${extension}`, TEST, { parserOptions: { project: true } })).toBe(name);
  });
});

it('links mounted props to those that a component declares, and takes any stub for a component', async () => {
  const script = (code: string, setup = '') =>
    `<script ${setup} lang="ts">import type { Till } from './till';\n${code}</script>`;
  const runtimeProps = "{ till: Object as import('vue').PropType<Till> }";
  const components = {
    'Typed.vue': script('withDefaults(defineProps<{ till?: Till }>(), {});', 'setup'),
    'Runtime.vue': script(`defineProps(${runtimeProps});`, 'setup'),
    'Options.vue': script(
      `import { defineComponent } from 'vue'; export default defineComponent({ props: ${runtimeProps} });`,
    ),
    'Runes.svelte': script('let { till }: { till: Till } = $props();'),
    'Legacy.svelte': script('export let till: Till;'),
  };
  const stale = (name: string) => `{ id: 'attribute', till: { open: vi.fn(), ${name}: vi.fn() } }`;
  const project = withFrameworks({
    ...Object.fromEntries(Object.entries(components).map(([name, text]) => [`src/${name}`, text])),
    'src/Plain.vue': '<script>export default { data: () => ({}) };</script>',
    'src/till.ts': 'export interface Till { open(): void; close(): void }',
    [TEST]: `import { mount, shallowMount as shallow } from '@vue/test-utils';
      import { render } from '@testing-library/svelte';
      import * as svelte from 'svelte';
      ${Object.keys(components)
        .map((name) => `import ${path.parse(name).name} from './${name}';`)
        .join('\n')}
      vi.mock('./Plain.vue', () => ({ default: { template: '<i />', setup: vi.fn() } }));
      mount(Typed, { props: ${stale('one')} });
      shallow(Runtime, { propsData: ${stale('two')} });
      const options = { props: ${stale('three')} };
      mount(Options, options);
      render(Runes, ${stale('four')});
      svelte.mount(Legacy, { props: ${stale('five')} });
      mount(Typed, { props: ${stale('close')} });`,
  });
  expect(await project.lint(TEST)).toEqual(
    ['one', 'two', 'three', 'four', 'five'].map((name) =>
      expect.stringContaining(`\`Till\` has no member \`${name}\``),
    ),
  );
});

it('does not take mounted props for a hand-rolled double', async () => {
  const project = withFrameworks({
    'src/Probe.svelte': `<script lang="ts">interface Props { onReady(n: number): void }\nlet { onReady }: Props = $props();</script>`,
    [TEST]: `import { render } from '@testing-library/svelte';
      import Probe from './Probe.svelte';
      let seen = 0;
      render(Probe, { onReady: (n: number) => { seen = n; } });`,
  });
  expect(await project.lint(TEST, 'recommended')).toEqual([]);
});

describe('a member that a component needs once it is mounted', () => {
  const vue = (code: string, markup = '') => `<script setup lang="ts">import { onMounted, ref } from 'vue';
    import { useTill } from './till'; const till = useTill(); ${code}</script><template><p>${markup}</p></template>`;
  const svelte = (code: string, markup = '') => `<script lang="ts">import { onMount } from 'svelte';
    import { useTill } from './till'; import Child from './Child.svelte'; const till = useTill(); ${code}</script>${markup}`;
  const MOUNT = "import { mount as show } from '@vue/test-utils';";
  const RENDER = "import { render as show } from '@testing-library/svelte';";
  const SERVE = "import { render as show } from 'svelte/server';";

  it.for([
    ['in onMounted', 'vue', vue('onMounted(() => till.close());'), MOUNT, 1],
    [
      'not where a ref is bound',
      'vue',
      vue('const el = ref(null); onMounted(() => el.value || till.close());', '<i ref="el" />'),
      MOUNT,
      0,
    ],
    ['in onMount', 'svelte', svelte('onMount(() => till.close());'), RENDER, 1],
    ['in an effect', 'svelte', svelte('$effect(() => till.close());'), RENDER, 1],
    ['not on a server', 'svelte', svelte('onMount(() => till.close());'), SERVE, 0],
    [
      'not where a variable is bound',
      'svelte',
      svelte('let el; onMount(() => el || till.close());', '<i bind:this={el}></i>'),
      RENDER,
      0,
    ],
    ['in a child', 'svelte', svelte('', '<div><Child /></div>'), RENDER, 1],
    ['not in one behind a condition', 'svelte', svelte('let { on } = $props();', '{#if on}<Child />{/if}'), RENDER, 0],
  ] as const)('is sure %s', async ([, extension, text, header, reports]) => {
    const project = withFrameworks({
      [`src/Page.${extension}`]: text,
      'src/Child.svelte': `<script lang="ts">import { useTill } from './till'; useTill().close();</script>`,
      'src/till.ts': 'export const useTill = () => ({ open() {}, close() {} });',
      [TEST]: `${header} import Page from './Page.${extension}';
        vi.mock('./till', () => ({ useTill: () => ({ open: vi.fn() }) }));
        it('shows', () => { show(Page); });`,
    });
    expect(await project.lint(TEST)).toEqual(Array(reports).fill(expect.stringContaining('has no `close`')));
  });
});
