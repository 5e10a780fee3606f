import path from 'node:path';
import { ESLint } from 'eslint';
import { identifyModule } from '../../src/program/module-identity';
import { projectOf } from '../../src/program/project';
import { plugin } from '../support/project';
import { ScratchProject, SMALL, type Files, type ProbeOptions } from './scratch-project';

/** A small project that can say what the plugin sees in it. */
export class LintedProject extends ScratchProject {
  constructor(files: Files, compilerOptions: object = {}) {
    super({ 'package.json': {}, 'tsconfig.json': { compilerOptions: { ...SMALL, ...compilerOptions } }, ...files });
  }

  open(name: string, options: ProbeOptions = {}) {
    const { program, sourceFile } = this.probe(name, options);
    const project = projectOf(program, { cwd: this.root, aliases: options.aliases ?? {} });
    return { project, file: sourceFile, fileAt: (other: string) => program.getSourceFile(this.path(other))! };
  }

  /** The file that the plugin takes the runner to load for a specifier. */
  loadedFor(specifier: string, name: string, options?: ProbeOptions) {
    const { project, file } = this.open(name, options);
    return this.nameOf(identifyModule(project, specifier, file).source);
  }

  nameOf(file?: { fileName: string }) {
    return file && path.relative(this.root, file.fileName).replaceAll(path.sep, '/');
  }

  /** By default, the messages of the rules that find drift. */
  async lint(name: string, preset = 'correctness') {
    const eslint = new ESLint({ cwd: this.root, overrideConfigFile: true, overrideConfig: plugin.configs[preset] });
    const [{ messages }] = await eslint.lintFiles(name);
    return messages.map(({ message }) => message);
  }
}
