// Writes this process's heap to FILE, and again to FILE.gz with its keys reversed, and prints the
// three figures that gclab should find, counted with none of gclab's code.
const fs = require('fs');
const file = process.argv[2];

globalThis.list = null;
for (let i = 0; i < 20000; i++) globalThis.list = {next: globalThis.list};
globalThis.wide = Array(100000).fill(globalThis.list);
globalThis.weak = new WeakRef(globalThis.wide);
require('v8').writeHeapSnapshot(file);

const heap = JSON.parse(fs.readFileSync(file, 'utf8'));
const reversed = JSON.stringify(Object.fromEntries(Object.entries(heap).reverse()), null, 1);
fs.writeFileSync(file + '.gz', require('zlib').gzipSync(reversed, {level: 1}));

const {meta, node_count} = heap.snapshot;
const column = (array, fields, name) => {
    const position = fields.indexOf(name);
    return record => array[record * fields.length + position];
};
const size = column(heap.nodes, meta.node_fields, 'self_size');
const edgeCount = column(heap.nodes, meta.node_fields, 'edge_count');
const type = column(heap.edges, meta.edge_fields, 'type');
const target = column(heap.edges, meta.edge_fields, 'to_node');
const typeNames = meta.edge_types[meta.edge_fields.indexOf('type')];

const firstEdge = [0];
for (let node = 0; node < node_count; node++) firstEdge.push(firstEdge[node] + edgeCount(node));

const live = new Set([0]);
let bytes = 0;
for (const node of live) {
    bytes += size(node);
    for (let edge = firstEdge[node]; edge < firstEdge[node + 1]; edge++) {
        const name = typeNames[type(edge)];
        if (name !== 'weak' && (name !== 'shortcut' || node === 0))
            live.add(target(edge) / meta.node_fields.length);
    }
}
console.log(JSON.stringify({allocations: node_count, live_objects: live.size, live_bytes: bytes}));
