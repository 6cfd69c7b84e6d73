// Checks and compiles a project. Trees, symbols and types pile up, and point at each other.
import {digest, random, report, times, word} from './kit.mjs';
import ts from 'typescript';

export const sizes = {default: {modules: 20}, small: {modules: 1}};

// A program cannot read TypeScript's lib.d.ts, so this declares what the project uses.
const library = `
interface Object {} interface Function {} interface CallableFunction {} interface NewableFunction {}
interface IArguments {} interface Boolean {} interface Number {} interface RegExp {}
interface String { length: number }
interface Array<T> {
    [index: number]: T;
    length: number;
    push(item: T): number;
    map<U>(change: (item: T) => U): U[];
    filter(test: (item: T) => unknown): T[];
    reduce<U>(add: (sum: U, item: T) => U, first: U): U;
}
type Partial<T> = {[K in keyof T]?: T[K]};
type Pick<T, K extends keyof T> = {[P in K]: T[P]};
type Extract<T, U> = T extends U ? T : never;`;

// About one module in four has a type error.
function moduleSource(i) {
    const other = random(i || 1), [text, count, tags] = times(3, k => word() + k);
    return `${i ? `import {Model${other}, Store${other}} from './m${other}';` : ''}
export interface Model${i} { id: number; ${text}: string; ${count}: number; ${tags}: string[]; owner?: Model${other} }
export type Event${i} =
    | {kind: 'add', model: Model${i}}
    | {kind: 'edit', id: number, change: Partial<Model${i}>}
    | {kind: 'remove', id: number};
export class Store${i}<T extends {id: number}> {
    constructor(private items: T[] = []) {}
    add(item: T) { this.items.push(item); return this; }
    where(test: (item: T) => boolean) { return new Store${i}(this.items.filter(test)); }
    column<K extends keyof T>(key: K) { return this.items.map(item => item[key]); }
}
export function apply(models: Model${i}[], event: Event${i}): Model${i}[] {
    switch (event.kind) {
    case 'add': return [...models, event.model];
    case 'edit': return models.map(model => model.id === event.id ? {...model, ...event.change} : model);
    case 'remove': return models.filter(model => model.id !== event.id);
    }
}
export function summary(event: Extract<Event${i}, {kind: 'add'}>): Pick<Model${i}, '${text}' | '${count}'> {
    const counts = new Store${other}<Model${i}>().add(event.model).where(model => model.owner?.id !== 0).column('${count}');
    return {${text}: event.model.${random(4) ? text : tags}, ${count}: counts.reduce((sum, each) => sum + each, 0)};
}`;
}

export function main({modules}) {
    const files = new Map([['/lib.d.ts', library], ...times(modules, i => [`/m${i}.ts`, moduleSource(i)])]);
    const options = {strict: true, noLib: true, types: [], target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.ES2022};
    const program = ts.createProgram([...files.keys()], options, {
        getSourceFile: (name, version) => ts.createSourceFile(name, files.get(name), version),
        fileExists: name => files.has(name),
        readFile: name => files.get(name),
        writeFile: (name, text) => digest(text),
        getDefaultLibFileName: () => '/lib.d.ts',
        getCurrentDirectory: () => '/',
        getCanonicalFileName: name => name,
        useCaseSensitiveFileNames: () => true,
        getNewLine: () => '\n',
    });
    const errors = ts.getPreEmitDiagnostics(program);
    digest(errors.map(error => [error.file?.fileName, error.start, ts.flattenDiagnosticMessageText(error.messageText, ' ')]));
    program.emit();
    report(`${modules} modules, ${errors.length} errors`);
    return program;
}
