/** @param {import("./report-en.js").Finding} finding */
function resultOf({ subject, threshold, here, widestKm, reached }) {
  const course = reached &&
    `${reached.time ? ` ${reached.time} に` : "期間の前から"}しきい値 ${threshold} に達し、${reached.peakTime} に最大 ${reached.value} となりました`;
  const nearby = reached && `半径 ${reached.km} km 以内では${course}`;
  if (here === null) {
    return nearby ? `この地点の${subject}は観測されていませんが、${nearby}` : "この地点は観測されておらず、判断できません";
  }
  if (reached?.km === 0) {
    return `この地点の${subject}は${course}`;
  }
  if (nearby) {
    return `この地点の${subject}は最大 ${here} でしきい値未満でしたが、${nearby}`;
  }
  return `この地点（最大 ${here}）でも半径 ${widestKm} km 以内でも、しきい値 ${threshold} 以上の${subject}は観測されませんでした`;
}

/** @type {typeof import("./report-en.js").report} */
export const report = {
  open: "報告書",
  title: "レーダー観測報告書",
  print: "印刷・PDF 保存",
  placeName: "地点名",
  date: "日付",
  place: "地点",
  period: "期間",
  testMark: "試験データ：実際の観測ではありません",

  finding(finding) {
    const { span, total, here, unseen } = finding;
    const caveat = here !== null && unseen ? `（ただし、期間のうち ${unseen}は未観測です）` : "";
    return `${span} の間、${total ? `積算雨量は ${total} で、` : ""}${resultOf(finding)}${caveat}。`;
  },

  measure: ({ kind, hours }) => ({ total: `${hours}時間雨量`, continuous: "連続雨量", effective: "実効雨量" })[kind],
  measureInFull: ({ kind, hours, lullMm }) => ({
    total: `${hours}時間雨量`,
    continuous: `連続雨量（時間雨量 ${lullMm} mm 以下が${hours}時間続くとリセット）`,
    effective: `実効雨量（半減期${hours}時間）`,
  })[kind],

  mapOfMax: "期間内の格子ごとの最大値",
  mapOfTotal: "期間内の積算雨量",
  atSite: "地点",
  peak: "最大値",
  peakOfMeasure: "指標の最大値",
  peakTime: "最大の時刻",
  reachedAt: "しきい値到達",
  beforeThePeriod: "期間の前から",
  notFilled: "この報告書は観測されたコマだけに基づきます。地図に表示していた、コマの間の推定は含みません。",
  highestTotal: "積算雨量（最多の格子）",
  timeSeen: "観測できた時間",
  earlierHits: "過去の到達",
  nothingEarlier: "この期間より前のデータはありません。",
  newest: (count) => `。直近の ${count} 回：`,
  notSeen: "観測できなかった時間",
  allSeen: "この地点は全時間を通して観測されています。",
  inPeriod: (text) => `【この期間】${text}`,
  beforePeriod: (text) => `【それ以前】${text}`,
  behindPeak: (text) => `【最大時の指標の対象期間】${text}`,
  unfinished: (latest) => `データは ${latest} までで、期間の終わりに達していません。`,
  sourceAndLimits: "出典と留意事項",
  baseMap: "背景地図：",
  limits: "値はレーダーによる格子単位の推定値で、地上での実測値ではありません。動きの速い雨雲はコマとコマの間に格子を通過することがあるため、" +
    "周囲の値と合わせて判断してください。時刻は各コマの観測期間の終わりです。本書は気象庁の気象証明ではありません。",
  limitsOf: {
    "kg/m2": "鉛直積算雨水量は上空の水の量です。大きな値は降ひょうの可能性を示しますが、降ひょうを証明するものではありません。",
    "mm/h": "積算雨量は各コマの降水強度から求めたもので、雨量計の値とは異なることがあります。未観測の時間の雨は含みません。",
    mm: "積算雨量は雨量計の値とは異なることがあります。未観測の時間の雨は含みません。",
    km: "エコー頂高度は雲のエコーの高さで、地上の現象を直接示すものではありません。",
  },
  made: (time) => `${time} に JmaVil で作成。次の URL を開くと、その時点の保存データから同じ報告書を作成できます。`,
};
