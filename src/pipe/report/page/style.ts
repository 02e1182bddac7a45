export const STYLE = `
:root { color-scheme: light dark; --paper: #fff; --panel: #f4f6f8; --ink: #1c2530; --faint: #5b6775; --rule: #dde2e8;
  --good: #3572b0; --calm: #a9c8e8; --late: #e9a125; --bad: #c9352b; --seam: #8a4fc4; }
@media (prefers-color-scheme: dark) {
  :root { --paper: #14181d; --panel: #1e242b; --ink: #e3e8ee; --faint: #9aa6b4; --rule: #333c46; --calm: #2f5378; --seam: #b98aeb; }
}
* { box-sizing: border-box; print-color-adjust: exact; }
body { margin: 0 auto; padding: 24px 20px 48px; max-width: 1120px; background: var(--paper); color: var(--ink);
  font: 14px/1.45 system-ui, sans-serif; overflow-wrap: anywhere; }
h1 { margin: 0 0 12px; font-size: 24px; }
h2 { margin: 36px 0 6px; font-size: 17px; }
p { margin: 6px 0; }
code, pre { font: 12.5px/1.45 ui-monospace, monospace; }
pre { margin: 6px 0; padding: 8px 12px; max-height: 16em; overflow: auto; white-space: pre-wrap; border-radius: 6px;
  background: var(--panel); }
.command::before { content: '$ '; color: var(--faint); }
.note, .legend, th { color: var(--faint); }
.done, .complete { --colour: var(--good); --on: #fff; }
.timed-out, .incomplete { --colour: var(--late); --on: #241800; }
.failed { --colour: var(--bad); --on: #fff; }
.badge { padding: 2px 9px; border-radius: 10px; background: var(--colour); color: var(--on); font-size: 12px;
  font-weight: 600; white-space: nowrap; }
h1 .badge { font-size: 14px; vertical-align: 4px; }
.alert { padding: 8px 12px; border-left: 4px solid var(--colour); border-radius: 0 6px 6px 0; background: var(--panel); }
.tiles { display: grid; grid-template-columns: repeat(auto-fit, minmax(140px, 1fr)); gap: 10px; margin: 14px 0; }
.tiles > * { padding: 10px 12px; border: 1px solid var(--rule); border-radius: 8px; color: inherit; text-decoration: none; }
.tiles > a { border-color: var(--late); box-shadow: inset 0 3px var(--late); }
.tiles span { display: block; color: var(--faint); font-size: 12.5px; }
.tiles b { font-size: 21px; }
.chart { --side: 72px; position: relative; margin: 14px 18px 30px var(--side); font-size: 11.5px; white-space: nowrap; }
.chart.named { --side: 140px; }
.chart b { position: absolute; color: var(--faint); font-weight: 400; }
.row { position: relative; }
.row b, .level b { right: calc(100% + 8px); top: 50%; max-width: calc(var(--side) - 8px); overflow: hidden;
  text-overflow: ellipsis; transform: translateY(-50%); }
.bar { position: absolute; min-width: 2px; overflow: hidden; background: var(--colour); color: var(--on);
  font-style: normal; box-shadow: inset -0.5px 0 var(--paper); }
.row .done { background: var(--calm); color: var(--ink); }
.bar.failed, .bar.timed-out, .bar.incomplete { z-index: 1; min-width: 5px; min-height: 7px; }
.bar:hover { filter: brightness(1.25); }
.row .bar { top: 8%; height: 84%; display: flex; align-items: center; text-indent: 5px; }
.tick, .pause { position: absolute; top: 0; bottom: -4px; border-left: 1px solid var(--rule); }
.tick b { top: 100%; transform: translateX(-50%); }
.pause { top: -6px; border-left: 2px dashed var(--ink); }
.genome { height: 170px; margin-top: 22px; }
.genome .bar { bottom: 0; min-height: 2px; }
.level { position: absolute; left: 0; right: 0; border-top: 1px solid var(--rule); }
.seam { --colour: var(--seam); background: var(--seam); clip-path: polygon(0 0, 100% 0, 50% 100%); }
.genome .seam { position: absolute; top: -10px; width: 10px; height: 10px; margin-left: -5px; }
.axis { position: absolute; top: 100%; width: 100%; }
.axis span { position: absolute; top: 2px; overflow: hidden; text-align: center; color: var(--faint);
  background: var(--panel); box-shadow: inset 1px 0 var(--faint); }
.legend { font-size: 12px; text-align: right; }
.legend span { display: inline-block; margin-left: 14px; }
.legend i.done { background: var(--calm); }
.legend i { display: inline-block; width: 10px; height: 10px; margin-right: 5px; background: var(--colour); }
.scroll { overflow-x: auto; }
table { width: 100%; margin: 6px 0; border-collapse: collapse; }
th, td { padding: 5px 10px; border-bottom: 1px solid var(--rule); text-align: left; vertical-align: baseline; }
th { font-size: 12px; font-weight: 600; white-space: nowrap; }
td.text { min-width: 14em; }
.number { width: 1%; text-align: right; white-space: nowrap; font-variant-numeric: tabular-nums; }
details { padding: 7px 0; border-bottom: 1px solid var(--rule); }
summary { cursor: pointer; }
.attempt { margin: 10px 0 10px 16px; padding-left: 12px; border-left: 3px solid var(--colour); }
`;
