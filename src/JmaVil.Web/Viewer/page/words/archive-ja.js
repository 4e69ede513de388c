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

/** @type {typeof import("./archive-en.js").calendar} */
export const calendar = {
  title: "到達日のカレンダー",
  where: "対象",
  wheres: { japan: "全国", view: "表示範囲", sites: "地点リスト" },
  dailies: { total: "日雨量", max: "コマの最大" },
  rankBy: "並び順",
  rankings: { places: "到達した地点数", areaKm2: "到達した面積", max: "最大値" },
  sumOf: (column) => `${column}の合計`,
  dayCount: (count) => (count > 0 ? `しきい値以上 ${n(count)}日` : "しきい値以上の観測なし"),
  upTo: (value) => `最大 ${value}`,
  blindDays: (count) => `未観測：${n(count)}日は、対象の範囲のデータがありません。`,
  earlierMonth: "前の月",
  laterMonth: "次の月",
  key: "日付は JST。黄色の角は未観測の時間がある日。",
};

/** @type {typeof import("./archive-en.js").claims} */
export const claims = {
  readAt: "対象の日時",
  mapTime: "地図と同じ",
  ownTime: (column) => `各行の「${column}」`,
  window: "前後の日数",
  noTime: "日付が不明",
  undated: (count) => `未確認：${n(count)}行は日付を読み取れません。`,
};
