// Each loads only what it uses, since loading is part of what is measured.

async function parsing(parserOptions) {
  const { default: parser } = await import('@typescript-eslint/parser');
  return { files: ['**/*.?([cm])[jt]s?(x)'], languageOptions: { parser, parserOptions } };
}

const withTypes = () => parsing({ projectService: true, tsconfigRootDir: process.cwd() });
const recommended = async () => (await import(process.env.BENCHMARK_PLUGIN)).default.configs.recommended;
const typeChecked = async () => (await import('typescript-eslint')).default.configs.recommendedTypeChecked;

const PARTS = {
  floor: [withTypes],
  'parser-program': [withTypes, recommended],
  'own-program': [recommended],
  'type-checked': [withTypes, typeChecked],
  'type-checked-plus': [withTypes, typeChecked, recommended],
};

export async function configNamed(name) {
  const parts = [];
  for (const load of PARTS[name]) parts.push(await load());
  return parts.flat();
}
