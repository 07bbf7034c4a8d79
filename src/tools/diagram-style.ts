// The diagram page's style sheet. Boxes are measured in railroad.ts for the font sizes given here.

export const STYLE = `
:root {
  color-scheme: light dark;
  --page: #fff; --ink: #1d2330; --faint: #5b6475; --line: #dde1e8; --link: #1a56b8;
  --literal: #e3f4e3; --rule: #e2ecfd; --token: #f0e7fb; --warm: #9a4a00; --cut: #ffe6c7;
  --error: #fde4e4;
  --mono: ui-monospace, Menlo, Consolas, "DejaVu Sans Mono", monospace;
}
@media (prefers-color-scheme: dark) {
  :root {
    --page: #14171d; --ink: #e3e7ee; --faint: #9aa4b5; --line: #2e3440; --link: #8db6ff;
    --literal: #1e3a25; --rule: #1d3153; --token: #382a52; --warm: #ffb566; --cut: #553510;
    --error: #4d2123;
  }
}
body {
  max-width: 1130px; margin: 0 auto; padding: 16px;
  background: var(--page); color: var(--ink); font: 16px/1.5 system-ui, sans-serif;
  overflow-wrap: anywhere;
}
a { color: var(--link); text-decoration: none; }
a:hover { text-decoration: underline; }
h1 { margin: 0; }
h2 { margin: 0; font: bold 18px/1.5 var(--mono); }
small { color: var(--faint); font-size: 14px; font-weight: normal; }
p { margin: 4px 0; max-width: 80ch; }
code, pre, nav { font: 13px/1.7 var(--mono); }
pre { overflow-x: auto; margin: 4px 0; }
nav { display: flex; flex-wrap: wrap; gap: 0 12px; align-content: start; margin-bottom: 12px; }
section { padding: 14px 0; border-top: 1px solid var(--line); }
section:target h2 { color: var(--link); }
summary, .users, .legend { color: var(--faint); font-size: 14px; }
summary { cursor: pointer; width: fit-content; }
.legend { display: flex; flex-wrap: wrap; gap: 4px 20px; padding: 0; list-style: none; }
.legend code { padding: 1px 6px; border: 1px solid var(--faint); background: var(--fill); color: var(--ink); }
.legend .literal, .legend .cut { border-radius: 11px; }
.legend .recover { border: 1px dashed var(--warm); color: var(--warm); }

figure { margin: 4px 0; overflow-x: auto; }
svg { display: block; height: auto; max-width: 100%; min-width: calc(var(--width) * 0.75); }
path { fill: none; stroke: var(--faint); stroke-width: 1.5; }
rect { fill: var(--fill, var(--page)); stroke: var(--faint); }
text { fill: var(--ink); font: 13px var(--mono); text-anchor: middle; white-space: pre; }
svg a:hover rect, svg a:focus rect { stroke: var(--link); stroke-width: 2; }
.literal, .class { --fill: var(--literal); }
.rule { --fill: var(--rule); }
.token { --fill: var(--token); }
.cut { --fill: var(--cut); }
.error { --fill: var(--error); }
.literal rect, .class rect, .cut rect { rx: 11px; }
.cut rect { stroke: var(--warm); }
.note rect { stroke: var(--line); }
.note text { font-style: italic; }
.frame rect { fill: none; stroke-dasharray: 4 3; rx: 6px; }
.frame text { fill: var(--faint); font-size: 11px; text-anchor: start; }
.recover rect { stroke: var(--warm); }
.recover text { fill: var(--warm); }

.narrow { display: none; }
@media (max-width: 700px) {
  .wide { display: none; }
  .narrow { display: block; }
}
@media (min-width: 1100px) {
  body { display: grid; grid-template-columns: 200px minmax(0, 1fr); column-gap: 24px; }
  header, main { grid-column: 2; }
  nav {
    grid-area: 1 / 1 / 3; display: grid; align-self: start;
    position: sticky; top: 16px; max-height: calc(100vh - 32px); overflow-y: auto;
  }
}
`;
