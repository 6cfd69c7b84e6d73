// Formats one file after another. Each file's tree and layout die when it is done.
import {digest, report} from './kit.mjs';
import {moduleSource} from './source.mjs';
import {format} from 'prettier/standalone';
import * as acorn from 'prettier/plugins/acorn';
import * as estree from 'prettier/plugins/estree';

export const sizes = {default: {files: 4, functions: 6}, small: {files: 1, functions: 2}};

export async function main({files, functions}) {
    for (let i = 0; i < files; i++)
        digest(await format(moduleSource(`m${i}`, functions), {parser: 'acorn', plugins: [acorn, estree]}));
    report(`${files} files`);
}
