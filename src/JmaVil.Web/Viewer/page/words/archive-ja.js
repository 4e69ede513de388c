import { n } from "./counts.js";

/** @type {typeof import("./archive-en.js").outages} */
export const outages = {
  title: "欠測とレーダーの休止",
  all: "全レーダーと欠測",
  noFrames: "データなし",
  someDown: "休止した時間",
  noFlags: "レーダーの運用情報なし",
  wasDown: (radar) => `${radar}レーダー休止`,
  gapCount: (count) => `欠測 ${n(count)}回`,
  outageCount: (count) => `休止 ${n(count)}回`,
  downIn: (down, all) => (down > 0 ? `${n(all)}コマ中 ${n(down)}コマで休止` : `全${n(all)}コマで運用`),
  nearestDown: (km, length, radar) => `最寄りの${radar ?? ""}レーダー（${km} km 先）は ${length}休止していました。`,
  times: (spans, more) => `${spans.join("、")}${more > 0 ? ` ほか ${more} 回` : ""}`,
};
