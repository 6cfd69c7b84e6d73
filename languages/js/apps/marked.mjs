// Renders a forum's comments, and keeps the latest. Little else outlives its request.
import {digest, markRequest, pick, random, report, times, word, words} from './kit.mjs';
import {marked} from 'marked';

export const sizes = {default: {requests: 1200}, small: {requests: 50}};

const KEPT = 800;

const phrase = () => pick([
    () => words(6), () => `**${words(2)}**`, () => `_${word()}_`, () => `\`${word()}()\``,
    () => `[${words(2)}](/${word()})`,
])();
const line = () => times(1 + random(3), phrase).join(' ');
const block = () => pick([
    line, line, () => `## ${words(3)}`, () => `> ${line()}`,
    () => times(2 + random(2), () => `- ${phrase()}`).join('\n'),
    () => `\`\`\`js\nif (${word()} < 1) ${word()}();\n\`\`\``,
    () => `| ${word()} | ${word()} |\n| --- | --: |\n| ${phrase()} | ${random(1000)} |`,
])();

export function main({requests}) {
    const latest = [];
    markRequest();
    for (let i = 0; i < requests; i++) {
        const text = times(1 + random(3), block).join('\n\n'), html = marked.parse(text);
        latest[i % KEPT] = {text, html};
        digest(html);
        markRequest();
    }
    report(`${requests} comments`);
    return latest;
}
