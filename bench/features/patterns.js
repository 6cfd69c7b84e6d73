// Global replacing, splitting and matching of a long text, and two kinds of tokenizer.
const text = 'naïve 42 words\n'.repeat(n), token = /\d+|\s+|\p{L}+/uy;
let count = text.replace(/\d+/g, '<$&>').length + text.split(/\s+/).length;
for (const match of text.matchAll(/^(?<first>\S+)/gm)) count += match.groups.first.length;
while (token.test(text)) count++;
for (let rest = text; rest; count++) rest = rest.slice(/^.*\n/.exec(rest)[0].length);
console.log(count);
