export const STYLE = `
:root { color-scheme: dark; --line: #252c3d; --dim: #97a1b7; --mark: #ffe066; }
body { margin: 0 auto; max-width: 1160px; padding: 32px 20px 56px; background: #10141e; color: #e6eaf3;
  font: 15px/1.5 system-ui, sans-serif; }
h1 { margin: 0 0 16px; font-size: 24px; font-weight: 600; overflow-wrap: anywhere; }
h1 small { margin: 0 6px; color: var(--dim); font-size: inherit; font-weight: 400; }
h2 { margin: 0; font-size: 16px; font-weight: 600; }
section, dl { margin: 16px 0 0; padding: 16px 18px; border: 1px solid var(--line); border-radius: 10px; background: #171c29; }
section p { margin: 2px 0 4px; color: var(--dim); font-size: 13px; }
dl { display: grid; grid-template-columns: repeat(auto-fill, minmax(260px, 1fr)); gap: 12px 20px; }
dt { color: var(--dim); font-size: 12px; }
dd { margin: 0; font-size: 14px; font-variant-numeric: tabular-nums; }
.verdict { margin: 0; padding: 12px 18px; border-left: 4px solid; border-radius: 6px; background: #171c29; font-weight: 600; }
.passed { color: #4fd6a0; }
.failed, .difference { color: #ff7085; }
.reference { color: #5fb4ff; }
.recording { color: #ffb35c; }
.scale { display: inline-block; width: 160px; height: 9px; margin: 0 6px; border-radius: 3px; }
svg { display: block; width: 100%; }
text { fill: var(--dim); font-size: 11px; }
text.title { fill: #e6eaf3; font-size: 12.5px; }
.plot { fill: #0b0e16; }
.grid { stroke: var(--line); }
polygon { fill: currentColor; stroke: currentColor; stroke-width: 0.5; stroke-linejoin: round; }
polyline { fill: none; stroke: currentColor; stroke-width: 1.3; stroke-linejoin: round; }
.bar { fill: currentColor; }
.limit { stroke: #e6eaf3; stroke-dasharray: 2 3; }
.marker { stroke: var(--mark); stroke-width: 1.5; stroke-dasharray: 6 3; }
`;
