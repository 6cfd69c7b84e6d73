// Rebuilds a style sheet, as on each save. The tree has parent links, and plug-ins edit it in place.
import {digest, pick, random, report, times, word} from './kit.mjs';
import postcss from 'postcss';

export const sizes = {default: {rules: 600, builds: 4}, small: {rules: 40, builds: 1}};

const declaration = () => pick([
    () => `${pick(['margin', 'padding', 'inset'])}: ${random(32)}px ${random(32)}px`,
    () => `${pick(['color', 'background'])}: var(--${word()}, #${100 + random(900)})`,
    () => `${pick(['user-select', 'appearance'])}: none`,
    () => `font: ${10 + random(20)}px "${word()}", sans-serif`,
])();

const rule = depth => `.${word()}-${random(100)} {
    ${times(1 + random(4), declaration).join(';\n    ')};
    ${depth && !random(3) ? `&:hover > ${rule(depth - 1)}` : ''}
}`;

const plugin = {
    postcssPlugin: 'unnest-prefix-and-scale',
    Once(root) {
        root.walkRules(/&/, nested => {
            nested.selector = nested.selector.replace('&', nested.parent.selector);
            nested.parent.after(nested);
        });
        root.walkDecls(each => {
            if (each.value === 'none')
                each.cloneBefore({prop: '-webkit-' + each.prop});
            each.value = each.value.replace(/(\d+)px/g, (_, pixels) => pixels / 16 + 'rem');
        });
    },
};

export function main({rules, builds}) {
    const sheet = times(rules, () => rule(1));
    let built;
    for (let i = 0; i < builds; i++) {
        sheet[random(rules)] = rule(1);
        built = postcss([plugin]).process(sheet.join('\n'), {from: undefined, map: false});
        digest(built.css);
    }
    report(`${builds} builds of ${built.root.nodes.length} rules`);
    return built;
}
