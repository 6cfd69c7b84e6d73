// Compresses and mangles a bundle, whose whole tree is live and is rewritten in place.
import {digest, report, times} from './kit.mjs';
import {moduleSource} from './source.mjs';
import {minify_sync} from 'terser';

export const sizes = {default: {modules: 8, functions: 8}, small: {modules: 2, functions: 2}};

export function main({modules, functions}) {
    const files = Object.fromEntries(times(modules, i => [`m${i}.js`, moduleSource(`m${i}`, functions)]));
    const bundle = minify_sync(files, {module: true});
    digest(bundle.code);
    report(`${modules} modules`);
    return bundle;
}
