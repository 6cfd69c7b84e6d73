// Renders pages of a catalogue that stays live. Elements and pieces of HTML die young.
import {digest, markRequest, random, report, skewed, times, word, words} from './kit.mjs';
import {createContext, createElement as h, useContext, useMemo, useState} from 'react';
import {renderToString} from 'react-dom/server.edge';

export const sizes = {default: {products: 20000, requests: 1000}, small: {products: 200, requests: 30}};

const Currency = createContext('$');

const Price = ({cents}) => h('b', {className: 'price'}, useContext(Currency), (cents / 100).toFixed(2));

function Product({product}) {
    const [count] = useState(1);
    return h('li', {className: product.stock ? 'product' : 'product sold-out'},
             h('a', {href: `/products/${product.id}`}, product.name),
             h(Price, product.price),
             product.tags.map((tag, i) => h('i', {key: i}, tag)),
             product.stock > 0 && h('button', {style: {marginLeft: 4}}, `Add ${count}`));
}

function Page({title, products}) {
    const sorted = useMemo(() => [...products].sort((a, b) => a.price.cents - b.price.cents), [products]);
    return h('main', null, h('h1', null, title), h('ul', null, sorted.map(product => h(Product, {key: product.id, product}))));
}

export function main({products, requests}) {
    const catalogue = times(products, id => ({
        id, name: words(2), price: {cents: random(10000)}, stock: random(5), tags: times(random(3), word),
    }));
    markRequest();
    for (let i = 0; i < requests; i++) {
        const first = random(products), shown = catalogue.slice(first, first + 2 + skewed(16));
        digest(renderToString(h(Currency, {value: i % 3 ? '$' : '€'}, h(Page, {title: words(2), products: shown}))));
        markRequest();
    }
    report(`${requests} pages`);
    return catalogue;
}
