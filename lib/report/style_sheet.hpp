#pragma once

#include <string_view>

namespace ftbdd::report {

// Colour never carries a meaning alone, so that the page survives a grey printer.
inline constexpr std::string_view kStyleSheet = R"css(
:root{--ink:#1c2530;--soft:#566270;--rule:#d9dee5;--tint:#f2f5f9;--blue:#1f5fa8;--amber:#8a5200;
--red:#b3261e;--green:#17663a}
*{box-sizing:border-box}
html{background:#fff;color:var(--ink);print-color-adjust:exact;-webkit-print-color-adjust:exact}
body{max-width:920px;margin:0 auto;padding:32px 20px 64px;overflow-wrap:anywhere;
font:14px/1.45 "Segoe UI","Helvetica Neue","Liberation Sans",Arial,sans-serif}
h1{font-size:26px;line-height:1.2;margin:0 0 4px}
h2{font-size:19px;margin:40px 0 10px;padding-bottom:5px;border-bottom:2px solid var(--ink)}
h3{font-size:15px;margin:26px 0 4px}
h2+h3{margin-top:14px}
h3 .label{margin-left:.4em}
p,ul{margin:6px 0}
.label,.aside,figcaption{color:var(--soft);font-weight:400}
.aside,figcaption{font-size:12.5px}
nav{margin-top:18px;display:flex;flex-wrap:wrap;gap:4px 18px;font-size:13px}
a{color:var(--blue)}
.cards{display:grid;grid-template-columns:repeat(auto-fit,minmax(150px,1fr));gap:12px;margin:18px 0 12px}
.card{padding:14px;background:var(--tint);border:1px solid var(--rule);border-radius:6px}
.card p{margin:0}
.card .number{font-size:clamp(19px,2.6vw,24px);font-weight:700;line-height:1.5;white-space:nowrap}
.card:only-child .number{font-size:36px}
.card .number.interval{font-size:17px;margin:6px 0;white-space:normal}
.card .label{font-size:13px}
.card .name{margin-top:8px;font-weight:700}
.badge{padding:1px 9px;border:1px solid;border-radius:10px;font-size:12px;font-weight:700;
white-space:nowrap;color:var(--green);background:#e6f4ea}
.badge.warns{background:#fff3dc}
.warns{color:var(--amber);font-weight:700}
.alert{margin:12px 0;padding:8px 14px;border-left:4px solid var(--amber);background:#fff8e9}
.scroll{overflow-x:auto}
table{width:100%;margin:8px 0;border-collapse:collapse;font-size:13px}
th,td{padding:4px 8px;text-align:left;vertical-align:top;border-bottom:1px solid var(--rule)}
thead th{color:var(--soft);font-size:12px;border-bottom-color:var(--soft)}
tbody tr:nth-child(even) td[class]{background:#f8fafc}
td b{font-weight:600;display:inline-block}
td .label{margin-left:.4em}
td.names{min-width:130px}
.n,.w{width:1%;white-space:nowrap;padding-left:clamp(8px,1.2vw,16px)}
.n:first-child,.w:first-child{padding-left:8px}
.n{text-align:right;font-variant-numeric:tabular-nums}
.bar{display:inline-block;width:70px;height:9px;margin-left:8px;background:#e4e9f0}
.bar span{display:block;height:9px;background:var(--blue)}
.beside{display:flex;flex-wrap:wrap;gap:0 20px;align-items:center}
.beside figure{flex:3 1 350px}
.beside .scroll{flex:1 1 290px}
.record th{width:150px;color:var(--soft)}
code,pre{font:12px/1.45 ui-monospace,Consolas,"Liberation Mono",monospace}
pre{margin:8px 0;padding:10px 14px;background:var(--tint);white-space:pre-wrap}
figure{margin:10px 0}
svg{display:block;max-width:100%;height:auto;margin:0 auto;
font:11px Arial,"Liberation Sans",Helvetica,sans-serif;fill:var(--ink)}
svg .mid{text-anchor:middle}svg .end{text-anchor:end}
svg .small{font-size:10px}svg .tiny{font-size:8px;font-weight:700}svg .strong{font-weight:700}
svg .soft{fill:var(--soft)}svg .bad{fill:var(--red)}svg .value{fill:var(--blue)}
svg .note{fill:var(--amber)}
.note,.tag{paint-order:stroke;stroke:#fff;stroke-width:3px;stroke-linejoin:round}
.grid,.axis,.mark,.curve,.wire,.branch{fill:none}
.grid{stroke:#e6eaef}.axis{stroke:var(--soft)}.mark{stroke:var(--amber);stroke-dasharray:5 4}
.curve{stroke-width:2;stroke-linejoin:round}.c0{stroke:var(--blue)}
.c1{stroke:#d9730d;stroke-dasharray:8 4}.c2{stroke:var(--green);stroke-dasharray:2 4}
.c3{stroke:#7b3fa0;stroke-dasharray:10 3 2 3}
.dot{fill:var(--blue);fill-opacity:.7;stroke:#fff;stroke-width:.6}.bin{fill:#6f9fd3;stroke:#fff}
.wire{stroke:var(--soft)}.branch{stroke:var(--ink);stroke-width:1.3}
.box,.symbol,.works{fill:#fff;stroke:var(--ink)}.box{stroke:var(--soft)}
.gate{fill:#e6eef8}.absent{stroke-dasharray:3 3}.head{fill:var(--tint);stroke:#b9c2cd}
.fails{fill:var(--red)}
@page{margin:16mm 14mm}
@media print{body{max-width:none;padding:0 2px;font-size:12px}table{font-size:11px}
pre,code{font-size:10px}nav{display:none}.scroll{overflow:visible}
h2{margin-top:26px}h2,h3,.intro{break-after:avoid}.aside,tbody tr:last-child{break-before:avoid}
figure,tr,.card,.beside{break-inside:avoid}}
)css";

}  // namespace ftbdd::report
