// Checks and compiles a project after each edit. Most syntax trees are kept, while each build's
// types pile up, point at each other, and die together.
import {digest, random, report, times, word} from './kit.mjs';
import ts from 'typescript';

export const sizes = {default: {modules: 8, builds: 6}, small: {modules: 1, builds: 3}};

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

// One module in four has a type error.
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
    return {${text}: event.model.${i % 4 ? text : tags}, ${count}: counts.reduce((sum, each) => sum + each, 0)};
}`;
}

function build(files) {
    const options = {strict: true, noLib: true, types: [], target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.ES2022};
    const program = ts.createProgram([...files.keys()], options, {
        getSourceFile: name => files.get(name),
        fileExists: name => files.has(name),
        readFile: name => files.get(name)?.text,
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
    return {program, errors};
}

export function main({modules, builds}) {
    const files = new Map();
    const save = (name, text) => files.set(name, ts.createSourceFile(name, text, ts.ScriptTarget.ES2022));
    const edit = i => save(`/m${i}.ts`, moduleSource(i));
    save('/lib.d.ts', library);
    times(modules, edit);
    let built = build(files);
    for (let i = 1; i < builds; i++) {
        edit(random(modules));
        built = build(files);
    }
    report(`${builds} builds of ${modules} modules, ${built.errors.length} errors`);
    return built;
}
