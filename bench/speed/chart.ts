import type { Measurement } from "./measure.js";
import { type Result, resultsOf } from "./results.js";
import { DETAILS, TASKS } from "./tasks.js";

const WIDTH = 720;
const MARGIN = 20;
const ROW = 26;
const BAR_LEFT = 150;
const LONGEST_BAR = 470;

// The chart brings its own background, since a page's theme need not be the system's.
const STYLE = `
  text { font: 14px system-ui, sans-serif; fill: #1f2328 }
  .title { font-weight: bold }
  .page { fill: #ffffff }
  .subject { fill: #0b62d6 }
  .peer { fill: #8a939e }
  @media (prefers-color-scheme: dark) {
    text { fill: #e6edf3 }
    .page { fill: #0d1117 }
    .subject { fill: #58a6ff }
    .peer { fill: #6e7781 }
  }
`;

/** Throughput as bars, a panel for each task, each to its own scale. */
export function drawChart(all: readonly Measurement[]): string {
  const shapes: string[] = [];
  const summary: string[] = [];
  let y = MARGIN;
  for (const task of TASKS) {
    const results = resultsOf(task, all)
      .filter(({ contestant }) => contestant.role !== "tolerant")
      .sort((a, b) => b.throughput - a.throughput);
    const [fastest] = results;
    if (fastest === undefined) continue;
    const title = `${DETAILS[task].title} (longer is faster)`;
    shapes.push(`<text class="title" x="${MARGIN}" y="${y + 14}">${title}</text>`);
    for (const result of results) shapes.push(...bar(result, fastest.throughput, (y += ROW)));
    y += ROW + MARGIN / 2;
    const figures = results.map((result) => `${result.contestant.name} ${rate(result)}`);
    summary.push(`${DETAILS[task].title}: ${figures.join(", ")}.`);
  }
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${y}" viewBox="0 0 ${WIDTH} ${y}" role="img">`,
    "<title>Parsing speed</title>",
    `<desc>${escape(summary.join(" "))}</desc>`,
    `<style>${STYLE}</style>`,
    `<rect class="page" width="${WIDTH}" height="${y}" rx="8"/>`,
    ...shapes,
    "</svg>\n",
  ].join("\n");
}

function bar(result: Result, scale: number, y: number): string[] {
  const { name, role } = result.contestant;
  const length = Math.max(1, Math.round((result.throughput / scale) * LONGEST_BAR));
  return [
    `<text x="${BAR_LEFT - 10}" y="${y + 14}" text-anchor="end">${escape(name)}</text>`,
    `<rect class="${role}" x="${BAR_LEFT}" y="${y}" width="${length}" height="18" rx="2"/>`,
    `<text x="${BAR_LEFT + length + 8}" y="${y + 14}">${rate(result)}</text>`,
  ];
}

function rate({ throughput }: Result): string {
  return `${throughput.toFixed(throughput < 10 ? 1 : 0)} MB/s`;
}

function escape(text: string): string {
  return text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
}
